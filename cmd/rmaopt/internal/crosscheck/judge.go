package crosscheck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// Kind is a way to be wrong. Shrinking keeps it.
type Kind string

// The kinds of fault.
const (
	TimedOut         Kind = "timeout"
	Crashed          Kind = "crash"
	Unreadable       Kind = "unreadable"
	NotOnOffer       Kind = "not-on-offer"
	NotRobust        Kind = "not-robust"
	WrongCost        Kind = "wrong-cost"
	FalseInfeasible  Kind = "false-infeasible"
	MissedInfeasible Kind = "missed-infeasible"
	FalseBound       Kind = "false-bound"
	NotOptimal       Kind = "not-optimal"
	// BelowOurBound is a verified answer that rmaopt had ruled out, so the fault is rmaopt's.
	BelowOurBound Kind = "rmaopt-wrong"
)

// judgement is the verdict on one reply. The kind is empty if nothing is wrong.
type judgement struct {
	kind   Kind
	detail string

	infeasible bool
	// cost is the rival's, and ours is the outcome of rmaopt.
	cost float64
	ours model.Outcome
	// moreWeakPoints is the rival's count less rmaopt's, and mayLeaveFewer says that rmaopt has
	// not proved its own to be the least.
	moreWeakPoints int
	mayLeaveFewer  bool
}

// fault returns the judgement on a wrong reply. The error is always nil: the rival
// failed, not the judge.
func fault(kind Kind, format string, args ...any) (judgement, error) {
	return judgement{kind: kind, detail: fmt.Sprintf(format, args...)}, nil
}

// judge runs the rival on an instance, which it writes to a file in the folder.
func (c *Contest) judge(ctx context.Context, in *model.Instance, folder string) (judgement, error) {
	req, now, err := resolve(in, c.Requirement)
	if err != nil {
		return judgement{}, err
	}
	form := FormOf(in)
	path := filepath.Join(folder, "instance."+string(form))
	var file bytes.Buffer
	if err := format.WriteInstance(&file, form, in); err != nil {
		return judgement{}, err
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		return judgement{}, err
	}
	limited, cancel := context.WithTimeout(ctx, c.TimeLimit)
	defer cancel()
	task := Task{
		Path: path, K: now.K, Scenarios: in.ScenarioCount(),
		Fail: req.Fail, Losses: req.Losses, Budget: req.Budget,
	}
	reply, err := c.Rival(limited, task)
	switch {
	case ctx.Err() != nil:
		return judgement{}, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return fault(TimedOut, "it did not end within %v", c.TimeLimit)
	case err != nil:
		return judgement{}, err
	}
	solution, err := reply.solution(ctx, in)
	// The exit code 1 is no crash if the output says infeasible, as with rmaopt itself.
	saysInfeasible := err == nil && solution.Status == model.Infeasible
	endedWell := reply.Code == 0 || reply.Code == 1 && saysInfeasible
	switch {
	case ctx.Err() != nil:
		return judgement{}, ctx.Err()
	case !endedWell:
		return fault(Crashed, "%s", reply.ending())
	case err != nil:
		return fault(Unreadable, "%v", err)
	case saysInfeasible:
		return c.judgeInfeasible(ctx, in, req)
	}
	return c.judgeEdges(ctx, in, req, solution)
}

// ending says how a rival that crashed came to its end.
func (r Reply) ending() string {
	ending := fmt.Sprintf("it exited with code %d", r.Code)
	if r.Code < 0 {
		ending = "it was ended"
	}
	if r.Remark != "" {
		ending += ": " + r.Remark
	}
	return ending
}

// solution reads the output. Besides JSON's status, two things say infeasible:
// that word alone, and the bare header of rmaopt's CSV with the exit code 1.
func (r Reply) solution(ctx context.Context, in *model.Instance) (*format.Solution, error) {
	var header bytes.Buffer
	empty := &model.Result{Scenarios: make([]model.Staffing, len(in.Scenarios))}
	if err := (format.Output{Form: format.CSV}).WriteResult(&header, in, empty, nil); err != nil {
		return nil, err
	}
	text := bytes.TrimSpace(r.Output)
	bareHeader := r.Code == 1 && bytes.Equal(r.Output, header.Bytes())
	switch {
	case len(text) == 0:
		return &format.Solution{}, nil
	case bareHeader || bytes.EqualFold(text, []byte(model.Infeasible)):
		return &format.Solution{Status: model.Infeasible}, nil
	}
	source := format.Source{Reader: bytes.NewReader(r.Output), Name: "its output"}
	return format.ReadSolution(ctx, source, in, format.Options{})
}

// judgeInfeasible checks a claim that there is no answer.
func (c *Contest) judgeInfeasible(ctx context.Context, in *model.Instance,
	req model.Requirement) (judgement, error) {
	obstacle, err := verify.Feasible(in, req)
	hasAnswer := err == nil && obstacle == nil
	if hasAnswer && hasLimits(in, req) {
		// Only a search can tell whether the limits leave a plan.
		ours, err := rmaopt.Solve(ctx, in, rmaopt.Options{Requirement: req, TimeLimit: c.TimeLimit})
		if err != nil {
			return judgement{}, fmt.Errorf("rmaopt has no answer to compare with: %w", err)
		}
		hasAnswer = ours.Status != model.Infeasible
	}
	if hasAnswer {
		return fault(FalseInfeasible, "it says infeasible, but there is an answer")
	}
	return judgement{infeasible: true}, err
}

// judgeEdges verifies the rival's edges, and then holds its claims against rmaopt's answer.
func (c *Contest) judgeEdges(ctx context.Context, in *model.Instance, req model.Requirement,
	solution *format.Solution) (judgement, error) {
	verdict, err := verify.Solution(ctx, in, req, verify.Claim{Added: solution.Added})
	switch {
	case errors.Is(err, verify.ErrRejected):
		return fault(NotOnOffer, "its answer is %v", err)
	case err != nil:
		return judgement{}, err
	case !verdict.Robust && (!req.Budget.Given || !verdict.Staffed):
		if obstacle, _ := verify.Feasible(in, req); obstacle != nil {
			return fault(MissedInfeasible, "it gives an answer, but the instance is infeasible")
		}
		if req.Budget.Given {
			return fault(NotRobust, "its edges give no full assignment")
		}
		return fault(NotRobust, "its edges do not make the graph robust")
	case solution.Cost != nil && !SameSum(*solution.Cost, verdict.Cost, len(solution.Added)):
		return fault(WrongCost, "it says that its edges cost %s, but they cost %s",
			Amount(*solution.Cost), Amount(verdict.Cost))
	}
	ours, err := rmaopt.Solve(ctx, in, rmaopt.Options{Requirement: req, TimeLimit: c.TimeLimit})
	if err != nil {
		return judgement{}, fmt.Errorf("rmaopt has no answer to compare with: %w", err)
	}
	if req.Budget.Given && ours.Status != model.Infeasible {
		return c.judgeWeakPoints(solution, verdict, ours)
	}
	return c.judgeCost(solution, verdict, ours)
}

func (c *Contest) claimsOptimum(solution *format.Solution) bool {
	return solution.Status == model.Optimal || solution.Status == "" && !c.Heuristic
}

// judgeWeakPoints ranks two plans within a budget. Their costs count only if they leave equally many.
func (c *Contest) judgeWeakPoints(solution *format.Solution, verdict *model.Verdict,
	ours *model.Result) (judgement, error) {
	weak := len(verdict.Critical)
	more := weak - len(ours.WeakPoints)
	fewest := min(weak, len(ours.WeakPoints))
	switch {
	case solution.WeakPoints != nil && *solution.WeakPoints != weak:
		return fault(WrongCost, "it counts %d weak points, but its edges leave %d",
			*solution.WeakPoints, weak)
	case weak < ours.WeakPointsBound, more < 0 && verdict.Cost < ours.LowerBound:
		return fault(BelowOurBound, "its verified answer leaves %d weak points for %s, "+
			"which rmaopt ruled out; please report this", weak, Amount(verdict.Cost))
	case more > 0 && c.claimsOptimum(solution):
		return fault(NotOptimal, "its answer leaves %d weak points, but there is one with %d", weak, fewest)
	case solution.WeakPointsBound != nil && *solution.WeakPointsBound > fewest:
		return fault(FalseBound, "it says that no plan leaves fewer than %d weak points, "+
			"but there is one with %d", *solution.WeakPointsBound, fewest)
	case more != 0:
		return judgement{moreWeakPoints: more}, nil
	}
	judged, err := c.judgeCost(solution, verdict, ours)
	judged.mayLeaveFewer = ours.WeakPointsBound < weak
	return judged, err
}

// judgeCost holds the cost and the bound of a verified answer against rmaopt's.
func (c *Contest) judgeCost(solution *format.Solution, verdict *model.Verdict,
	ours *model.Result) (judgement, error) {
	terms := len(solution.Added) + len(ours.Added)
	above := func(a, b float64) bool { return a > b && !SameSum(a, b, terms) }
	best := min(ours.Cost, verdict.Cost)
	switch {
	case ours.Status == model.Infeasible || verdict.Cost < ours.LowerBound:
		return fault(BelowOurBound, "its verified answer costs %s, which rmaopt ruled out; "+
			"please report this", Amount(verdict.Cost))
	case c.claimsOptimum(solution) && above(verdict.Cost, best):
		return fault(NotOptimal, "its answer costs %s, but there is one for %s",
			Amount(verdict.Cost), Amount(best))
	case solution.LowerBound != nil && above(*solution.LowerBound, best):
		return fault(FalseBound, "it says that nothing costs less than %s, "+
			"but there is an answer for %s", Amount(*solution.LowerBound), Amount(best))
	case !above(verdict.Cost, ours.Cost):
		// Costs that differ only by rounding count as the lower one.
		return judgement{cost: best, ours: ours.Outcome}, nil
	}
	return judgement{cost: verdict.Cost, ours: ours.Outcome}, nil
}
