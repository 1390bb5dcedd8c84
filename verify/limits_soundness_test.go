package verify

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// newLimitTrial has one loss, a limit on new edges, and a certificate with vertexGroups and no proof.
func newLimitTrial(seed uint64) *trial {
	t := &trial{rng: rand.New(rand.NewPCG(seed, 14))}
	t.in, t.req = brute.RandomRoster(t.rng, 8)
	t.req.Losses = model.UpTo(1)
	brute.LimitNew(t.rng, t.in)
	t.certificate = &model.Certificate{
		Fail: t.req.Fail, Unit: "1", Groups: vertexGroups(t.in), WeakPoints: new(1 + t.rng.IntN(3)),
	}
	for _, k := range goalsByBruteForce(t.in, t.req) {
		t.certificate.K += k
	}
	return t
}

// drawLimitRow returns a row for a proof that allows weak points. It may watch what is safe.
func (t *trial) drawLimitRow() model.ProofRow {
	w := t.drawRosterRow(packing(len(t.certificate.Groups)).Rows)
	w.Further, w.Scale = 0, 0
	switch t.rng.IntN(8) {
	case 0:
		return model.ProofRow{MaxNew: new(t.rng.Int32N(int32(len(t.in.Left))))}
	case 1:
		return model.ProofRow{WeakPoints: true}
	case 2, 3, 4:
		w.LostPairs, w.LostVertices = nil, nil
		for _, o := range brute.Offers(t.in) {
			if v := t.lossVariable(model.Loss(o.Edge)); t.rng.IntN(3) > 0 && !slices.Contains(w.Watched, v) {
				w.Watched = append(w.Watched, v)
			}
		}
	}
	if t.rng.IntN(4) == 0 {
		return t.drawTightRow(w)
	}
	return w
}

// drawTightRow keeps the scenario and the watched losses of a row.
// Its set is mostly on the side that does not fail.
func (t *trial) drawTightRow(from model.ProofRow) model.ProofRow {
	w := model.ProofRow{Tight: true, Scenario: from.Scenario, Watched: from.Watched}
	isLeaving := (t.req.Fail == model.FailRight) != (t.rng.IntN(10) == 0)
	for g, group := range t.certificate.Groups {
		isLeft := len(group.Left) > 0
		switch {
		case (isLeft == isLeaving) == (t.rng.IntN(10) == 0):
		case isLeaving:
			w.Leaving = append(w.Leaving, int32(g))
		default:
			w.Entering = append(w.Entering, int32(g))
		}
	}
	return w
}

func (t *trial) lossVariable(loss model.Loss) model.Variable {
	u, w := loss.Left, int32(len(t.in.Left))+loss.Right
	byFailure := [...]model.Variable{model.FailEdge: {w, u}, model.FailLeft: {u, u}, model.FailRight: {w, w}}
	return byFailure[t.req.Fail]
}

// plans returns the variables that are 1 in each plan that keeps to the limits.
func (t *trial) plans() (plans [][]model.Variable) {
	offers := brute.Offers(t.in)
	for set := range 1 << len(offers) {
		var added []model.Edge
		var ones []model.Variable
		for i, o := range offers {
			if set>>i&1 == 1 {
				added = append(added, o.Edge)
				ones = append(ones, model.Variable{o.Left, int32(len(t.in.Left)) + o.Right})
			}
		}
		weak, staffed := brute.WeakPoints(t.in, t.req, added)
		for _, loss := range weak {
			ones = append(ones, t.lossVariable(loss))
		}
		if staffed && brute.KeepsToMaxNew(t.in, added) && len(weak) <= *t.certificate.WeakPoints {
			plans = append(plans, ones)
		}
	}
	return plans
}

// leastSlack works out the last row of a proof as the checker does, and tries it on each plan.
func (t *trial) leastSlack(tb testing.TB, proof model.Proof, plans [][]model.Variable) (int64, error) {
	tb.Helper()
	s := newSetting(newBudget(tb.Context()), t.in, t.req, goalsByBruteForce(t.in, t.req))
	s.weakPoints = *t.certificate.WeakPoints
	t.certificate.Proofs = []model.Proof{proof}
	l := must(s.layOut(nil, t.certificate))
	p, named, err := l.checkForm(&proof)
	if err != nil {
		return 0, err
	}
	var unlisted []model.Edge
	for _, o := range brute.Offers(t.in)[len(t.in.Offers):] {
		unlisted = append(unlisted, l.between(o.Edge))
	}
	last := int32(len(proof.Rows) - 1)
	rows, err := l.readRows(p, proof.Rows)
	if err != nil {
		return 0, err
	}
	table := newTable(p, rows, true)
	table.use(p.variables(slices.Concat(named, unlisted)))
	if err := table.weigh(model.Multipliers{Rows: []int32{last}, Values: []int64{1}}); err != nil {
		return 0, err
	}
	load := map[model.Edge]int64{}
	for j := range table.list {
		load[table.pair(j)] = table.load[j]
	}
	for _, e := range unlisted {
		alpha := table.load[table.ceilingColumn(left, e.Left)]
		if load[e] > alpha+table.load[table.ceilingColumn(right, e.Right)] {
			tb.Fatalf("%v is above its ceilings in %+v\n%+v", e, proof, t.in)
		}
	}
	least := int64(math.MaxInt64)
	for _, ones := range plans {
		slack := -table.rows[last].rhs
		for _, v := range ones {
			slack += load[l.pair(v)]
		}
		least = min(least, slack)
	}
	if table.rows[last].rhs <= 0 && least == 0 {
		return 1, nil // A row that asks for nothing does not count as tight.
	}
	return least, nil
}

func TestNoPlanWithinLimitsViolatesAnAcceptedRow(t *testing.T) {
	// These count the rows that some plan meets exactly: all of them, and those for tight vertices.
	met, metTight := 0, 0
	for seed := range uint64(1500) {
		trial := newLimitTrial(seed)
		plans := trial.plans()
		for round := 0; round < 60 && len(plans) > 0; round++ {
			rows := []model.ProofRow{{Leaving: []int32{0}}, trial.drawLimitRow(), trial.drawLimitRow()}
			if round%4 == 0 {
				capped := rows[1].Watched[:len(rows[1].Watched)/2]
				rows = append(rows, model.ProofRow{Sum: []int32{1, 2}, Capped: capped})
			}
			least, err := trial.leastSlack(t, model.Proof{Rows: rows}, plans)
			if least < 0 || err != nil && !errors.Is(err, ErrRejected) {
				t.Fatalf("seed %d: got %d, %v for %s\n%+v\n%+v",
					seed, least, err, must(json.Marshal(rows)), trial.in, trial.req)
			}
			if err == nil && least == 0 {
				met++
				if rows[len(rows)-1].Tight {
					metTight++
				}
			}
		}
	}
	if met < 1000 || metTight < 50 {
		t.Errorf("only %d and %d rows were met exactly", met, metTight)
	}
}

func FuzzCertificateWithinLimits(f *testing.F) {
	for seed := range uint64(200) {
		t := newLimitTrial(seed)
		proof := model.Proof{Bound: 30, Nodes: []model.ProofNode{{Steps: []model.Multipliers{packing(6)}}}}
		for range 6 {
			proof.Rows = append(proof.Rows, t.drawLimitRow())
		}
		t.certificate.Proofs = []model.Proof{proof}
		t.certificate.Fewer = new(*t.certificate)
		f.Add(seed, uint8(seed%5), must(json.Marshal(t.certificate)))
	}
	f.Fuzz(func(t *testing.T, seed uint64, amount uint8, text []byte) {
		trial, c := newLimitTrial(seed), new(model.Certificate)
		if json.Unmarshal(text, c) != nil {
			return
		}
		in, req := trial.in, trial.req
		req.Budget = model.Within(float64(amount))
		curve := brute.Curve(in, req)
		fewest, cost := brute.WithinBudget(curve, float64(amount))
		hasPlan := !math.IsInf(cost, 1)
		if shortfall, err := Shortfall(t.Context(), in, req, c); err == nil && hasPlan {
			t.Fatalf("got %+v with the curve %v", shortfall, curve)
		}
		v, err := Solution(t.Context(), in, req, Claim{Certificate: c})
		if errors.Is(err, ErrRejected) {
			return
		}
		if err != nil || hasPlan && v.ProvedWeakPoints > fewest ||
			v.ProvedLowerBound > curve[min(*c.WeakPoints, len(curve)-1)] {
			t.Fatalf("got %+v, %v with the curve %v", v, err, curve)
		}
	})
}
