package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

func importCommand() *cobra.Command {
	r := &modelRun{}
	cmd := &cobra.Command{
		Use:   "import FILE SOLVER-OUTPUT",
		Short: "Turn another solver's solution of an exported model into a verified answer",
		Long: `Read what HiGHS, CBC, GLPK, lp_solve, SCIP, CPLEX or Gurobi wrote for an exported
model, and verify the answer that it stands for. Give the same file and flags as
to export.

The lower bound is rmaopt's own, from its heuristic or, with --budget, a short
search. The other solver's word never makes the status optimal.`,
		Example: `  rmaopt export skills.csv -o model.mps
  cbc model.mps solve solu answer.txt
  rmaopt import skills.csv answer.txt`,
		Args: arguments(2, 2),
		RunE: action(func(ctx context.Context, args []string) error {
			if r.asked() == format.XLSX && r.problem != augmentProblem {
				return usagef("--problem %s has no workbook; choose text, JSON or CSV", r.problem)
			}
			return r.each(ctx, args[:1], otherFiles{reads: args[1:]},
				func(ctx context.Context, j *job) error {
					return r.importFrom(ctx, j, args[1])
				})
		}).run,
	}
	r.addProblemFlags(cmd)
	r.addPlanFlags(cmd)
	r.addTableFlags(cmd)
	return cmd
}

// importFrom builds the model that export wrote, and reads the solution at path against it.
func (r *modelRun) importFrom(ctx context.Context, j *job, path string) error {
	milp, decode, err := r.build(ctx, j)
	if err != nil {
		return err
	}
	solution, err := readFile(ctx, path, milp.ReadSolution)
	if err != nil {
		return err
	}
	outcome, err := decode(ctx, solution.Values)
	if err != nil {
		return err
	}
	if solution.ClaimsOptimal && outcome.Status != model.Optimal {
		r.note("%s calls this optimal, which rmaopt has not proved", solution.Source)
	}
	return r.conclude(j, outcome)
}

// boundOptions ask for a quick bound that needs no back end.
func boundOptions(req model.Requirement) rmaopt.Options {
	return rmaopt.Options{Requirement: req, Method: rmaopt.Heuristic, TimeLimit: 2 * time.Second}
}

// importedOutcome returns the outcome of a verified answer under one of rmaopt's own
// bounds. Equal floats show equal sums only if the prices add up exactly.
func importedOutcome(cost, bound float64, prices []float64) model.Outcome {
	// Until the answer is proved optimal, the bound stays strictly below the cost.
	outcome := model.Outcome{
		Status:     model.Feasible,
		Cost:       cost,
		LowerBound: min(bound, math.Nextafter(cost, 0)),
		Method:     "import+heuristic",
	}
	if cost == 0 || bound == cost && price.Fit(slices.Values(prices), cost, len(prices)).Exact {
		outcome.Status = model.Optimal
		outcome.LowerBound = cost
	}
	return outcome
}

// importEdges verifies the edges that another solver chose, and writes them with the
// lower bound of the heuristic.
func (r *modelRun) importEdges(ctx context.Context, j *job, in *model.Instance,
	edges []model.Edge) (model.Outcome, error) {
	verdict, err := verify.Solution(ctx, in, r.requirement, verify.Claim{Added: edges})
	hasBudget := r.requirement.Budget.Given
	if err == nil && hasBudget && !verdict.Staffed {
		err = fmt.Errorf("%w: the solver's edges give no full assignment; "+
			"lower its integrality tolerance", verify.ErrRejected)
	}
	if err == nil && !hasBudget && !verdict.Robust {
		err = fmt.Errorf("%w: the solver's edges do not make the graph robust; "+
			"lower its integrality tolerance", verify.ErrRejected)
	}
	if err != nil {
		return model.Outcome{}, err
	}
	options := boundOptions(r.requirement)
	options.Start = append([]model.Edge{}, edges...) // not nil, even if there is no edge
	if hasBudget {
		options.Method = rmaopt.Cuts // The heuristic does not plan for a budget.
	}
	result, err := rmaopt.Solve(ctx, in, options)
	if err != nil {
		return model.Outcome{}, err
	}

	// Collect the prices that an answer may add up: each offer's, and the default
	// price once for each edge.
	unlisted, buyable := in.UnlistedCost()
	var prices []float64
	if buyable {
		prices = slices.Repeat([]float64{unlisted}, len(edges))
	}
	listed := make(map[model.Edge]float64, len(in.Offers))
	for _, offer := range in.Offers {
		listed[offer.Edge] = offer.Cost
		prices = append(prices, offer.Cost)
	}

	// The result is the other solver's answer, not the heuristic's.
	slices.SortFunc(edges, func(a, b model.Edge) int {
		return cmp.Or(cmp.Compare(a.Left, b.Left), cmp.Compare(a.Right, b.Right))
	})
	result.Outcome = importedOutcome(verdict.Cost, result.LowerBound, prices)
	if hasBudget {
		recountWeakPoints(result, verdict.Critical)
	}
	result.Added = nil
	for _, e := range edges {
		cost, isListed := listed[e]
		if !isListed {
			cost = unlisted
		}
		result.Added = append(result.Added, model.Offer{Edge: e, Cost: cost})
	}
	return result.Outcome, j.WriteResult(&j.result, in, result, nil)
}

// recountWeakPoints puts those of an imported plan in place of those of rmaopt's own.
func recountWeakPoints(result *model.Result, weak []model.Loss) {
	result.Method = "import+cuts"
	if len(weak) > len(result.WeakPoints) {
		// The bound on the cost is for plans with fewer weak points.
		result.LowerBound = 0
	}
	if len(weak) > result.WeakPointsBound {
		result.Status = model.Feasible
	}
	result.WeakPoints = weak
}

// importArcs is [modelRun.importEdges] for a Steiner problem.
func importArcs(ctx context.Context, j *job, p *model.SteinerProblem,
	arcs []model.Arc) (model.Outcome, error) {
	cost, err := verify.Steiner(p, arcs)
	if err != nil {
		return model.Outcome{}, err
	}
	ours, err := rmaopt.Steiner(ctx, p, boundOptions(model.Requirement{}))
	if err != nil {
		return model.Outcome{}, err
	}
	prices := slices.Clone(p.VertexCosts)
	for _, arc := range p.Arcs {
		prices = append(prices, arc.Cost)
	}
	result := &model.DigraphResult{Outcome: importedOutcome(cost, ours.LowerBound, prices), Arcs: arcs}
	return result.Outcome, j.WriteSteiner(&j.result, p, result)
}

// importSources is [modelRun.importEdges] for Source Cover.
func importSources(ctx context.Context, j *job, p *model.CoverProblem,
	sources []int32) (model.Outcome, error) {
	if err := verify.Cover(p, sources); err != nil {
		return model.Outcome{}, err
	}
	ours, err := rmaopt.Cover(ctx, p, boundOptions(model.Requirement{}))
	if err != nil {
		return model.Outcome{}, err
	}
	result := &model.DigraphResult{
		Outcome: importedOutcome(float64(len(sources)), ours.LowerBound, []float64{1}),
		Sources: sources,
	}
	return result.Outcome, j.WriteCover(&j.result, p, result)
}
