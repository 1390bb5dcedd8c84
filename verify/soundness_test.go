package verify

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// trial is a tiny instance, its optimum and a random certificate. Prices are
// whole quarters, so that float64 arithmetic on them is exact.
type trial struct {
	rng         *rand.Rand
	in          *model.Instance
	req         model.Requirement
	best        []model.Edge
	optimum     float64
	unit        float64
	certificate *model.Certificate
	// rosterRows says that each group is one vertex, and that cut rows may have the fields of a roster row.
	rosterRows bool
}

func newTrial(seed uint64) *trial {
	rng := rand.New(rand.NewPCG(seed, 3))
	shape := brute.Shape{Left: 1 + rng.IntN(4), Right: 1 + rng.IntN(4),
		Pricing: brute.Pricing(rng.IntN(3)), Matched: rng.IntN(2) == 0, Safe: rng.IntN(2) == 0}
	if rng.IntN(2) == 0 {
		shape.Right = shape.Left
	}
	t := &trial{rng: rng, in: brute.Random(rng, shape)}
	for i := range t.in.Offers {
		t.in.Offers[i].Cost += float64(rng.IntN(4)*int(seed%2)) / 4
	}
	k := max(0, min(shape.Left, shape.Right)-rng.IntN(5)/3)
	t.req = exactly(k, failures[rng.IntN(4)%3])
	// Only an unlisted pair can be forbidden. Now and then one is named twice.
	for _, unlisted := range brute.Offers(t.in)[len(t.in.Offers):] {
		for seed%3 == 0 && rng.IntN(4) == 0 {
			t.in.Forbidden = append(t.in.Forbidden, unlisted.Edge)
		}
	}
	t.rosterRows = seed%4 == 0
	t.certificate = &model.Certificate{K: k, Fail: t.req.Fail}
	t.setOptimum(brute.Augment(t.in, k, t.req.Fail))
	return t
}

func (t *trial) setOptimum(best []model.Offer, cost float64) {
	t.best = offeredEdges(&model.Instance{Offers: best})
	t.optimum = cost
}

func (t *trial) units(price float64) int64 { return int64(price / t.unit) }

// draw replaces the groups and proofs, and returns what the rules say they prove.
func (t *trial) draw() (bound float64, sure bool) {
	c := t.certificate
	c.Groups, c.Proofs, sure = nil, nil, true
	c.Unit = pick(t.rng, []string{"1", "1.0", "0.25", ".250", "1.5"})
	t.unit = must(strconv.ParseFloat(c.Unit, 64))
	for _, groups := range t.drawGroups() {
		if len(groups) > 0 {
			proof := t.drawProof(groups)
			r := newReference(t.in, t.req, c, proof, t.units)
			bound += t.unit * float64(r.subtree(nil, 0))
			c.Proofs = append(c.Proofs, proof)
			sure = sure && !r.unsure
		}
	}
	return bound, sure
}

// drawGroups returns the groups of each piece.
func (t *trial) drawGroups() [][]int32 {
	_, piece, _ := referencePieces(t.in, t.req, t.certificate.K)
	byPiece := make([][]int32, 2*max(len(t.in.Left), len(t.in.Right)))
	groups := &t.certificate.Groups
	merging := max(0, t.rng.Float64()-0.5)
	coarse := t.rng.IntN(3) == 0
	for s, names := range [2][]string{t.in.Left, t.in.Right} {
		for v, name := range names {
			if t.rng.IntN(8) == 0 {
				continue
			}
			list := &byPiece[piece[s][v]]
			g := int32(len(*groups))
			if !t.rosterRows && len(*list) > 0 && t.rng.Float64() < merging {
				if other := pick(t.rng, *list); coarse || s == 1 && len((*groups)[other].Right) == 0 {
					g = other
				}
			}
			if int(g) == len(*groups) {
				*groups = append(*groups, model.Group{})
				*list = append(*list, g)
			}
			members := [2]*[]string{&(*groups)[g].Left, &(*groups)[g].Right}[s]
			*members = append(*members, name)
		}
	}
	return byPiece
}

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }

func (t *trial) drawProof(groups []int32) model.Proof {
	rng := t.rng
	proof := model.Proof{Bound: max(0, t.units(min(t.optimum, 30))+rng.Int64N(4)-1)}
	for range 40 {
		t.rng.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
		some := slices.Clone(groups[:1+rng.IntN(1+rng.IntN(len(groups)))])
		w := pick(rng, []model.ProofRow{{Leaving: some}, {Entering: some}})
		if t.rosterRows {
			w = t.drawRosterRow(groups)
		}
		proof.Rows = append(proof.Rows, w)
	}
	variable := func() model.Variable {
		order := rng.Perm(len(groups))
		return model.Variable{groups[order[0]], groups[order[1]]}
	}
	r := newReference(t.in, t.req, t.certificate, proof, t.units)
	// Most random cuts say nothing. Keep one of those.
	for i := len(r.rows) - 1; i > 0; i-- {
		if r.rows[i].rhs == 0 {
			proof.Rows = slices.Delete(proof.Rows, i, i+1)
			r.rows = slices.Delete(r.rows, i, i+1)
		}
	}
	for range rng.IntN(6) {
		var w model.ProofRow
		for range 1 + rng.IntN(4) {
			w.Sum = append(w.Sum, int32(rng.IntN(len(proof.Rows))))
		}
		for range min(rng.IntN(6), len(groups)-1) {
			if v := variable(); r.rows[w.Sum[0]].coefficient[v] > 0 && !slices.Contains(w.Capped, v) {
				w.Capped = append(w.Capped, v)
			}
		}
		proof.Rows = append(proof.Rows, w)
		r.rows = append(r.rows, r.sum(w))
	}
	var grow func(fixed map[model.Variable]int, depth int)
	grow = func(fixed map[model.Variable]int, depth int) {
		var node model.ProofNode
		for range rng.IntN(3) {
			node.Steps = append(node.Steps, t.climb(r, fixed))
		}
		if len(groups) > 1 && rng.IntN(4) > depth {
			node.Branch = new(variable())
		}
		proof.Nodes = append(proof.Nodes, node)
		for value := 0; node.Branch != nil && value < 2; value++ {
			fixed[*node.Branch] = value
			grow(fixed, depth+1)
			delete(fixed, *node.Branch)
		}
	}
	grow(map[model.Variable]int{}, 0)
	if rng.IntN(8) == 0 {
		proof.Nodes = proof.Nodes[:rng.IntN(len(proof.Nodes))]
	}
	return proof
}

// climb looks for good multipliers, since only a strong proof can expose an unsound rule.
func (t *trial) climb(r *reference, fixed map[model.Variable]int) model.Multipliers {
	step := model.Multipliers{Shift: t.rng.IntN(3)}
	best := math.Inf(-1)
	for range 32 {
		number := int32(t.rng.IntN(len(r.rows)))
		if r.rows[number].rhs <= 0 && t.rng.IntN(8) > 0 {
			continue
		}
		step.Rows = append(step.Rows, number)
		step.Values = append(step.Values, 1+t.rng.Int64N(1<<t.rng.IntN(7)))
		if value, _ := r.evaluate(step, fixed); value >= max(best, 0) || t.rng.IntN(200) == 0 {
			best = value
		} else {
			step.Rows = step.Rows[:len(step.Rows)-1]
			step.Values = step.Values[:len(step.Values)-1]
		}
	}
	return step
}

// divide gives the tree of a proof to two zones, which share out the prices roughly and claim too much.
func (t *trial) divide(p *model.Proof) {
	cost := newReference(t.in, t.req, t.certificate, model.Proof{Rows: p.Rows[:1]}, t.units).cost
	variables := slices.SortedFunc(maps.Keys(cost), func(a, b model.Variable) int {
		return slices.Compare(a[:], b[:])
	})
	step := model.Multipliers{Shift: 1}
	for range 2 {
		zone := model.Zone{Variables: variables, Nodes: p.Nodes, Bound: 1000}
		for _, v := range variables {
			zone.Prices = append(zone.Prices, cost[v]+t.rng.Int64N(2))
		}
		step.Zones = append(step.Zones, zone)
	}
	p.Nodes = []model.ProofNode{{Steps: []model.Multipliers{step}}}
}

// spanLastGroups moves the last group of each longer set into a span.
func spanLastGroups(p *model.Proof) {
	for i := range p.Rows {
		w := &p.Rows[i]
		for _, set := range []*[]int32{&w.Leaving, &w.Entering} {
			if last := len(*set) - 1; last > 0 {
				w.Spans = [][2]int32{{(*set)[last], (*set)[last] + 1}}
				*set = (*set)[:last]
			}
		}
	}
}

// mutate changes one number or flag, with no regard for the rules.
func (t *trial) mutate() {
	c, rng := t.certificate, t.rng
	p := &c.Proofs[rng.IntN(len(c.Proofs))]
	w := &p.Rows[rng.IntN(len(p.Rows))]
	small := func() int32 { return rng.Int32N(7) - 1 }
	huge := pick(rng, []int64{math.MaxInt64, math.MinInt64, 1 << 62, 1 << 61, 1 << 32, -1, 100})
	p.Nodes = append(p.Nodes, make([]model.ProofNode, max(0, 1-len(p.Nodes)))...)
	node := &p.Nodes[rng.IntN(len(p.Nodes))]
	pick(rng, []func(){
		func() { p.Bound = huge },
		func() { c.Proofs = append(c.Proofs, *p) },
		func() { c.Unit = pick(rng, []string{"0.0000000000000000001", "7", "0.3", "0"}) },
		func() { w.Leaving, w.Entering = w.Entering, w.Leaving },
		func() { w.Leaving = append(w.Leaving, small()) },
		func() { w.Sum = append(w.Sum, small()) },
		func() { w.Capped = append(w.Capped, model.Variable{small(), small()}) },
		func() { spoil(rng, w, len(c.Groups)) },
		func() { spoil(rng, w, len(c.Groups)) },
		func() { w.Spans = append(w.Spans, [2]int32{small(), small()}) },
		func() { node.Branch = &model.Variable{small(), small()} },
		func() { c.Groups[0].Right = append(c.Groups[0].Right, pick(rng, t.in.Right)) },
		func() {
			node.Steps = append(node.Steps, model.Multipliers{
				Shift: rng.IntN(64), Rows: []int32{small(), small()}, Values: []int64{huge, huge},
			})
		},
	})()
}

// prove returns the bound of the certificate, and fails the test if that is false.
func (t *trial) prove(tb testing.TB, c *model.Certificate) (float64, error) {
	tb.Helper()
	verdict, err := Solution(context.Background(), t.in, t.req, Claim{Added: t.best, Certificate: c})
	if err != nil {
		if !errors.Is(err, ErrRejected) {
			tb.Fatal(err)
		}
		return 0, err
	}
	if verdict.ProvedLowerBound > t.optimum || verdict.Optimal != (verdict.ProvedLowerBound == t.optimum) {
		tb.Fatalf("got %+v, but the optimum is %v\n%+v\n%s", verdict, t.optimum, t.in, must(json.Marshal(c)))
	}
	return verdict.ProvedLowerBound, nil
}

func TestRandomCertificatesProveWhatTheRulesSayAndNoMoreThanTheOptimum(t *testing.T) {
	t.Run("plain", func(t *testing.T) { testRandomCertificates(t, newTrial, 10) })
	t.Run("roster", func(t *testing.T) { testRandomCertificates(t, newRosterTrial, 15) })
}

// testRandomCertificates also asks that one certificate in so many proves the optimum.
func testRandomCertificates(t *testing.T, trialOf func(seed uint64) *trial, tightOneIn int) {
	t.Helper()
	var chances, useful, tight int
	for seed := range uint64(1500) {
		trial := trialOf(seed)
		for round := 0; round < 3 && (round == 0 || trial.optimum > 0); round++ {
			want, sure := trial.draw()
			got, err := trial.prove(t, trial.certificate)
			if err != nil || sure && got != want {
				t.Fatalf("seed %d: proved %v, %v, want %v\n%+v\n%s",
					seed, got, err, want, trial.in, must(json.Marshal(trial.certificate)))
			}
			if trial.optimum > 0 && !math.IsInf(trial.optimum, 1) {
				chances++
				useful += int(min(1, math.Ceil(got)))
				tight += int(got / trial.optimum)
			}
			for i := 0; i < 4 && err == nil && len(trial.certificate.Proofs) > 0; i++ {
				trial.mutate()
				_, err = trial.prove(t, trial.certificate)
			}
		}
	}
	t.Logf("of %d certificates, %d proved something and %d the optimum", chances, useful, tight)
	if useful < chances/3 || tight < chances/tightOneIn {
		t.Error("the certificates are too weak to test anything")
	}
}

func TestRandomZonesAndSpansProveNoMoreThanTheOptimum(t *testing.T) {
	useful := 0
	for seed := range uint64(1000) {
		trial := newTrial(seed)
		trial.draw()
		for i := range trial.certificate.Proofs {
			trial.divide(&trial.certificate.Proofs[i])
			trial.certificate.Proofs[i].Bound = 1000
			if seed%2 == 1 {
				spanLastGroups(&trial.certificate.Proofs[i])
			}
		}
		if bound, _ := trial.prove(t, trial.certificate); bound > 0 {
			useful++
		}
	}
	if useful < 30 {
		t.Errorf("only %d certificates proved something", useful)
	}
}

func FuzzCertificate(f *testing.F) {
	trialOf := func(seed uint64) *trial {
		if seed%2 == 1 {
			return newRosterTrial(seed / 2)
		}
		return newTrial(seed / 2)
	}
	for seed := range uint64(160) {
		if trial := trialOf(seed); trial.optimum > 0 && !math.IsInf(trial.optimum, 1) {
			trial.draw()
			f.Add(seed, must(json.Marshal(trial.certificate)))
			for i := range trial.certificate.Proofs {
				trial.divide(&trial.certificate.Proofs[i])
				if !trial.rosterRows {
					spanLastGroups(&trial.certificate.Proofs[i])
				}
			}
			f.Add(seed, must(json.Marshal(trial.certificate)))
		}
	}
	f.Fuzz(func(t *testing.T, seed uint64, text []byte) {
		trial := trialOf(seed)
		c := new(model.Certificate)
		if json.Unmarshal(text, c) != nil {
			trial.draw()
			c = trial.certificate
		}
		_, _ = trial.prove(t, c) // A rejection is a good outcome.
	})
}
