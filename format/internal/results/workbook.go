package results

import (
	"bytes"
	"io"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/planbook"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
)

// writeWorkbook writes a plan, with the sentences of its text in the summary.
func writeWorkbook(w io.Writer, a answer, summary *reading.Summary) error {
	s, isPlan := a.(*solved)
	if !isPlan {
		return writing.Invalidf("only a plan can be written as a workbook; choose text, json or csv")
	}
	if err := s.Validate(); err != nil {
		return err
	}
	// Naming a vertex finds out whether the instance has it.
	for _, offer := range s.result.Added {
		s.edgeText(offer.Edge)
	}
	for _, loss := range s.result.WeakPoints {
		s.lossText(loss)
	}
	if s.err != nil {
		return s.err
	}
	lines := func(parts ...func(*page)) []string {
		p := &page{Buffer: &bytes.Buffer{}, summary: summary, inWorkbook: true}
		for _, write := range parts {
			write(p)
		}
		return strings.Split(strings.TrimSuffix(p.String(), "\n"), "\n")
	}
	plan := planbook.Plan{
		Instance: s.Instance,
		Result:   s.result,
		Labels:   [2]string(s.headers()),
		Answer:   lines(s.writeAnswer),
		Problem:  lines(s.writeRead, s.writeShortfall),
	}
	return plan.Write(w)
}
