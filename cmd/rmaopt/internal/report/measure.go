package report

import (
	"context"
	"errors"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// stage is the graph at one time: today, or with the plan's edges.
type stage struct {
	// When ends a heading such as "Margin". It is empty if the page has one stage.
	When     string
	instance *model.Instance
	critical []model.Loss
	// checked is nil if the graph has no diagnosis yet.
	checked *model.Diagnosis

	// margin is nil if it was not found in time. So is byScenario, or if there are not several.
	margin     *model.Margin
	byScenario []*model.Margin
}

// requirement is what the graph is measured by, at both stages. It has no limits on a plan, and
// a k that does not grow with the added edges.
func (p Plan) requirement() model.Requirement {
	req := model.Requirement{Fail: p.Result.Fail, Losses: p.Result.Losses}
	if len(p.Instance.Scenarios) <= 1 {
		req.K = model.Exactly(p.Result.K)
	}
	return req
}

// uncapped returns a shallow copy of the instance, without its limits on new edges.
func (p Plan) uncapped() *model.Instance {
	in := *p.Instance
	in.MaxNew = nil
	return &in
}

// stages returns today, and then the graph with the added edges if there are any.
func (p Plan) stages() []*stage {
	today := &stage{
		instance: p.uncapped(), critical: p.Before.Critical, checked: p.Before, margin: p.Before.Margin,
	}
	if len(p.Result.Added) == 0 {
		return []*stage{today}
	}
	today.When = " today"
	after := &stage{When: " after", instance: p.uncapped(), critical: p.Result.WeakPoints}
	added := p.added()
	bought := graph.Neighbours(len(p.Instance.Left), added)
	after.instance.Edges = slices.Concat(p.Instance.Edges, added)
	after.instance.Offers = slices.DeleteFunc(slices.Clone(p.Instance.Offers), func(o model.Offer) bool {
		return slices.Contains(bought.Of(o.Left), o.Right)
	})
	if len(after.critical) == 0 {
		// A result has been verified, and with several losses that is slow to do again.
		after.checked = &model.Diagnosis{Robust: true, Losses: p.Result.Losses}
	}
	return []*stage{today, after}
}

// measure finds the margins until the context ends: first those of the whole, which matter most.
func measure(ctx context.Context, req model.Requirement, stages []*stage) error {
	for _, s := range stages {
		if s.margin != nil {
			continue
		}
		margin, err := verify.Margin(ctx, s.instance, req, s.checked)
		if err != nil {
			return unlessEnded(ctx, err)
		}
		s.margin = margin
	}
	for _, s := range stages {
		if err := s.measureScenarios(ctx, req); err != nil {
			return unlessEnded(ctx, err)
		}
	}
	return nil
}

func unlessEnded(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// measureScenarios finds the margin of each scenario by itself. A search that was given up for
// the whole is not tried again for each of them.
func (s *stage) measureScenarios(ctx context.Context, req model.Requirement) error {
	scenarios := s.instance.Scenarios
	if len(scenarios) < 2 || s.wasGivenUp() {
		return nil
	}
	// What holds for all scenarios holds for each.
	var checked *model.Diagnosis
	if s.checked != nil && s.checked.Robust {
		checked = &model.Diagnosis{Robust: true, Losses: req.Losses}
	}
	margins := make([]*model.Margin, len(scenarios))
	for i := range scenarios {
		if err := ctx.Err(); err != nil {
			return err
		}
		alone := *s.instance
		alone.Scenarios = scenarios[i : i+1]
		margin, err := verify.Margin(ctx, &alone, req, checked)
		if err != nil {
			return err
		}
		margins[i] = margin
	}
	s.byScenario = margins
	return nil
}

func (s *stage) wasGivenUp() bool {
	return s.margin.AtLeast || slices.ContainsFunc(s.own(), func(t model.Tolerance) bool { return t.AtLeast })
}

// own returns the margins of the side that does not fail, or nil if it has none.
func (s *stage) own() []model.Tolerance {
	if s.margin == nil {
		return nil
	}
	return s.margin.Own
}
