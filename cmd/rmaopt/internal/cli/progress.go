package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
)

// progressDelay is how long a run lasts before it shows progress.
const progressDelay = 500 * time.Millisecond

// takeIt ends the line of a search that has an answer.
const takeIt = "; Ctrl-C takes this answer"

// progress is a line on a terminal that is rewritten while a run lasts, and erased at its end.
type progress struct {
	text    atomic.Value
	ended   chan struct{}
	drawing sync.WaitGroup
}

// startProgress returns nil if nobody would see the line. Its methods accept that.
func (o *output) startProgress(began time.Time, text string) *progress {
	descriptor := int(os.Stderr.Fd())
	if o.quiet || !term.IsTerminal(descriptor) {
		return nil
	}
	columns, _, err := term.GetSize(descriptor)
	if err != nil || columns < 2 {
		columns = 80
	}
	p := &progress{ended: make(chan struct{})}
	p.show(text)
	p.drawing.Go(func() { p.draw(os.Stderr, began, columns-1) })
	return p
}

// draw needs no escape sequence, so it suits any terminal.
func (p *progress) draw(w io.Writer, began time.Time, columns int) {
	const interval = 200 * time.Millisecond
	timer := time.NewTimer(progressDelay - time.Since(began))
	defer timer.Stop()
	width := 0 // of the longest line so far, which each later one must cover
	for {
		select {
		case <-timer.C:
			line := fmt.Sprintf("%.1fs  %s", time.Since(began).Seconds(), p.text.Load())
			width = min(columns, max(width, len(line)))
			_, _ = fmt.Fprintf(w, "\r%-*.*s", width, width, line)
			timer.Reset(interval)
		case <-p.ended:
			if width > 0 {
				// The two further columns hold the ^C that a terminal echoes.
				_, _ = fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", min(columns, width+2)))
			}
			return
		}
	}
}

func (p *progress) show(text string) {
	if p != nil {
		p.text.Store(text)
	}
}

// searchText says how a search stands, which may be one for a budget.
func searchText(state rmaopt.Progress, hasBudget bool) string {
	outcome := model.Outcome{Cost: state.Cost, LowerBound: state.LowerBound}
	if hasBudget {
		return standingWithin(outcome, state.WeakPoints, state.WeakPointsBound)
	}
	return standing(outcome)
}

func (p *progress) stop() {
	if p != nil {
		close(p.ended)
		p.drawing.Wait()
	}
}
