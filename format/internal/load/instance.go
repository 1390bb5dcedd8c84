// Package load puts a problem or a solution together from its main file and its side tables.
package load

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/sidetable"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// Instance does the work of format.ReadInstance.
func Instance(
	ctx context.Context, r io.Reader, name string, options reading.Options,
) (*model.Instance, *reading.Summary, error) {
	main := reading.New(ctx, name, options, reading.ForInstance)
	if options.Costs != nil {
		// --cost-column then names a column of that file.
		main.Options.CostColumn = ""
	}
	defaultCost, err := defaultCostOption(main)
	if err != nil {
		return nil, nil, err
	}
	if err := dispatch.Read(main, r); err != nil {
		return nil, nil, err
	}
	if options.Costs != nil {
		if err := sidetable.AddCosts(main, options.Costs, options.CostColumn); err != nil {
			return nil, nil, err
		}
	}
	if defaultCost != nil {
		main.DefaultCost = defaultCost
	}
	in, err := main.Instance()
	if err != nil {
		return nil, nil, err
	}
	if options.Safe != nil {
		if err := sidetable.AddSafe(main, in, options.Safe); err != nil {
			return nil, nil, err
		}
	}
	if err := sidetable.AddRoster(main, in); err != nil {
		return nil, nil, err
	}
	sortSets(in)

	summary := main.Summarize()
	summary.Left = len(in.Left)
	summary.Right = len(in.Right)
	summary.Edges = len(in.Edges)
	summary.Offers = len(in.Offers)
	return in, summary, nil
}

// defaultCostOption reads --default-cost. It returns nil if there is none.
func defaultCostOption(r *reading.State) (*float64, error) {
	text := strings.TrimSpace(r.Options.DefaultCost)
	if text == "" {
		return nil, nil
	}
	prices := amount.Reader{Decimal: r.Options.DecimalMark(), Settle: amount.PointIfPossible}
	cost, err := priceOrInfinity(text, prices)
	if err != nil {
		return nil, r.Errorf(0, "--default-cost %s %v", input.Quote(text), err)
	}
	return &cost, nil
}

// Budget does the work of format.ParseBudget.
func Budget(text string, options reading.Options) (model.Budget, error) {
	text = strings.TrimSpace(text)
	// Nothing settles 1.500, which many planners write for a thousand times 1.5.
	most, err := priceOrInfinity(text, amount.Reader{Decimal: options.DecimalMark()})
	switch {
	case errors.Is(err, amount.ErrTwoWays):
		return model.Budget{}, writing.Invalidf("--budget %s %v; leave out the thousands separator, "+
			"or settle it with --decimal point or --decimal comma", input.Quote(text), err)
	case errors.Is(err, amount.ErrNoNumber):
		return model.Budget{}, writing.Invalidf("--budget %s %v; give an amount such as 1200.50, or inf",
			input.Quote(text), err)
	case err != nil:
		return model.Budget{}, writing.Invalidf("--budget %s %v", input.Quote(text), err)
	}
	return model.Within(most), nil
}

// priceOrInfinity reads the value of a flag.
func priceOrInfinity(text string, prices amount.Reader) (float64, error) {
	if amount.IsInfinite(text) {
		return math.Inf(1), nil
	}
	return prices.Read(text)
}

// sortSets puts the lists that are sets in order, and drops their repeats.
func sortSets(in *model.Instance) {
	in.SafeLeft = sortedSet(in.SafeLeft)
	in.SafeRight = sortedSet(in.SafeRight)
	in.SafeEdges = sortedPairs(in.SafeEdges)
	in.Forbidden = sortedPairs(in.Forbidden)
	for i := range in.Scenarios {
		s := &in.Scenarios[i]
		s.AbsentLeft = sortedSet(s.AbsentLeft)
		s.AbsentRight = sortedSet(s.AbsentRight)
		s.LostPairs = sortedPairs(s.LostPairs)
	}
}

func sortedPairs(pairs []model.Edge) []model.Edge {
	slices.SortFunc(pairs, compareEdges)
	return slices.Compact(pairs)
}

func sortedSet(vertices []int32) []int32 {
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

func compareEdges(a, b model.Edge) int {
	if a.Left != b.Left {
		return int(a.Left - b.Left)
	}
	return int(a.Right - b.Right)
}
