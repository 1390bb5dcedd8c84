package verify

import (
	"fmt"

	"github.com/rmaopt/rmaopt/model"
)

// tree follows the branching tree of a proof, which claims that no robust set costs less than claim.
//
// Invariant: a robust set that costs less than the claim agrees with all fixings on the path to some
// open leaf. The proof therefore proves min(claim, the least bound of an open leaf).
type tree struct {
	layout *layout
	claim  int64
	table  *table
	// unlisted is nil if unlisted pairs cannot be bought.
	unlisted *unlistedPairs
	// prices take the place of the costs in the tree of a zone, and are nil in any other.
	prices []int64

	// The free variables are order[:free], and place is the inverse of order.
	// Raising free again undoes the latest fixings.
	order, place []int32
	free         int32
	// ones are the variables that are fixed to 1, and isOne marks them among the fixed.
	ones  []int32
	isOne []bool
}

func newTree(l *layout, p *piece, rows []row, vs *variables, claim int64) *tree {
	price, buyable := p.in.UnlistedCost()
	t := &tree{layout: l, claim: claim, table: newTable(p, rows, buyable)}
	if buyable {
		t.unlisted = &unlistedPairs{
			piece:      p,
			cost:       p.unit.count(price),
			explicit:   vs,
			batchTable: newTable(p, rows, false),
		}
	}
	t.start(vs)
	return t
}

// start frees all of the variables that have something to buy.
func (t *tree) start(vs *variables) {
	n := len(vs.list)
	t.table.use(vs)
	t.order = make([]int32, n)
	t.place = make([]int32, n)
	t.free = int32(n)
	t.ones = nil
	t.isOne = make([]bool, n)
	for j := range t.free {
		t.order[j], t.place[j] = j, j
	}
	for j, v := range vs.list {
		if v.void {
			t.fix(int32(j), false)
		}
	}
}

func (t *tree) cost(j int32) int64 {
	if t.prices != nil {
		return t.prices[j]
	}
	return t.table.list[j].cost
}

func (t *tree) isFree(j int32) bool { return t.place[j] < t.free }

// contradicts says whether a variable is fixed to the other value.
func (t *tree) contradicts(j int32, one bool) bool { return !t.isFree(j) && t.isOne[j] != one }

// fix gives a value to a variable, unless it has one.
func (t *tree) fix(j int32, one bool) {
	if !t.isFree(j) {
		return
	}
	t.free--
	last := t.order[t.free]
	t.moveTo(last, t.place[j])
	t.moveTo(j, t.free)
	t.isOne[j] = one
	if one {
		t.ones = append(t.ones, j)
	}
}

func (t *tree) moveTo(j, place int32) {
	t.order[place] = j
	t.place[j] = place
}

// shrink drops the variables that are 0 for good, once that saves enough.
// It is for the root, where no fixing is ever undone.
func (t *tree) shrink() {
	old := *t
	all := old.table.variables
	kept := int(t.free) + len(t.ones) + len(t.table.named)
	if 4*kept >= 3*len(all.list) {
		return
	}
	vs := newVariables(kept)
	var origin []int32
	for j, v := range all.list {
		if old.isFree(int32(j)) || old.isOne[j] || v.named {
			vs.add(all.pair(j), v)
			origin = append(origin, int32(j))
		}
	}
	t.start(vs)
	for j, before := range origin {
		if !old.isFree(before) {
			t.fix(int32(j), old.isOne[before])
		}
	}
}

// child is a subtree that is still to come.
type child struct {
	// variable is none at the root.
	variable int32
	one      bool
	// free, ones and bound are the state of the parent.
	free  int32
	ones  int
	bound int64
}

// walk returns the bound that the nodes prove.
func (t *tree) walk(nodes []model.ProofNode) (int64, error) {
	proved := t.claim
	next := 0
	stack := []child{{variable: none, free: t.free, ones: len(t.ones)}}
	for len(stack) > 0 {
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		var node model.ProofNode // A missing subtree is a leaf with no steps.
		if next < len(nodes) {
			node = nodes[next]
		}
		bound := t.enter(c)
		bound, err := t.applySteps(node.Steps, bound, next == 0 && t.prices == nil)
		if err != nil {
			return 0, fmt.Errorf("node %d: %w", next, err)
		}
		if bound >= t.claim || node.Branch == nil {
			proved = min(proved, bound)
			next = afterSubtree(nodes, next)
			continue
		}
		j := t.table.named[t.layout.pair(*node.Branch)]
		zero := child{variable: j, free: t.free, ones: len(t.ones), bound: bound}
		one := zero
		one.one = true
		stack = append(stack, one, zero) // The child with 0 comes first.
		next++
	}
	return proved, nil
}

// enter goes back to the parent's fixings, adds the child's, and returns the bound that it starts with.
func (t *tree) enter(c child) int64 {
	t.free = c.free
	t.ones = t.ones[:c.ones]
	if c.variable == none {
		return c.bound
	}
	if t.contradicts(c.variable, c.one) {
		return t.claim
	}
	t.fix(c.variable, c.one)
	return c.bound
}

// applySteps raises the bound of a node by its steps, until that reaches the claim.
func (t *tree) applySteps(steps []model.Multipliers, bound int64, isRoot bool) (int64, error) {
	for _, step := range steps {
		if bound >= t.claim {
			break
		}
		reached, err := t.apply(step)
		if err != nil {
			return 0, err
		}
		bound = max(bound, reached)
		if isRoot && bound < t.claim {
			t.shrink()
		}
	}
	return bound, nil
}

// afterSubtree returns the position that follows the subtree of a node.
func afterSubtree(nodes []model.ProofNode, root int) int {
	for awaited := 1; awaited > 0 && root < len(nodes); root++ {
		awaited--
		if nodes[root].Branch != nil {
			awaited += 2
		}
	}
	return root
}
