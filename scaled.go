package rmaopt

import (
	"iter"
	"math"

	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// scaledMethod solves with prices in whole units. Start is nil or an answer.
type scaledMethod[T any] func(scale price.Scale, start []T) (attempt[T], error)

// withFinestScale solves in a unit that fits all prices. If that unit rounds
// them, no price above the cost of the answer matters, so it solves once more in
// a unit that fits the rest. Paid lists the prices of an answer.
func withFinestScale[T any](
	r *run, prices iter.Seq[float64], terms int, paid func([]T) []float64, solve scaledMethod[T],
) (attempt[T], error) {
	outcomeOf := func(a attempt[T]) model.Outcome { return a.scale.Outcome(paid(a.chosen), a.bound) }
	incumbent, err := solve(price.Fit(prices, math.Inf(1), terms), nil)
	for err == nil && !incumbent.none && !incumbent.scale.Exact && r.search.Err() == nil {
		outcome := outcomeOf(incumbent)
		finer := price.Fit(prices, outcome.Cost, terms)
		isFiner := finer.Exact || finer.Price(1) < incumbent.scale.Price(1)
		if outcome.Gap() <= r.Gap || !isFiner {
			break
		}
		next, err := solve(finer, incumbent.chosen)
		if r.cutShort(err) {
			break
		}
		if err != nil {
			return next, err
		}
		// A pass that stops early may have only the better answer, or only the better bound.
		if price.Less(paid(incumbent.chosen), paid(next.chosen)) {
			next.chosen = incumbent.chosen
			next.method = incumbent.method
		}
		if r.search.Err() != nil && outcomeOf(next).LowerBound < outcome.LowerBound {
			incumbent.chosen = next.chosen
			incumbent.method = next.method
			break
		}
		incumbent = next
	}
	return incumbent, err
}

// orElse gives the answer of the fallback if the limit leaves the method with none.
func orElse[T any](r *run, method, fallback scaledMethod[T]) scaledMethod[T] {
	return func(scale price.Scale, start []T) (attempt[T], error) {
		found, err := method(scale, start)
		if r.cutShort(err) {
			return fallback(scale, start)
		}
		return found, err
	}
}
