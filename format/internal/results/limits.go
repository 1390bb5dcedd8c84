package results

import (
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// weakPointsJSON is what a plan for a budget adds to a result.
type weakPointsJSON struct {
	WeakPoints      int             `json:"weak_points"`
	WeakPointsBound int             `json:"weak_points_bound"`
	Critical        []jsonfile.Pair `json:"critical"`
}

func (s *solved) weakPointsJSON() *weakPointsJSON {
	r := s.result
	if !s.budget.Given || r.Status == model.Infeasible {
		return nil
	}
	return &weakPointsJSON{len(r.WeakPoints), r.WeakPointsBound, writing.Mapped(r.WeakPoints, s.lossJSON)}
}

// shortfallJSON names the limit that leaves no plan. For a budget it has what staffing costs.
type shortfallJSON struct {
	Cause      string           `json:"cause"`
	Cost       *jsonfile.Number `json:"cost,omitempty"`
	LowerBound *jsonfile.Number `json:"lower_bound,omitempty"`
}

func newShortfallJSON(s *model.Shortfall) *shortfallJSON {
	switch {
	case s == nil:
		return nil
	case !s.OverBudget:
		return &shortfallJSON{Cause: "max_new"}
	}
	return &shortfallJSON{
		Cause:      "budget",
		Cost:       new(jsonfile.Number(s.Staffing.Cost)),
		LowerBound: new(jsonfile.Number(s.Staffing.LowerBound)),
	}
}
