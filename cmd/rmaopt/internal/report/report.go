// Package report writes a solved instance, a checked one or a trade-off as one HTML page, which needs
// neither network nor script.
package report

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"html/template"
	"io"
	"sync"

	"github.com/rmaopt/rmaopt/model"
)

// Plan is what a report shows.
type Plan struct {
	// Source is optional. It names the input, such as by its file name.
	Source string

	Instance *model.Instance

	// Result must have been verified. It is nil for a page about today alone.
	Result *model.Result

	// Before is the diagnosis of the instance with nothing added. Its Margin is optional.
	Before *model.Diagnosis

	// Explanation is for the result's edges. It is nil if there is none, as for an
	// infeasible result.
	Explanation *model.Explanation
}

//go:embed *.html
var sources embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"count": count}).ParseFS(sources, "*.html"))
})

// Write writes the page in one call of w. Long lists are cut short with a note
// of how much is left out, so its size is bounded whatever the instance's.
// It is also written if the context ends, without the margins that are not found by then.
// If the parts of the plan do not fit together, the error wraps [model.ErrInvalid].
func Write(ctx context.Context, w io.Writer, plan Plan) error {
	d := plan.Before
	if d == nil {
		return fmt.Errorf("%w: a report needs a diagnosis", model.ErrInvalid)
	}
	checking := plan.Result == nil
	if checking {
		plan.Result = &model.Result{K: d.K, Fail: d.Fail, Losses: d.Losses, Scenarios: d.Scenarios}
	}
	if err := plan.Instance.Validate(); err != nil {
		return err
	}
	if err := plan.validate(); err != nil {
		return err
	}
	p, err := newPage(ctx, plan)
	if err != nil {
		return err
	}
	p.Checking = checking
	return execute(w, "page.html", p)
}

func execute(w io.Writer, name string, data any) error {
	var html bytes.Buffer
	if err := templates().ExecuteTemplate(&html, name, data); err != nil {
		return err
	}
	_, err := html.WriteTo(w)
	return err
}

// validate makes sure that every vertex and scenario which the page will name is in the instance.
func (p Plan) validate() error {
	scenarios := len(p.Instance.Scenarios)
	fits := len(p.Result.Scenarios) == scenarios && len(p.Before.Scenarios) == scenarios
	vertex := func(v int32, names []string) { fits = fits && v >= 0 && int(v) < len(names) }
	edges := func(list []model.Edge) {
		for _, e := range list {
			vertex(e.Left, p.Instance.Left)
			vertex(e.Right, p.Instance.Right)
		}
	}
	loss := func(l model.Loss) {
		if l.Left != model.None {
			vertex(l.Left, p.Instance.Left)
		}
		if l.Right != model.None || l.Left == model.None {
			vertex(l.Right, p.Instance.Right)
		}
	}
	losses := func(list []model.Loss) {
		for _, l := range list {
			loss(l)
		}
	}
	shares := func(list []model.Share) {
		for _, share := range list {
			edges([]model.Edge{share.Edge})
		}
	}
	edges(p.added())
	losses(p.Before.Critical)
	losses(p.Result.WeakPoints)
	if p.Explanation != nil {
		edges(p.Explanation.Assignment)
		for _, repair := range p.Explanation.Repairs {
			loss(repair.Loss)
			edges(repair.Steps)
		}
		fits = fits && len(p.Explanation.Rosters) <= p.Instance.ScenarioCount()
		for _, roster := range p.Explanation.Rosters {
			shares(roster.Assignment)
			for _, repair := range roster.Repairs {
				losses(repair.Losses)
				shares(repair.Off)
				shares(repair.On)
			}
		}
	}
	obstacles := []*model.Obstacle{p.Result.Obstacle, p.Before.Obstacle}
	if margin := p.Before.Margin; margin != nil {
		obstacles = append(obstacles, margin.Obstacle)
		served, _ := p.sides(p.Result.Fail == model.FailRight)
		fits = fits && (margin.Own == nil || len(margin.Own) == len(served.names))
	}
	for _, o := range obstacles {
		if o == nil {
			continue
		}
		needy, able := p.sides(o.NeedyLeft)
		for _, v := range o.Needy {
			vertex(v, needy.names)
		}
		for _, v := range o.Able {
			vertex(v, able.names)
		}
		if o.Loss != nil {
			loss(*o.Loss)
		}
		losses(o.Losses)
		fits = fits && o.Scenario >= 0 && o.Scenario < p.Instance.ScenarioCount()
	}
	if !fits {
		return fmt.Errorf("%w: the report's results name a vertex or scenario that the instance lacks",
			model.ErrInvalid)
	}
	return nil
}

func (p Plan) added() []model.Edge {
	edges := make([]model.Edge, len(p.Result.Added))
	for i, offer := range p.Result.Added {
		edges[i] = offer.Edge
	}
	return edges
}
