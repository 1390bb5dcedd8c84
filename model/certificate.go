package model

// Certificate proves that no robust set of edges costs less than some bound.
// The rules by which it is checked are in docs/certificates.md.
type Certificate struct {
	// K, Fail and Losses are the requirement that the proof is for. K is summed over the scenarios.
	K      int     `json:"k"`
	Fail   Failure `json:"fail"`
	Losses Losses  `json:"losses,omitzero"`

	// WeakPoints is set for a budget. The bound then holds for each set of edges that
	// reaches k and leaves at most so many weak points.
	WeakPoints *int `json:"weak_points,omitempty"`
	// Fewer may be set for a budget. Its bound is above the budget, so each plan
	// within the budget has more than its WeakPoints.
	Fewer *Certificate `json:"fewer,omitempty"`

	// Unit is a positive decimal. The proof counts each price in whole units, rounded down.
	Unit string `json:"unit"`

	// Groups are disjoint sets of vertices that no cut divides.
	Groups []Group `json:"groups"`

	// Proofs has one entry for each independent piece of the instance.
	Proofs []Proof `json:"proofs"`
}

// Group is a set of vertices, by name.
type Group struct {
	Left  []string `json:"left,omitempty"`
	Right []string `json:"right,omitempty"`
}

// Variable is 1 if some edge is bought from a left vertex of the first group
// to a right vertex of the second, and 0 otherwise.
//
// A proof that allows weak points also has a variable for each loss, which is 1 if that is
// a weak point: a vertex's group twice, or an edge's right and then its left group.
type Variable [2]int32

// Proof bounds the cost of one piece of an instance.
type Proof struct {
	// Bound is the claim, in units.
	Bound int64 `json:"bound"`

	Rows []ProofRow `json:"rows"`

	// Nodes is the branching tree in preorder: after a node that branches come
	// the subtree in which its variable is 0 and then the one in which it is 1.
	Nodes []ProofNode `json:"nodes"`
}

// ProofRow is an inequality that every robust set obeys. It has one of
// Leaving, Entering, Sum, MaxNew and WeakPoints. The checker works out the coefficients.
type ProofRow struct {
	// Leaving stands for the edges from a left vertex in these groups to a right vertex outside.
	Leaving []int32 `json:"leaving,omitempty"`
	// Entering stands for the edges from a left vertex outside these groups to a right
	// vertex inside.
	Entering []int32 `json:"entering,omitempty"`
	// Spans add to Leaving or Entering the groups from the first number up to, but not including, the second.
	Spans [][2]int32 `json:"spans,omitempty"`

	// Scenario is the one in which a cut is taken, after the loss of LostPairs or
	// of LostVertices, which are groups of one vertex.
	Scenario     int        `json:"scenario,omitempty"`
	LostPairs    []Variable `json:"lost_pairs,omitempty"`
	LostVertices []int32    `json:"lost_vertices,omitempty"`
	// Assumed pairs count as if they existed.
	Assumed []Variable `json:"assumed,omitempty"`
	// Further losses fall on whichever edges are bought across the cut.
	Further int32 `json:"further,omitempty"`
	// Divisor is the amount in which the cut counts what edges carry, and Scale
	// multiplies the row before it is rounded. For both, 0 stands for 1.
	Divisor int32 `json:"divisor,omitempty"`
	Scale   int32 `json:"scale,omitempty"`

	// Watched are the variables of losses. A cut with them names no loss, and asks for one
	// edge more unless all that are bought across it are weak points or are not watched.
	Watched []Variable `json:"watched,omitempty"`

	// Tight says that the row is not a cut. It asks that the vertices of Leaving or Entering
	// which have no edge to spare are served by Watched weak points, or by vertices that are not watched.
	Tight bool `json:"tight,omitempty"`

	// MaxNew is the group of a left vertex. The row keeps its edges to [Instance.MaxNew].
	MaxNew *int32 `json:"max_new,omitempty"`
	// WeakPoints says that the row keeps the weak points to [Certificate.WeakPoints].
	WeakPoints bool `json:"weak_points,omitempty"`

	// Sum lists earlier rows. The row is their sum, less the upper bound of
	// each variable in Capped, halved and rounded up.
	Sum    []int32    `json:"sum,omitempty"`
	Capped []Variable `json:"capped,omitempty"`
}

// ProofNode is a node of the branching tree.
type ProofNode struct {
	// Steps are applied in order. Each gives a bound for the node and fixes
	// the variables whose other value would reach the claim.
	Steps []Multipliers `json:"steps,omitempty"`
	// Branch is nil at a leaf.
	Branch *Variable `json:"branch,omitempty"`
}

// Multipliers gives row Rows[i] the weight Values[i] / 2^Shift.
type Multipliers struct {
	Shift  int     `json:"shift"`
	Rows   []int32 `json:"rows"`
	Values []int64 `json:"values"`
	// Zones are further rows, each with the weight 1 / 2^Shift.
	Zones []Zone `json:"zones,omitempty"`
}

// Zone is the row Σ Prices[i]·Variables[i] ≥ Bound, with a tree that proves it: the tree of a proof
// in which these variables have these prices, and all others cost nothing.
type Zone struct {
	Variables []Variable  `json:"variables"`
	Prices    []int64     `json:"prices"`
	Bound     int64       `json:"bound"`
	Nodes     []ProofNode `json:"nodes"`
}
