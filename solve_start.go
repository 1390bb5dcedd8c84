package rmaopt

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
)

// startName is the method of an answer that the caller gave as the start.
const startName = "start"

// orStart takes the caller's start unless the method has something else that costs no more.
// The method's name then follows the start's if it has proved a bound.
func (a *augmentation) orStart(found attempt[model.Edge]) attempt[model.Edge] {
	if a.Start == nil {
		return found
	}
	if !price.Less(a.prices(a.Start), a.prices(found.chosen)) && !sameEdges(a.Start, found.chosen) {
		return found
	}
	found.chosen = a.Start
	if found.bound > 0 {
		found.method = startName + "+" + found.method
	} else {
		found.method = startName
	}
	return found
}

// sameEdges compares two lists without repeats as sets.
func sameEdges(a, b []model.Edge) bool {
	if len(a) != len(b) {
		return false
	}
	inA := make(map[model.Edge]bool, len(a))
	for _, e := range a {
		inA[e] = true
	}
	return !slices.ContainsFunc(b, func(e model.Edge) bool { return !inA[e] })
}
