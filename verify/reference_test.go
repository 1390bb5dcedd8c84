package verify

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// reference follows docs/certificates.md word for word, with every variable
// and coefficient written out. It is for well-formed proofs with small numbers.
type reference struct {
	in    *model.Instance
	req   model.Requirement
	fail  model.Failure
	proof model.Proof
	// node is the group of each vertex of the piece. Vertices in no group have negative ones.
	node  [2]map[int32]int32
	k     int
	edges []model.Edge

	cost     map[model.Variable]int64
	safe     map[model.Variable]bool
	explicit map[model.Variable]bool
	rows     []referenceRow
	next     int
	// unsure says that a step had a negative bound, at which the checker may give up on it.
	unsure bool
}

type referenceRow struct {
	coefficient map[model.Variable]int64
	rhs         int64
}

// referencePieces returns the pairs that are not ignored, and a piece number for each vertex.
func referencePieces(
	in *model.Instance, req model.Requirement, k int,
) (kept []model.Edge, piece [2][]int32, split bool) {
	all := slices.Concat(in.Edges, offeredEdges(in))
	piece = [2][]int32{make([]int32, len(in.Left)), make([]int32, len(in.Right))}
	if _, buyable := in.UnlistedCost(); buyable || !in.IsPlain(req) || brute.Largest(in, all) != k {
		return all, piece, false
	}
	for _, s := range bothSides {
		for v := range piece[s] {
			piece[s][v] = int32(s.vertex(int32(v)))
		}
	}
	for _, e := range all {
		if brute.Largest(in, withoutEnds(all, e)) == k-1 {
			kept = append(kept, e)
		}
	}
	for range kept {
		for _, e := range kept {
			least := min(piece[left][e.Left], piece[right][e.Right])
			piece[left][e.Left], piece[right][e.Right] = least, least
		}
	}
	return kept, piece, true
}

// withoutEnds returns the edges that share no vertex with e.
func withoutEnds(edges []model.Edge, e model.Edge) []model.Edge {
	rest := without(edges, model.Loss{Left: e.Left, Right: none})
	return without(rest, model.Loss{Left: none, Right: e.Right})
}

func newReference(
	in *model.Instance, req model.Requirement, c *model.Certificate, proof model.Proof,
	units func(float64) int64,
) *reference {
	r := &reference{
		in: in, req: req, fail: c.Fail, proof: proof, k: c.K,
		node:     [2]map[int32]int32{{}, {}},
		cost:     map[model.Variable]int64{},
		safe:     map[model.Variable]bool{},
		explicit: map[model.Variable]bool{},
	}
	kept, piece, split := referencePieces(in, req, c.K)
	first := slices.Concat(proof.Rows[0].Leaving, proof.Rows[0].Entering)[0]
	home := none
	for s, names := range [2][]string{in.Left, in.Right} {
		for v, name := range names {
			g := int32(slices.IndexFunc(c.Groups, func(g model.Group) bool {
				return slices.Contains([2][]string{g.Left, g.Right}[s], name)
			}))
			if g == first {
				home = piece[s][v]
			} else if g < 0 {
				g = -1 - int32(side(s).vertex(int32(v)))
			}
			r.node[s][int32(v)] = g
		}
	}
	for _, s := range bothSides {
		for v, p := range piece[s] {
			if p != home {
				delete(r.node[s], int32(v))
			}
		}
	}
	kept = slices.DeleteFunc(kept, func(e model.Edge) bool { return piece[left][e.Left] != home })
	if split {
		r.k = brute.Largest(in, kept)
	}
	r.edges = slices.DeleteFunc(slices.Clone(in.Edges), func(e model.Edge) bool {
		return !slices.Contains(kept, e)
	})
	for i, o := range brute.Offers(in) {
		v := model.Variable{r.node[left][o.Left], r.node[right][o.Right]}
		if v[0] == v[1] || split && !slices.Contains(kept, o.Edge) {
			continue
		}
		if old, ok := r.cost[v]; !ok || units(o.Cost) < old {
			r.cost[v] = units(o.Cost)
		}
		r.safe[v] = slices.Contains(in.SafeEdges, o.Edge)
		r.explicit[v] = r.explicit[v] || i < len(in.Offers)
	}
	for _, node := range proof.Nodes {
		if node.Branch != nil {
			r.explicit[*node.Branch] = true
		}
	}
	for _, w := range proof.Rows {
		for _, v := range w.Capped {
			r.explicit[v] = true
		}
		if len(w.Sum) > 0 {
			r.rows = append(r.rows, r.sum(w))
		} else {
			r.rows = append(r.rows, r.cut(w))
		}
	}
	return r
}

func (r *reference) cut(w model.ProofRow) referenceRow {
	inX := func(g int32) bool {
		return slices.Contains(w.Leaving, g) || len(w.Leaving) == 0 && !slices.Contains(w.Entering, g)
	}
	if !r.in.IsPlain(r.req) || hasRosterField(&w) {
		return r.rosterCut(w, inX)
	}
	d := int64(r.k)
	losable := int64(0)
	coarse := false
	for _, s := range bothSides {
		seen := map[int32]bool{}
		for v, g := range r.node[s] {
			coarse = coarse || seen[g]
			seen[g] = true
			if inX(g) == (s == right) {
				d--
				if s == failingSide(r.fail) && !safeVertices(r.in, s)[v] {
					losable = 1
				}
			}
		}
	}
	var e, s int64
	for _, edge := range r.edges {
		if inX(r.node[left][edge.Left]) && !inX(r.node[right][edge.Right]) {
			e++
			if slices.Contains(r.in.SafeEdges, edge) {
				s++
			}
		}
	}
	plain := int64(1)
	safe := int64(1)
	rhs := int64(0)
	switch {
	case r.fail != model.FailEdge:
		rhs = d + losable - e
	case d-s <= 0:
	case e > s:
		rhs = d + 1 - e
	case !slices.ContainsFunc(r.in.Offers,
		func(o model.Offer) bool { return slices.Contains(r.in.SafeEdges, o.Edge) }):
		rhs = d - s + 1
	default:
		plain = d - s
		safe = d - s + 1
		rhs = (d - s) * (d - s + 1)
	}
	if rhs <= 0 {
		return referenceRow{}
	}
	if coarse {
		plain, safe, rhs = 1, 1, 1
	}
	row := referenceRow{map[model.Variable]int64{}, rhs}
	for v := range r.cost {
		if inX(v[0]) && !inX(v[1]) {
			row.coefficient[v] = plain
			if r.safe[v] {
				row.coefficient[v] = safe
			}
		}
	}
	return row
}

func (r *reference) sum(w model.ProofRow) referenceRow {
	row := referenceRow{map[model.Variable]int64{}, -int64(len(w.Capped))}
	for _, i := range w.Sum {
		row.rhs += r.rows[i].rhs
		for v, a := range r.rows[i].coefficient {
			row.coefficient[v] += a
		}
	}
	for _, v := range w.Capped {
		row.coefficient[v]--
	}
	for v, a := range row.coefficient {
		row.coefficient[v] = int64(math.Ceil(float64(a) / 2))
	}
	row.rhs = int64(math.Ceil(float64(row.rhs) / 2))
	return row
}

// evaluate returns the unrounded bound of a step and the reduced costs.
func (r *reference) evaluate(
	step model.Multipliers, fixed map[model.Variable]int,
) (float64, map[model.Variable]float64) {
	bound := 0.0
	reduced := map[model.Variable]float64{}
	for v, cost := range r.cost {
		reduced[v] = float64(cost)
	}
	for i, number := range step.Rows {
		y := math.Ldexp(float64(step.Values[i]), -step.Shift)
		bound += y * float64(r.rows[number].rhs)
		for v := range r.cost {
			reduced[v] -= y * float64(r.rows[number].coefficient[v])
		}
	}
	for v, cost := range reduced {
		if value, ok := fixed[v]; ok {
			bound += float64(value) * cost
		} else {
			bound += min(0, cost)
		}
	}
	return bound, reduced
}

// subtree returns the bound of the next subtree.
func (r *reference) subtree(inherited map[model.Variable]int, bound int64) int64 {
	if r.next == len(r.proof.Nodes) {
		return min(bound, r.proof.Bound)
	}
	node := r.proof.Nodes[r.next]
	fixed := map[model.Variable]int{}
	r.next++
	for v, value := range inherited {
		fixed[v] = value
	}
	for _, step := range node.Steps {
		value, reduced := r.evaluate(step, fixed)
		_, buyable := r.in.UnlistedCost()
		r.unsure = r.unsure || buyable && value < 0
		bound = max(bound, int64(math.Ceil(value)))
		for v, cost := range reduced {
			if _, ok := fixed[v]; !ok && r.explicit[v] && value+math.Abs(cost) > float64(r.proof.Bound-1) {
				fixed[v] = 0
				if cost < 0 {
					fixed[v] = 1
				}
			}
		}
	}
	if node.Branch == nil {
		return min(bound, r.proof.Bound)
	}
	v, least := *node.Branch, r.proof.Bound
	earlier, isFixed := fixed[v]
	_, buyable := r.cost[v]
	for value := range 2 {
		start := bound
		fixed[v] = value
		if (isFixed || !buyable) && earlier != value {
			start = r.proof.Bound
		}
		least = min(least, r.subtree(fixed, start))
	}
	return least
}
