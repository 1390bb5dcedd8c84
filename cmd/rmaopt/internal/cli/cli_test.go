package cli

import (
	"bufio"
	"errors"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
)

func TestParseTimeAndGap(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"30s": 30 * time.Second, "2m": 2 * time.Minute, "1.5": 1500 * time.Millisecond,
		"0": 0, "-1s": 0, "": 0, "1e99": 0, "99999999999999": 0,
	} {
		if got, err := parseTime(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("parseTime(%q) = %v, %v", text, got, err)
		}
	}
	const refused = -1
	for text, want := range map[string]float64{
		"0.5%": 0.005, "0": 0, "100%": 1, "0.5": refused, "2": refused, "101%": refused,
		"-1%": refused, "NaN%": refused, "%": refused,
	} {
		if got, err := parseGap(text); err == nil && got != want || err != nil && want != refused {
			t.Errorf("parseGap(%q) = %v, %v", text, got, err)
		}
	}
}

func TestPanicIsExitThree(t *testing.T) {
	err := guarded(func() error { panic(model.ErrInvalid) })
	if exitCode(err) != exitOther || !strings.HasPrefix(err.Error(), "internal error") ||
		errors.Is(err, model.ErrInvalid) {
		t.Errorf("got %v, with the exit code %d", err, exitCode(err))
	}
}

func TestProgressIsDrawnAndErased(t *testing.T) {
	screen, terminal := io.Pipe()
	p := &progress{ended: make(chan struct{})}
	p.show(searchText(rmaopt.Progress{Cost: 200, LowerBound: 199}, false) + takeIt)
	p.drawing.Go(func() { p.draw(terminal, time.Now().Add(-time.Second), 50) })
	reader := bufio.NewReader(screen)
	_, _ = reader.Peek(1)
	go func() { p.stop(); _ = terminal.Close() }()
	all, _ := io.ReadAll(reader)
	lines := strings.Split(string(all), "\r")
	if !strings.Contains(lines[1], "cost 200, lower bound 199, gap 0.5%") || len(lines[1]) != 50 ||
		!strings.HasSuffix(string(all), "\r"+strings.Repeat(" ", 50)+"\r") {
		t.Errorf("the terminal got %q", all)
	}
}

func TestEveryReadingOptionHasAFlag(t *testing.T) {
	in, cmd := &input{}, &cobra.Command{}
	in.addTableFlags(cmd)
	in.addInstanceFlags(cmd)
	in.addSteinerFlags(cmd)
	in.addPoint(cmd)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		for _, value := range []string{"1", "point", "list"} {
			if flag.Value.Set(value) == nil {
				break
			}
		}
	})
	for field, value := range reflect.ValueOf(in.options).Fields() {
		if value.Kind() != reflect.Pointer && value.IsZero() {
			t.Errorf("no flag sets %s", field.Name)
		}
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	var docs []byte
	for _, page := range []string{"commands.md", "formats.md"} {
		text, err := os.ReadFile("../../../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		docs = append(docs, text...)
	}
	for _, cmd := range newRoot("").Commands() {
		for _, name := range flagNames(cmd.Flags()) {
			if !strings.Contains(string(docs), "`--"+name+"`") &&
				!strings.Contains(string(docs), "`--"+name+" ") {
				t.Errorf("%s --%s is not in the docs", cmd.Name(), name)
			}
		}
	}
}

func TestImportedIsOptimalOnlyByExactBound(t *testing.T) {
	if got := importedOutcome(0.3, 0.3, []float64{0.1, 0.2}); got.Status != model.Optimal {
		t.Errorf("a bound that meets the cost gives %+v", got)
	}
	// The exact cost is 1e15 + 1e-6, which the float does not show.
	got := importedOutcome(1e15, 1e15, []float64{1e15, 1e-6})
	if got.Status != model.Feasible || got.LowerBound >= got.Cost {
		t.Errorf("a rounded cost gives %+v", got)
	}
}

func TestProgressShowsWeakPoints(t *testing.T) {
	state := rmaopt.Progress{Cost: 200, LowerBound: 150, WeakPoints: 4, WeakPointsBound: 2}
	if got, want := searchText(state, true), "4 weak points (lower bound 2), cost 200"; got != want {
		t.Errorf("the line is %q, want %q", got, want)
	}
	state.WeakPointsBound = 4
	want := "4 weak points, cost 200, lower bound 150, gap 25%"
	if got := searchText(state, true); got != want {
		t.Errorf("the line is %q, want %q", got, want)
	}
}
