// Package branchcut finds the cheapest set of arcs that crosses every cut of a family:
//
//	minimise c·x  subject to  x(δ(S)) ≥ rhs(S) for each cut S,  x ∈ {0, 1}
//
// where δ(S) are the arcs that leave S, or those that enter it, each with a weight that is 1
// unless the cut has a [Rule]. An [Oracle] knows the family.
// The method is branch and cut over warm-started LPs, and step.go has one round of it.
//
// The LP solver only makes suggestions. Each bound is worked out here from its duals, in
// integers and over all arcs (bound.go), and each solution comes from the oracle or has passed
// it. The incumbent is the cheapest solution so far.
package branchcut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// Arcs are the things that can be bought. Entries are appended and never
// changed, so a copy of the struct is a snapshot.
type Arcs struct {
	Tail, Head []int32
	Cost       []int64
}

// Len returns the number of arcs.
func (a *Arcs) Len() int { return len(a.Cost) }

// Add appends an arc and returns its number.
func (a *Arcs) Add(tail, head int32, cost int64) int32 {
	a.Tail = append(a.Tail, tail)
	a.Head = append(a.Head, head)
	a.Cost = append(a.Cost, cost)
	return int32(len(a.Cost) - 1)
}

// Snapshot returns a copy that arcs can be added to while they are added to the original.
func (a *Arcs) Snapshot() Arcs {
	return Arcs{Tail: slices.Clip(a.Tail), Head: slices.Clip(a.Head), Cost: slices.Clip(a.Cost)}
}

// Subset returns some of the arcs, numbered in the order of their list.
func (a *Arcs) Subset(arcs []int32) (subset Arcs) {
	for _, arc := range arcs {
		subset.Add(a.Tail[arc], a.Head[arc], a.Cost[arc])
	}
	return subset
}

// Total returns the cost of the chosen arcs.
func (a *Arcs) Total(chosen []int32) (total int64) {
	for _, arc := range chosen {
		total += a.Cost[arc]
	}
	return total
}

// Cut asks for RHS arcs that leave a set of vertices, or that enter it: x(δ(Set)) ≥ RHS.
type Cut struct {
	Set      []int32
	Entering bool
	// Spans hold further vertices of the set. A problem with unlisted arcs has none.
	Spans []graph.Span
	// RHS is the right-hand side.
	RHS int32
	// Rule weighs the arcs of δ(Set). If it is nil, each counts 1.
	Rule Rule
	// Waivers let a solution off this cut, or off a part of it.
	Waivers []Waiver
	// Losable is nil, or lists three or more vertices outside the set. RHS is then 1, and stays
	// so if any one of them joins the set: an arc to a losable vertex needs a second arc beside
	// it. losable.go has the row.
	Losable []int32
}

// Waiver adds Weight·z to the left-hand side of a cut. The 0/1 variable z is free of cost, and the
// same for all waivers of one name. A name is not that of an arc, which is its tail and its head.
type Waiver struct {
	Name   [2]int32
	Weight int32
}

// Rule gives the arcs that cross a cut their coefficients. Only a limit has negative ones. None is
// much above a thousand, because an LP's tolerances would hide a whole unit behind such an arc.
type Rule interface {
	// Coefficient is that of the arc from tail to head.
	Coefficient(tail, head int32) int32
	// Ceiling is at least the coefficient of each unlisted arc at a vertex of the set.
	Ceiling(v int32) int32
	// Describe adds to a row of a proof what the checker needs to derive the coefficients.
	Describe(row *model.ProofRow)
}

// Oracle knows which sets of arcs are solutions. Calls of Separate may overlap with each other
// and with one call of Improve. Both methods must be deterministic.
type Oracle interface {
	// Separate returns cuts that the point violates. For a point of zeros and
	// ones it returns none only if that is a solution, or if the context ended.
	Separate(ctx context.Context, point Point) ([]Cut, Work)

	// Improve looks for a cheaper solution than the incumbent, which may be nil, guided by the point
	// and with about so much work. It returns any solution within the limits or nil, and the work done.
	Improve(ctx context.Context, point Point, incumbent []int32, budget Work) ([]int32, Work)
}

// Zoned is an oracle whose problem may be divided into zones (zones.go) and regions (regions.go).
type Zoned interface {
	// FreeArcs lists the neighbours that each vertex has without buying anything.
	FreeArcs() graph.Adjacency
}

// Confinable is a zoned oracle whose work can follow the size of a zone.
type Confinable interface {
	// Within returns the oracle of the problem in which the free arcs are there too, and only the
	// priced ones can be bought. Its cuts hold for the whole problem, and no free arc is in them but
	// the crossing ones. It may miss some. Calls may overlap with each other.
	Within(ctx context.Context, arcs Arcs, priced, free []int32) (oracle Oracle, crossing []int32)
}

// Detourer is an oracle that knows what else a solution needs if it has an arc. Its word is taken
// only where no proof is asked for.
type Detourer interface {
	// Detours takes a length of at least 0 for each arc. It returns for each arc a lower bound on the
	// length of the solutions that have it and could not do without it. It may overlap with Improve.
	Detours(lengths []float64) []float64
}

// Work counts steps of about a nanosecond each. Unlike time, it is the same on each run.
type Work int64

// Unlisted describes arcs that have one price and are too many to list.
type Unlisted struct {
	Cost         int64
	Tails, Heads []int32
	// Exists says whether there is such an arc from one of Tails to one of Heads.
	Exists func(tail, head int32) bool
}

// Problem is an instance together with a place to start from.
type Problem struct {
	Vertices int
	// Arcs has no loops and no parallel arcs.
	Arcs     Arcs
	Unlisted *Unlisted
	Oracle   Oracle

	// Limits are rows −x(δ(S)) ≥ −n, which the oracle does not separate. At most MostWaivers of the
	// variables z are 1.
	Limits      []Cut
	MostWaivers int

	// Cutoff, if positive, is a cost from which on solutions are of no interest.
	Cutoff int64
	// Incumbent is any solution, and IncumbentWork what the heuristic took to find it. With a cutoff
	// the incumbent may be nil.
	Incumbent     []int32
	IncumbentWork Work
	// Cuts are the first rows of the LP, and Duals is nil or has a multiplier for each.
	Cuts  []Cut
	Duals []float64
	// Core are the first columns of the LP.
	Core []int32
	// NestsCuts asks for nested cuts (separate.go). There must be no waivers.
	NestsCuts bool
	// SkipsDives gives their share of the work to the oracle's heuristic.
	SkipsDives bool

	// tolerance is what a solution must save to be of interest, beyond 1. Only a zone has one.
	tolerance int64
}

// Options steer a search.
type Options struct {
	// Backend solves the LPs. If it is nil, the search ends with its first bound.
	Backend solver.Backend
	// Gap ends the search when the bound is within this share of the cost.
	Gap float64
	// Budget, if positive, ends the search after about so much work.
	Budget Work
	// Nested says that this search is part of a heuristic, and needs only the quickest one itself.
	Nested bool
	// Parallel allows a second goroutine. It does not change the result.
	Parallel bool
	// Prove asks for [Result.Proof].
	Prove bool
	// KeepLP asks for [Result.Cuts] and [Result.Core].
	KeepLP bool
	// Round, if set, is called after each LP with the cost of the incumbent and the lower bound.
	// It is not called while there is no incumbent.
	Round func(cost, bound int64)
}

// Result is the best that a search found.
type Result struct {
	// Arcs are those of the problem, and after them the unlisted ones and the waivers that were used.
	Arcs Arcs
	// Chosen is nil, and Cost the cutoff, if nothing cheaper was found. Then there is nothing if Bound
	// is the cutoff too.
	Chosen      []int32
	Cost, Bound int64
	Work        Work
	// Cuts and Core are those of the last LP, if the options asked to keep them.
	Cuts []Cut
	Core []int32
	// Proof names vertices where a certificate names groups.
	Proof *model.Proof
}
