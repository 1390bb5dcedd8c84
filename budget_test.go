package rmaopt_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// tinyForBudget draws a case with one loss, whose every plan can be tried.
func tinyForBudget(rng *rand.Rand) (*model.Instance, model.Requirement) {
	in, req := brute.RandomRoster(rng, 12)
	if rng.IntN(3) == 0 {
		pricing := brute.Pricing(rng.IntN(3))
		shape := brute.Shape{Left: 3 + rng.IntN(2), Right: 3, Pricing: pricing, Matched: rng.IntN(3) > 0}
		in = brute.Random(rng, shape)
		req = model.Requirement{Fail: model.Failure(rng.IntN(2))}
	}
	req.Losses = model.UpTo(1)
	if rng.IntN(3) == 0 {
		brute.LimitNew(rng, in)
	}
	return in, req
}

// someBudget is often just the cost of a step of the curve, or just short of it.
func someBudget(rng *rand.Rand, curve []float64) float64 {
	steps := slices.Compact(slices.Clone(curve))
	return max(0, steps[rng.IntN(len(steps))]+[]float64{0, 0, -0.5, 1}[rng.IntN(4)])
}

// TestSoakBudgets is part of make soak.
func TestSoakBudgets(t *testing.T) {
	needHiGHS(t)
	backends := availableBackends(t)
	kinds := map[string]int{}
	count := uint64(*soakInstances / 2)
	for seed := *soakSeed; seed < *soakSeed+count; seed++ {
		rng := rand.New(rand.NewPCG(seed, 9))
		in, req := tinyForBudget(rng)
		curve := brute.Curve(in, req)
		req.Budget = model.Within(someBudget(rng, curve))
		backend := backends[seed%uint64(len(backends))]
		options := rmaopt.Options{Requirement: req, Solver: backend, Certificate: true}
		result, err := rmaopt.Solve(t.Context(), in, options)
		if err == nil {
			err = compareWithCurve(t.Context(), in, req, result, curve)
		}
		if err != nil {
			t.Fatalf("seed %d on %s, %+v: %v\n%+v", seed, options.Solver.Name(), req, err, *in)
		}
		kinds[kindOf(result)]++
	}
	for _, kind := range []string{"obstacle", "over budget", "robust", "weak", "weak by proof"} {
		if kinds[kind] < int(count)/100 {
			t.Errorf("too few results of the kind %q: %v", kind, kinds)
		}
	}
}

func kindOf(result *model.Result) string {
	switch {
	case result.Obstacle != nil:
		return "obstacle"
	case result.Shortfall != nil && result.Shortfall.OverBudget:
		return "over budget"
	case result.Shortfall != nil:
		return "over the caps"
	case len(result.WeakPoints) == 0:
		return "robust"
	case result.Certificate.Fewer == nil:
		return "weak"
	default:
		return "weak by proof"
	}
}

func compareWithCurve(
	ctx context.Context, in *model.Instance, req model.Requirement, result *model.Result, curve []float64,
) error {
	weak, cost := brute.WithinBudget(curve, req.Budget.Most)
	if least := curve[len(curve)-1]; math.IsInf(cost, 1) {
		overBudget := result.Shortfall != nil && result.Shortfall.OverBudget
		switch {
		case result.Status != model.Infeasible:
			return fmt.Errorf("%+v, but there is no plan", result.Outcome)
		case overBudget == math.IsInf(least, 1) || overBudget && result.Shortfall.Staffing.Cost != least:
			return fmt.Errorf("the shortfall is %+v, and staffing costs %v", result.Shortfall, least)
		}
		return nil
	}
	found, _ := brute.WeakPoints(in, req, edgesOf(result))
	if result.Status != model.Optimal || result.Cost != cost ||
		len(found) != weak || len(result.WeakPoints) != weak {
		return fmt.Errorf("%+v with %v, but the best is %d weak points at %v",
			result.Outcome, found, weak, cost)
	}
	claim := verify.Claim{Added: edgesOf(result), Certificate: result.Certificate}
	verdict, err := verify.Solution(ctx, in, req, claim)
	if err == nil && !verdict.Optimal {
		err = fmt.Errorf("the certificate proves only %d weak points and %v",
			verdict.ProvedWeakPoints, verdict.ProvedLowerBound)
	}
	return err
}

func TestTradeoffFollowsTheCurve(t *testing.T) {
	needHiGHS(t)
	longCurves := 0
	for seed := range uint64(200) {
		in, req := tinyForBudget(rand.New(rand.NewPCG(seed, 10)))
		curve := brute.Curve(in, req)
		options := rmaopt.TradeoffOptions{Options: rmaopt.Options{Requirement: req, Certificate: true}}
		points, err := rmaopt.Tradeoff(t.Context(), in, options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		isInfinite := func(cost float64) bool { return math.IsInf(cost, 1) }
		steps := slices.DeleteFunc(slices.Compact(slices.Clone(curve)), isInfinite)
		slices.Reverse(steps)
		var costs []float64
		for _, point := range points {
			req.Budget = point.Budget
			if err := compareWithCurve(t.Context(), in, req, point, curve); err != nil {
				t.Fatalf("seed %d, %+v: %v\n%+v", seed, req, err, *in)
			}
			if point.Status != model.Infeasible {
				costs = append(costs, point.Cost)
			}
		}
		if !slices.Equal(costs, steps) {
			t.Fatalf("seed %d: the points cost %v, and the curve steps at %v", seed, costs, steps)
		}
		if len(steps) > 2 {
			longCurves++
		}
	}
	if longCurves < 10 {
		t.Errorf("only %d curves had a point between their ends", longCurves)
	}
}

func TestEachPointOfATradeoffIsTheAnswerForItsBudget(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "spare", 60, 1)
	req := model.Requirement{Fail: model.FailLeft}
	options := rmaopt.TradeoffOptions{Options: rmaopt.Options{Requirement: req}}
	points, err := rmaopt.Tradeoff(t.Context(), in, options)
	if err != nil || len(points) != 10 {
		t.Fatalf("%d points, and %v", len(points), err)
	}
	for _, point := range points {
		req.Budget = point.Budget
		alone := solved(t, in, rmaopt.Options{Requirement: req})
		if point.Status != model.Optimal || point.Cost != alone.Cost ||
			len(point.WeakPoints) != len(alone.WeakPoints) {
			t.Errorf("the point has %+v and %d weak points; alone it has %+v and %d",
				point.Outcome, len(point.WeakPoints), alone.Outcome, len(alone.WeakPoints))
		}
	}
}

func TestTradeoffByLossesEndsAtTheFirstInfeasiblePoint(t *testing.T) {
	needHiGHS(t)
	cutShort := 0
	for seed := range uint64(100) {
		in, req := tinyRoster(seed)
		req.Losses = model.UpTo(3)
		options := rmaopt.TradeoffOptions{Options: rmaopt.Options{Requirement: req}, ByLosses: true}
		points, err := rmaopt.Tradeoff(t.Context(), in, options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var got, want []float64
		for _, point := range points {
			got = append(got, point.Cost)
			if point.Status == model.Infeasible {
				got[len(got)-1] = math.Inf(1)
			}
		}
		for losses := 0; losses <= 3 && !slices.Contains(want, math.Inf(1)); losses++ {
			req.Losses = model.UpTo(losses)
			_, optimum := brute.Solve(in, req)
			want = append(want, optimum)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: the points cost %v, want %v", seed, got, want)
		}
		if len(got) < 4 {
			cutShort++
		}
	}
	if cutShort < 10 || cutShort > 90 {
		t.Errorf("%d of 100 lists ended early", cutShort)
	}
}

func TestARefusalRecommendsOnlyMethodsThatPlan(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "staff", 6, 1)
	for name, call := range map[string]func(rmaopt.Options) error{
		"Solve": func(options rmaopt.Options) error {
			options.Budget = model.Within(100)
			_, err := rmaopt.Solve(t.Context(), in, options)
			return err
		},
		"Tradeoff": func(options rmaopt.Options) error {
			_, err := rmaopt.Tradeoff(t.Context(), in, rmaopt.TradeoffOptions{Options: options})
			return err
		},
	} {
		_, advice, _ := strings.Cut(fmt.Sprint(call(rmaopt.Options{Method: rmaopt.Greedy})), "; choose")
		for _, method := range rmaopt.Methods() {
			err := call(rmaopt.Options{Method: method})
			if strings.Contains(advice, " "+string(method)) != (err == nil) {
				t.Errorf("%s recommends%s, and with %s gives %v", name, advice, method, err)
			}
		}
	}
}

func TestAnInterruptKeepsTheBestPlanWithinTheBudget(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "staff", 200, 1)
	req := model.Requirement{Budget: model.Within(2500)}
	best := solved(t, in, rmaopt.Options{Requirement: req})

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var reported rmaopt.Progress
	stopped, err := rmaopt.Solve(ctx, in, rmaopt.Options{Requirement: req, Progress: func(p rmaopt.Progress) {
		reported = p
		interrupt()
	}})
	if err != nil {
		t.Fatal(err)
	}
	weak := len(stopped.WeakPoints)
	if stopped.Limit != model.LimitInterrupt || stopped.Cost > 2500 || weak != reported.WeakPoints ||
		stopped.WeakPointsBound > len(best.WeakPoints) || weak < len(best.WeakPoints) {
		t.Errorf("%+v with %d weak points and the bound %d, after %+v; the fewest are %d",
			stopped.Outcome, weak, stopped.WeakPointsBound, reported, len(best.WeakPoints))
	}
}

// pigeonholes has seven tasks that need a new edge, and six workers who may get one each. The
// seventh may get many but has no capacity, so that counting the edges proves nothing.
func pigeonholes() *model.Instance {
	in := &model.Instance{Left: brute.Names("u", 7), Right: brute.Names("w", 7)}
	in.Capacity = []int32{2, 2, 2, 2, 2, 2, 0}
	in.MaxNew = []int32{1, 1, 1, 1, 1, 1, 7}
	return in
}

func TestOnlyAProofSaysThatTheCapsLeaveNoPlan(t *testing.T) {
	needHiGHS(t)
	req := model.Requirement{Losses: model.UpTo(0)}
	result := solved(t, pigeonholes(), rmaopt.Options{Requirement: req})
	if result.Status != model.Infeasible || result.Shortfall == nil || result.Shortfall.OverBudget {
		t.Errorf("got %+v", result)
	}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	options := rmaopt.Options{Requirement: req}
	if result, err := rmaopt.Solve(ended, pigeonholes(), options); !errors.Is(err, context.Canceled) {
		t.Errorf("a search that was cut short gave %+v and %v", result, err)
	}
	options.Method = rmaopt.Heuristic
	_, err := rmaopt.Solve(t.Context(), pigeonholes(), options)
	if !errors.Is(err, model.ErrNotApplicable) {
		t.Errorf("the heuristic gave %v", err)
	}
}

func TestThreadsDoNotChangeRostersOrBudgets(t *testing.T) {
	needHiGHS(t)
	capped := generated(t, "staff", 150, 2)
	capped.MaxNew = slices.Repeat([]int32{1}, len(capped.Left))
	for name, c := range map[string]struct {
		in  *model.Instance
		req model.Requirement
	}{
		"shifts":     {generated(t, "shifts", 300, 1), model.Requirement{Fail: model.FailLeft}},
		"two edges":  {generated(t, "staff", 200, 1), model.Requirement{Losses: model.UpTo(2)}},
		"caps":       {capped, model.Requirement{}},
		"the budget": {generated(t, "staff", 120, 1), model.Requirement{Budget: model.Within(1500)}},
	} {
		one := solved(t, c.in, rmaopt.Options{Requirement: c.req, Threads: 1, Certificate: true})
		two := solved(t, c.in, rmaopt.Options{Requirement: c.req, Threads: 2, Certificate: true})
		if one.Cost == 0 || !cmp.Equal(one, two) {
			t.Errorf("%s: one thread gives %+v, and two give %+v", name, one.Outcome, two.Outcome)
		}
	}
}
