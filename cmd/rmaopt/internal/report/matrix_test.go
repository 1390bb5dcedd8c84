package report

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

func TestMatrixMarksEachKindOfPair(t *testing.T) {
	in := workshop()
	in.SafeEdges = []model.Edge{{Left: 1, Right: 1}}
	render(t, solved(in, model.FailEdge), "<div>Weld</div>", "marked safe</span>",
		`>Ana<td class="risk">✕<td class="add">&#43;`+"\n", ">Ben<td>●<td>■\n")
}

func TestPanelsHoldEveryPairOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	in := &model.Instance{Left: brute.Names("u", 200), Right: brute.Names("w", 90)}
	for w := 0; w < 90; w += 3 {
		in.Right[w] += strings.Repeat(" long", rng.IntN(12))
	}
	var want []string
	// The first ten have no edge.
	for u := int32(10); u < 200; u++ {
		for _, w := range rng.Perm(90)[:2] {
			in.Edges = append(in.Edges, model.Edge{Left: u, Right: int32(w)})
			want = append(want, in.Left[u]+in.Right[w])
		}
	}
	before := must(verify.Check(in, model.Requirement{}))
	m := must(newPage(t.Context(), Plan{Instance: in, Before: before, Result: &model.Result{K: 90}})).Matrix
	var got []string
	rows := map[string]bool{}
	for _, part := range m.Panels {
		width := narrowestNames
		for _, name := range part.Columns {
			width += widthOf(name, nil)
		}
		if width > panelWidth || len(part.Rows) == 200 {
			t.Errorf("a panel is %v wide and has %d rows", width, len(part.Rows))
		}
		for _, row := range part.Rows {
			rows[row.Name] = true
			for w, c := range row.Cells {
				if c.Text != "" {
					got = append(got, row.Name+part.Columns[w])
				}
			}
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) || len(rows) != 200 {
		t.Errorf("%d rows have the pairs %q, want %q", len(rows), got, want)
	}
}

func TestWhichPictureAPageHas(t *testing.T) {
	numbered := band(60)
	for i := range 60 {
		numbered.Instance.Left[i] = strconv.Itoa(i + 1)
		numbered.Instance.Right[i] = strconv.Itoa(i + 1)
	}
	limited := band(mostNamed + 1)
	limited.Instance.MaxNew = slices.Repeat([]int32{1}, mostNamed+1)
	limited.Result.Budget = model.Within(1)
	spare := band(60).Instance
	spare.Left = append(spare.Left, "spare")
	absences := Plan{Instance: spare}
	absences.Before = must(verify.Check(spare, model.Requirement{Fail: model.FailLeft}))
	for name, c := range map[string]struct {
		plan           Plan
		matrix, blocks bool
	}{
		"square with names":        {band(60), true, true},
		"square with numbers":      {numbered, false, true},
		"large with budget or cap": {limited, false, true},
		"absences":                 {absences, true, false},
	} {
		html := render(t, c.plan)
		matrix := strings.Contains(html, `<table class="matrix`)
		blocks := strings.Contains(html, "blocks; the largest")
		if matrix != c.matrix || blocks != c.blocks {
			t.Errorf("%s: matrix %v and blocks %v", name, matrix, blocks)
		}
	}
}

func TestGroupsAddUpExactly(t *testing.T) {
	in := shifts()
	in.Left = append(in.Left, "Ed")
	in.Offers = []model.Offer{
		{Edge: model.Edge{Left: 2}, Cost: 50},
		{Edge: model.Edge{Left: 4}, Cost: 0.1},
		{Edge: model.Edge{Left: 4, Right: 1}, Cost: 0.2},
	}
	render(t, withAllOffers(in, model.Requirement{Fail: model.FailLeft}),
		`<td>Cy<td>Weld<td class="number">50`+"\n",
		`<td>Ed<td>Weld&nbsp;<span class="soft">(0.1)</span>, Saw&nbsp;<span class="soft">(0.2)</span>`+
			`<td class="number">0.3`+"\n",
		`<td>Weld<td>Cy&nbsp;<span class="soft">(50)</span>, Ed`, `<td>Saw<td>Ed<td class="number">0.2`)
}

func TestANameFromRightToLeftKeepsItsPlace(t *testing.T) {
	in := workshop()
	in.Left[0] = "דוד"
	in.Right[0] = "لحام"
	render(t, solved(in, model.FailEdge), "\u2068דוד\u2069 – \u2068لحام\u2069")
}
