package format

import (
	"encoding/csv"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

var awkwardNames = []string{
	"a", "x", "y", "1", "0", "007", "-1", "=1+1", "'=1", "''", "'", `'"a"`, `="a"`, "@b", "+", " a",
	"a ", "a\nb", "a\tb", "\x1b[0m", "\u202e", "\x00",
	"a,b", "a;=b", "a|b", `"`, "Total", "sum", "left", "right", "cost", "worker", "task", "safe",
	"#N/A", "# b", "% c", "Note: it is so", "e\u0308",
	"é", "\ufeffa", "a\u00a0b", "yes", "inf", "sep=;", "{", "a:", "1,200",
}

func randomInstance(random *rand.Rand) *model.Instance {
	names := func() []string {
		return writing.Mapped(random.Perm(len(awkwardNames))[:1+random.IntN(4)], func(i int) string {
			return awkwardNames[i]
		})
	}
	in := &model.Instance{Left: names(), Right: names(), LeftLabel: names()[0], RightLabel: names()[0]}
	in.DefaultCost = []*float64{nil, nil, nil, new(math.Inf(1)), new(2.5)}[random.IntN(5)]
	kinds, safe := 2+random.IntN(2), random.IntN(2) == 0
	for u := range int32(len(in.Left)) {
		for w := range int32(len(in.Right)) {
			switch random.IntN(kinds) {
			case 0:
				if random.IntN(8) == 0 {
					in.Forbidden = append(in.Forbidden, edge(u, w))
				}
				continue
			case 1:
				in.Edges = append(in.Edges, edge(u, w))
			default:
				cost := []float64{0, 1, 1.125, 1e15, 1e-6, 5e-324, random.Float64()}[random.IntN(7)]
				in.Offers = append(in.Offers, model.Offer{Edge: edge(u, w), Cost: cost})
			}
			if safe && random.IntN(3) == 0 {
				in.SafeEdges, in.SafeLeft, in.SafeRight = append(in.SafeEdges,
					edge(u, w)), []int32{0}, []int32{w}
			}
		}
	}
	return in
}

func wantHarmless(t *testing.T, form Form, text string) {
	t.Helper()
	if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && input.IsControl(r) }) {
		t.Fatalf("a control character in %q", text)
	}
	if form != CSV {
		return
	}
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	for _, cell := range slices.Concat(rows...) {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Fatalf("the formula %q", cell)
		}
	}
}

// wantReadsBack reports whether the form can hold the instance.
func wantReadsBack(t *testing.T, form Form, in *model.Instance) bool {
	t.Helper()
	var out strings.Builder
	if err := WriteInstance(&out, form, in); err != nil {
		if form == JSON || !strings.Contains(err.Error(), "cannot hold") || out.Len() > 0 {
			t.Fatalf("%s: %v", form, err)
		}
		return false
	}
	wantHarmless(t, form, out.String())
	if back, _ := readText(t, out.String(), Options{}); meaning(back) != meaning(in) {
		t.Fatalf("%s\nreads as %q\nwant     %q", &out, meaning(back), meaning(in))
	}
	return true
}

func TestInstancesAndResultsReadBack(t *testing.T) {
	random, written := rand.New(rand.NewPCG(3, 4)), map[Form]int{}
	for i := range 3000 {
		in := randomInstance(random)
		for _, form := range []Form{CSV, JSON, MatrixMarket} {
			if wantReadsBack(t, form, in) {
				written[form]++
			}
		}
		for _, form := range []Form{CSV, JSON, Text} {
			var out strings.Builder
			must(t, Output{Form: form}.WriteResult(&out, in, &model.Result{Added: in.Offers}, nil))
			if wantHarmless(t, form, out.String()); form == Text {
				continue
			}
			solution, err := ReadSolution(t.Context(), *source(out.String()), in, Options{})
			if err != nil ||
				!slices.Equal(solution.Added, writing.Mapped(in.Offers, func(o model.Offer) model.Edge {
					return o.Edge
				})) {
				t.Fatalf("%s\nreads as %v, %v", &out, solution, err)
			}
		}
		if i < 20 {
			var out strings.Builder
			must(t, WriteInstance(&out, JSON, in))
			must(t, schemaError(t, "instance", out.String()))
		}
	}
	if written[CSV] < 2000 || written[MatrixMarket] < 250 {
		t.Errorf("too many were refused; written: %v", written)
	}
}

func TestWriteAugmented(t *testing.T) {
	const text = listStart + "Ada,Weld,5\nBen,Weld,7\n"
	for _, c := range []struct {
		form   Form
		bought int
		want   string
	}{
		{CSV, 1, "Ada-Lathe Ada-Weld Ben-Weld=7"},
		{CSV, 2, "Ada-Lathe Ada-Weld Ben-Weld"},
		{JSON, 2, "Ada-Lathe Ada-Weld Ben-Weld"},
		{MatrixMarket, 1, "Ada-Lathe Ada-Weld Ben- *=1"},
	} {
		in, _ := readText(t, text, Options{})
		var out strings.Builder
		must(t, WriteAugmented(&out, c.form, in, in.Offers[:c.bought]))
		back, _ := readText(t, out.String(), Options{})
		wantEqual(t, meaning(back), c.want)
		wantEqual(t, meaning(in), "Ada-Lathe Ada-Weld=5 Ben-Weld=7")
	}
}

func TestSteinerProblemsReadBack(t *testing.T) {
	p := &model.SteinerProblem{
		Digraph: model.Digraph{
			Names: reading.NumberedNames(4),
			Arcs:  []model.Arc{{Head: 1}, {Tail: 1, Head: 2, Cost: 0.1}, {Head: 1, Cost: 3}},
		},
		Pairs: []model.Pair{{Target: 2}, {Target: 1}}, VertexCosts: []float64{0, 1.5, 0, 2},
	}
	for _, form := range []Form{JSON, STP} {
		var out strings.Builder
		must(t, WriteSteiner(&out, form, p))
		back, _, err := ReadSteiner(t.Context(), strings.NewReader(out.String()), "f", Options{})
		must(t, err)
		if wantEqual(t, steinerMeaning(back), steinerMeaning(p)); form == JSON {
			must(t, schemaError(t, "digraph", out.String()))
		}
	}
	p.Pairs[1].Source = 3
	wantInvalid(t, WriteSteiner(io.Discard, STP, p),
		"an .stp file cannot hold pairs with different sources; write JSON")
}
