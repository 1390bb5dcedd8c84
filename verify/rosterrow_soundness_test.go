package verify

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// rosterCut follows the rule for a roster row in docs/certificates.md word for word.
func (r *reference) rosterCut(w model.ProofRow, inX func(group int32) bool) referenceRow {
	var counts [2][]int32
	counts[left], counts[right] = r.in.Counts(w.Scenario)
	d := int64(r.k)
	if !r.in.IsPlain(r.req) {
		d = int64(brute.Goal(r.in, r.req, w.Scenario))
	}
	for _, s := range bothSides {
		for v, g := range r.node[s] {
			if slices.Contains(w.LostVertices, g) {
				counts[s][v] = 0
			}
			if inX(g) == (s == right) {
				d -= int64(counts[s][v])
			}
		}
	}
	carries := map[model.Edge]int64{}
	for u, g := range r.node[left] {
		for x, h := range r.node[right] {
			e, v := left.edge(u, x), model.Variable{g, h}
			barred := len(r.in.Scenarios) > 0 && slices.Contains(r.in.Scenarios[w.Scenario].LostPairs, e)
			a := int64(min(max(r.in.PairCapacity, 1), counts[left][u], counts[right][x]))
			switch {
			case !inX(g) || inX(h) || barred || slices.Contains(w.LostPairs, v):
			case slices.Contains(r.edges, e) || slices.Contains(w.Assumed, v):
				d -= a
			default:
				carries[e] = a
			}
		}
	}
	if d <= 0 {
		return referenceRow{}
	}
	up := func(a, b int64) int64 { return int64(math.Ceil(float64(a) / float64(b))) }
	t, m := int64(max(w.Divisor, 1)), int64(max(w.Scale, 1))
	delta := up(d, t)
	total := delta + int64(w.Further)
	row := referenceRow{map[model.Variable]int64{}, m * total}
	for e, a := range carries {
		v := model.Variable{r.node[left][e.Left], r.node[right][e.Right]}
		if _, buyable := r.cost[v]; !buyable {
			continue
		}
		row.coefficient[v] = m * up(min(a, d), t)
		if len(brute.Losable(r.in, r.fail, []model.Edge{e})) == 0 {
			row.coefficient[v] = up(row.coefficient[v]*total, delta)
		}
	}
	return row
}

func newRosterTrial(seed uint64) *trial {
	t := &trial{rng: rand.New(rand.NewPCG(seed, 4)), rosterRows: true}
	t.in, t.req = brute.RandomRoster(t.rng, 10)
	t.certificate = &model.Certificate{Fail: t.req.Fail, Losses: t.req.Losses}
	for _, k := range goalsByBruteForce(t.in, t.req) {
		t.certificate.K += k
	}
	t.setOptimum(brute.Solve(t.in, t.req))
	return t
}

func goalsByBruteForce(in *model.Instance, req model.Requirement) (goals []int) {
	for scenario := range in.ScenarioCount() {
		goals = append(goals, brute.Goal(in, req, scenario))
	}
	return goals
}

// drawRosterRow returns a valid row over these groups. Its cover is small, since most others say nothing.
func (t *trial) drawRosterRow(groups []int32) model.ProofRow {
	var leaving, entering []int32
	for _, g := range groups {
		isLeft, inCover := len(t.certificate.Groups[g].Left) > 0, t.rng.IntN(6) == 0
		if isLeft == inCover {
			entering = append(entering, g)
		} else {
			leaving = append(leaving, g)
		}
	}
	w := model.ProofRow{Leaving: leaving}
	if len(leaving) == 0 || len(entering) > 0 && t.rng.IntN(2) == 0 {
		w = model.ProofRow{Entering: entering}
	}
	t.drawRosterFields(&w, groups)
	return w
}

// drawRosterFields gives a cut row valid fields that mention only these groups.
func (t *trial) drawRosterFields(w *model.ProofRow, groups []int32) {
	rng := t.rng
	w.Scenario = rng.IntN(t.in.ScenarioCount())
	w.Divisor = pick(rng, []int32{0, 0, 1, 2, 3, min(t.in.PairCapacity, 5000), rng.Int32N(2000)})
	w.Scale = pick(rng, []int32{0, 0, 0, 1, 2, 3, 6})
	room := t.req.Losses.Count()
	w.Further = int32(min(room, rng.IntN(room+2)))
	room -= int(w.Further)
	for range 8 {
		v := model.Variable{pick(rng, groups), pick(rng, groups)}
		tail, head := t.certificate.Groups[v[0]].Left, t.certificate.Groups[v[1]].Right
		if len(tail) == 0 || len(head) == 0 {
			continue
		}
		if rng.IntN(4) == 0 && !slices.Contains(w.Assumed, v) {
			w.Assumed = append(w.Assumed, v)
		}
		e := left.edge(int32(slices.Index(t.in.Left, tail[0])), int32(slices.Index(t.in.Right, head[0])))
		failingEnd := v[failingSide(t.req.Fail)]
		switch {
		case len(w.LostPairs)+len(w.LostVertices) == room:
		case len(brute.Losable(t.in, t.req.Fail, []model.Edge{e})) == 0:
		case t.req.Fail == model.FailEdge && !slices.Contains(w.LostPairs, v):
			w.LostPairs = append(w.LostPairs, v)
		case t.req.Fail != model.FailEdge && !slices.Contains(w.LostVertices, failingEnd):
			w.LostVertices = append(w.LostVertices, failingEnd)
		}
	}
}

// spoil changes one field of a roster row, with no regard for the rules.
func spoil(rng *rand.Rand, w *model.ProofRow, groups int) {
	group := func() int32 { return rng.Int32N(int32(groups)+1) - rng.Int32N(8)/7 }
	number := pick(rng, []int32{-1, 0, 1, 2, 3, 1 << 20, math.MaxInt32, math.MinInt32})
	pick(rng, []func(){
		func() { w.Scenario = int(number) },
		func() { w.Further = number },
		func() { w.Further++ },
		func() { w.Divisor = number },
		func() { w.Scale = number },
		func() { w.Assumed = append(w.Assumed, model.Variable{group(), group()}) },
		func() { w.Assumed = append(w.Assumed, w.Assumed...) },
		func() {
			w.Further = max(0, w.Further-1)
			w.LostPairs = append(w.LostPairs, model.Variable{group(), group()})
		},
		func() {
			w.Further = max(0, w.Further-1)
			w.LostVertices = append(w.LostVertices, group())
		},
		func() {
			w.Further = 0
			w.LostVertices = append(w.LostVertices, w.LostVertices...)
		},
	})()
}

// vertexGroups has a group for each left vertex, and then one for each right vertex.
func vertexGroups(in *model.Instance) (groups []model.Group) {
	for _, name := range in.Left {
		groups = append(groups, model.Group{Left: []string{name}})
	}
	for _, name := range in.Right {
		groups = append(groups, model.Group{Right: []string{name}})
	}
	return groups
}

// inequality is a cut row as the checker works it out, over brute.Offers.
type inequality struct {
	coefficients []int64
	rhs          int64
}

// workOut returns a row of a certificate that has vertexGroups. It fails the test if the ceilings
// of the row do not bound the coefficient of an unlisted pair.
func workOut(
	t *testing.T, in *model.Instance, req model.Requirement, w model.ProofRow,
) (inequality, error) {
	t.Helper()
	goals := goalsByBruteForce(in, req)
	proof := model.Proof{Rows: []model.ProofRow{w}}
	c := &model.Certificate{
		Fail: req.Fail, Losses: req.Losses, Unit: "1", Groups: vertexGroups(in), Proofs: []model.Proof{proof},
	}
	for _, k := range goals {
		c.K += k
	}
	s := newSetting(newBudget(t.Context()), in, req, goals)
	l := must(s.layOut(emptyMatching(newBigraph(in, nil)), c))
	p, _, err := l.checkForm(&proof)
	if err != nil {
		return inequality{}, err
	}
	rows, err := l.readRows(p, proof.Rows)
	if err != nil {
		return inequality{}, err
	}
	offers := brute.Offers(in)
	var unlisted []model.Edge
	for _, o := range offers[len(in.Offers):] {
		unlisted = append(unlisted, l.between(o.Edge))
	}
	table := newTable(p, rows, true)
	table.use(p.variables(unlisted))
	if err := table.weigh(packing(1)); err != nil {
		return inequality{}, err
	}
	worked := inequality{make([]int64, len(offers)), rows[0].rhs}
	for i, o := range offers {
		pair := l.between(o.Edge)
		inPiece := l.pieceOf[o.Left] == p && l.pieceOf[len(in.Left)+int(o.Right)] == p
		for j := range table.list {
			if inPiece && table.pair(j) == pair {
				worked.coefficients[i] = table.load[j]
			}
		}
	}
	for i, pair := range unlisted {
		alpha := table.load[table.ceilingColumn(left, pair.Left)]
		beta := table.load[table.ceilingColumn(right, pair.Right)]
		if a := worked.coefficients[len(in.Offers)+i]; a > alpha+beta {
			t.Fatalf("%v has the coefficient %d, above %d + %d\n%+v\n%+v", pair, a, alpha, beta, in, w)
		}
	}
	return worked, nil
}

// robustSets returns each robust set as a mask over brute.Offers.
func robustSets(in *model.Instance, req model.Requirement) (sets []int) {
	offers := brute.Offers(in)
	for set := range 1 << len(offers) {
		var added []model.Edge
		for i, o := range offers {
			if set>>i&1 == 1 {
				added = append(added, o.Edge)
			}
		}
		if brute.Survives(in, req, added) {
			sets = append(sets, set)
		}
	}
	return sets
}

func (q inequality) slack(set int) int64 {
	slack := -q.rhs
	for i, a := range q.coefficients {
		slack += a * int64(set>>i&1)
	}
	return slack
}

func TestNoRobustSetViolatesAnAcceptedRow(t *testing.T) {
	var rejected, binding, tight int
	for seed := range uint64(1500) {
		careful := newRosterTrial(seed)
		if careful.optimum == 0 || math.IsInf(careful.optimum, 1) {
			continue
		}
		rng, sets := careful.rng, robustSets(careful.in, careful.req)
		careful.certificate.Groups = vertexGroups(careful.in)
		groups := packing(len(careful.certificate.Groups)).Rows
		// The rows of this one may lose what is safe.
		careless := *careful
		careless.in = new(*careful.in)
		careless.in.SafeEdges, careless.in.SafeLeft, careless.in.SafeRight = nil, nil, nil
		for range 120 {
			w := pick(rng, []*trial{&careless, careful, careful}).drawRosterRow(groups)
			if rng.IntN(3) == 0 {
				spoil(rng, &w, len(groups))
			}
			worked, err := workOut(t, careful.in, careful.req, w)
			if errors.Is(err, ErrRejected) {
				rejected++
				continue
			}
			least := int64(math.MaxInt64)
			for _, set := range sets {
				least = min(least, worked.slack(set))
			}
			if err != nil || least < 0 {
				t.Fatalf("seed %d: got %+v, %v for %+v\n%+v\n%+v",
					seed, worked, err, w, careful.in, careful.req)
			}
			if worked.rhs > 0 {
				binding++
				tight += int(1 - min(least, 1))
			}
		}
	}
	t.Logf("%d rows were rejected, %d asked for something and %d were tight", rejected, binding, tight)
	if min(rejected, tight) < 1000 {
		t.Error("the rows are too weak to test anything")
	}
}
