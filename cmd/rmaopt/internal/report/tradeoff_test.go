package report

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func TestAxisReachesItsValueInRoundSteps(t *testing.T) {
	for _, c := range []struct {
		reach, finest float64
		want          []float64
	}{
		{810, 0.01, []float64{0, 200, 400, 600, 800, 1000}},
		{0.3, 0.01, []float64{0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3}},
		{2, 1, []float64{0, 1, 2}},
		{0, 1, []float64{0, 1}},
	} {
		if got := newAxis(c.reach, c.finest, 0, 100).ticks(); !slices.Equal(got, c.want) {
			t.Errorf("the ticks up to %v are %v, want %v", c.reach, got, c.want)
		}
	}
}

func TestTradeoffShowsWhatIsNotProved(t *testing.T) {
	in := workshop()
	weak := []model.Loss{{}, {Left: 1, Right: 1}}
	points := []*model.Result{
		{
			Outcome: model.Outcome{Status: model.Feasible, Limit: model.LimitTime, Cost: 0.1},
			K:       2, Budget: model.Within(0.1), WeakPoints: weak, WeakPointsBound: 1,
		},
		{
			Outcome: model.Outcome{Status: model.Optimal, Cost: 0.3, LowerBound: 0.3},
			K:       2, Budget: model.Within(math.Inf(1)), Added: in.Offers,
		},
	}
	var html strings.Builder
	if err := WriteTradeoff(&html, "", in, points); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"Not ruled out: 1 weak point", "0.2 more removes 2, at 0.1 each", "reached its time limit",
		"</svg> not proved", "<li>Ben – Paint",
	} {
		if !strings.Contains(html.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	points[0].WeakPoints = []model.Loss{{Left: 9}}
	if err := WriteTradeoff(io.Discard, "", in, points); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a weak point that the instance lacks gives %v", err)
	}
}
