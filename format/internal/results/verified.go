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
	v.writeFindings(p)
	p.line("The solution costs %s.", cost)
	if claims.Cost != nil && *claims.Cost != verdict.Cost {
		p.line("Its file says %s, which is not the sum of the instance's prices.",
			amount.Format(*claims.Cost))
	}
	switch {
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
	case verdict.Robust && *claims.LowerBound > verdict.Cost:
		p.line("Its file claims a lower bound of %s, which is false, since the solution costs less.",
			amount.Format(*claims.LowerBound))
	default:
		p.line("Of the claimed lower bound of %s, %s is proved and %s rests on the solver.",
			amount.Format(*claims.LowerBound), proved, amount.Format(float64(*rest)))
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
		findingsJSON:      v.findingsJSON(),
	}
}

func (v *verified) csv(out *csvfile.Sheet) {
	verdict := v.verdict
	rest := ""
	if unproved := v.unproved(); unproved != nil {
		rest = amount.Format(float64(*unproved))
	}
	out.Row("robust", "cost", "proved_lower_bound", "optimal", "rests_on_solver")
	out.Row(strconv.FormatBool(verdict.Robust), amount.Format(verdict.Cost),
		amount.Format(verdict.ProvedLowerBound),
		strconv.FormatBool(verdict.Optimal), rest)
}
