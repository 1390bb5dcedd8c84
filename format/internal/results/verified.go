package results

import (
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// verified is the answer of the verifier.
type verified struct {
	*checked
	verdict *model.Verdict
	claims  *reading.Solution
}

// unproved returns the part of the claimed bound that the certificate does not reach.
func (v *verified) unproved() *jsonfile.Number {
	if v.claims.LowerBound == nil {
		return nil
	}
	return new(jsonfile.Number(max(0, amount.Sum(*v.claims.LowerBound, -v.verdict.ProvedLowerBound))))
}

func (v *verified) text(p *page) {
	verdict := v.verdict
	claims := v.claims
	cost := amount.Format(verdict.Cost)
	proved := amount.Format(verdict.ProvedLowerBound)
	v.writeRead(p)
	p.line("")
	switch {
	case !v.budget.Given:
		v.writeFindings(p)
		p.line("The solution costs %s.", cost)
	case verdict.Staffed:
		v.writeWeakPoints(p, "With the solution,", verdict.Critical)
		p.line("The solution costs %s%s.", cost, v.ofBudget())
	default:
		p.line("Not complete: even with a budget, the goal is that %s.", v.leastGoal())
		v.writeObstacle(p, verdict.Obstacle, false)
		p.line("The solution costs %s%s.", cost, v.ofBudget())
	}
	if claims.Cost != nil && *claims.Cost != verdict.Cost {
		p.line("Its file says %s, which is not the sum of the instance's prices.",
			amount.Format(*claims.Cost))
	}
	switch {
	case v.budget.Given:
		v.writeBudgetProof(p)
	case verdict.Optimal:
		p.line("It is proved optimal: nothing costs less than %s.", proved)
	case verdict.ProvedLowerBound > 0:
		p.line("It is not proved optimal. The proved lower bound is %s.", proved)
	case verdict.Robust:
		p.line("It is not proved optimal. The proved lower bound is 0; " +
			"--certificate takes the proof of a better one.")
	}
	rest := v.unproved()
	switch {
	case rest == nil || *rest == 0:
	case v.isAnswer() && *claims.LowerBound > verdict.Cost:
		p.line("Its file claims a lower bound of %s, which is false, since the solution costs less.",
			amount.Format(*claims.LowerBound))
	default:
		p.line("Of the claimed lower bound of %s, %s is proved and %s rests on the solver.",
			amount.Format(*claims.LowerBound), proved, amount.Format(float64(*rest)))
	}
}

// isAnswer says whether the solution achieves what it must.
func (v *verified) isAnswer() bool { return v.verdict.Robust || v.budget.Given && v.verdict.Staffed }

// writeBudgetProof says what is proved of a plan for a budget, and how its file's count and bound fare.
func (v *verified) writeBudgetProof(p *page) {
	verdict := v.verdict
	if !verdict.Staffed {
		return
	}
	weak := len(verdict.Critical)
	if claimed := v.claims.WeakPoints; claimed != nil && *claimed != weak {
		p.line("Its file says that it leaves %s, which is false.", weakPointNoun.count(*claimed))
	}
	switch {
	case verdict.Optimal:
		p.line("It is proved optimal.")
	case verdict.ProvedLowerBound > 0:
		p.line("It is not proved optimal.")
	default:
		p.line("It is not proved optimal; --certificate takes the proof of better bounds.")
	}
	v.writeBounds(p, weak, verdict.ProvedWeakPoints, verdict.ProvedLowerBound)
	switch bound := v.claims.WeakPointsBound; {
	case bound == nil || *bound <= verdict.ProvedWeakPoints:
	case *bound > weak:
		p.line("Its file claims a bound of %s, which is false, since the solution leaves fewer.",
			weakPointNoun.count(*bound))
	default:
		p.line("Of the claimed bound of %s, %d is proved and the rest is the solver's word.",
			weakPointNoun.count(*bound), verdict.ProvedWeakPoints)
	}
}

// recountJSON is what a budget adds to a verdict. The weak points are the critical losses.
type recountJSON struct {
	Staffed                bool `json:"staffed"`
	WeakPoints             int  `json:"weak_points"`
	ProvedWeakPointsBound  int  `json:"proved_weak_points_bound"`
	ClaimedWeakPoints      *int `json:"claimed_weak_points,omitempty"`
	ClaimedWeakPointsBound *int `json:"claimed_weak_points_bound,omitempty"`
}

func (v *verified) recountJSON() *recountJSON {
	if !v.budget.Given {
		return nil
	}
	return &recountJSON{
		Staffed:                v.verdict.Staffed,
		WeakPoints:             len(v.verdict.Critical),
		ProvedWeakPointsBound:  v.verdict.ProvedWeakPoints,
		ClaimedWeakPoints:      v.claims.WeakPoints,
		ClaimedWeakPointsBound: v.claims.WeakPointsBound,
	}
}

func (v *verified) json(h jsonfile.Head) any {
	return struct {
		jsonfile.Head
		Robust            bool             `json:"robust"`
		Cost              jsonfile.Number  `json:"cost"`
		ProvedLowerBound  jsonfile.Number  `json:"proved_lower_bound"`
		Optimal           bool             `json:"optimal"`
		ClaimedCost       *jsonfile.Number `json:"claimed_cost,omitempty"`
		ClaimedLowerBound *jsonfile.Number `json:"claimed_lower_bound,omitempty"`
		RestsOnSolver     *jsonfile.Number `json:"rests_on_solver,omitempty"`
		*recountJSON
		findingsJSON
	}{
		Head:              v.versioned(h),
		Robust:            v.verdict.Robust,
		Cost:              jsonfile.Number(v.verdict.Cost),
		ProvedLowerBound:  jsonfile.Number(v.verdict.ProvedLowerBound),
		Optimal:           v.verdict.Optimal,
		ClaimedCost:       (*jsonfile.Number)(v.claims.Cost),
		ClaimedLowerBound: (*jsonfile.Number)(v.claims.LowerBound),
		RestsOnSolver:     v.unproved(),
		recountJSON:       v.recountJSON(),
		findingsJSON:      v.findingsJSON(),
	}
}

func (v *verified) csv(out *csvfile.Sheet) {
	verdict := v.verdict
	rest := ""
	if unproved := v.unproved(); unproved != nil {
		rest = amount.Format(float64(*unproved))
	}
	header := []string{"robust", "cost", "proved_lower_bound", "optimal", "rests_on_solver"}
	row := []string{
		strconv.FormatBool(verdict.Robust), amount.Format(verdict.Cost),
		amount.Format(verdict.ProvedLowerBound), strconv.FormatBool(verdict.Optimal), rest,
	}
	if v.budget.Given {
		header = append(header, "staffed", "weak_points", "proved_weak_points_bound")
		row = append(row, strconv.FormatBool(verdict.Staffed),
			strconv.Itoa(len(verdict.Critical)), strconv.Itoa(verdict.ProvedWeakPoints))
	}
	out.Row(header...)
	out.Row(row...)
}
