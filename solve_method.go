package rmaopt

import (
	"errors"
	"slices"

	"github.com/rmaopt/rmaopt/internal/unitcost"
	"github.com/rmaopt/rmaopt/model"
)

// errForbiddenPair says that the answer of a method which knows no forbidden pairs has one.
var errForbiddenPair = errors.New("the answer has a forbidden pair")

// runMethod runs the method of the options, or says why it does not apply.
func (a *augmentation) runMethod() (attempt[model.Edge], error) {
	switch {
	case a.Method == Flow || a.Method == Summed:
		return a.withPrices(orElse(a.run, a.byModel, a.byHeuristic))
	case a.Method == Cuts:
		return a.withPrices(a.byCuts)
	case a.Method == Auto || a.Method == Heuristic:
		return a.byFastest()
	case !a.isPlain():
		return attempt[model.Edge]{}, notApplicable(
			"%s covers one loss from a matching, with no demands, capacities or scenarios; choose %s",
			a.Method, orList(Auto, Cuts, Flow, Summed, Heuristic))
	case a.Method == FewLeaves:
		return a.withPrices(orElse(a.run, a.byFewLeaves, a.byHeuristic))
	default:
		return a.byCoversAlone()
	}
}

// hasOnePrice says that every missing edge which can be bought costs the same.
func (a *augmentation) hasOnePrice() bool {
	_, buyable := a.in.UnlistedCost()
	return buyable && len(a.in.Offers) == 0
}

// byFastest takes the covers where they apply, and else the branch and cut.
func (a *augmentation) byFastest() (attempt[model.Edge], error) {
	if a.isPlain() && a.hasOnePrice() {
		found, err := a.byPermittedCovers()
		if !errors.Is(err, unitcost.ErrNoClosedForm) && !errors.Is(err, errForbiddenPair) {
			return found, err
		}
	}
	return a.withPrices(a.byCuts)
}

// byCoversAlone runs one of the paper's methods for unit costs.
func (a *augmentation) byCoversAlone() (attempt[model.Edge], error) {
	if !a.hasOnePrice() {
		return attempt[model.Edge]{}, notApplicable(
			"%s needs every missing edge to cost the same, and this instance has prices; choose %s",
			a.Method, orList(Auto, Cuts, Flow, Summed, Heuristic, FewLeaves))
	}
	if len(a.in.Forbidden) > 0 {
		return attempt[model.Edge]{}, notApplicable(
			"%s needs every missing edge to be on offer, and this instance forbids some; choose %s",
			a.Method, orList(Auto, Cuts, Flow, Summed, Heuristic, FewLeaves))
	}
	found, err := a.byCovers()
	if errors.Is(err, unitcost.ErrNoClosedForm) {
		err = notApplicable("%s needs a matching of size %d to start from, and the largest has %d; "+
			"choose %s, or protect the largest",
			a.Method, a.k, a.matching.Size, orList(Auto, Cuts, Flow, Summed, Heuristic))
	}
	return found, err
}

// byPermittedCovers solves as if no pair were forbidden. Forbidding pairs cannot lower the optimum,
// so the bound holds, and an answer that has none of them stands.
func (a *augmentation) byPermittedCovers() (attempt[model.Edge], error) {
	found, err := a.byCovers()
	if err != nil || len(a.in.Forbidden) == 0 {
		return found, err
	}
	forbidden := make(map[model.Edge]bool, len(a.in.Forbidden))
	for _, e := range a.in.Forbidden {
		forbidden[e] = true
	}
	if slices.ContainsFunc(found.chosen, func(e model.Edge) bool { return forbidden[e] }) {
		return found, errForbiddenPair
	}
	return found, nil
}
