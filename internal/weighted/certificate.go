package weighted

import (
	"cmp"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// The pieces share no offer, so their bounds add up. A certificate has one proof for each piece
// with a positive bound, and one list of groups of vertices that all of them refer to.

// EmptyCertificate proves the bound 0.
func (t *Task) EmptyCertificate() *model.Certificate {
	return &model.Certificate{
		K: t.K, Fail: t.Fail, Losses: t.Losses,
		Unit: t.Scale.String(), Groups: []model.Group{}, Proofs: []model.Proof{},
	}
}

// certificate puts the proofs of the parts together, with one list of groups.
func (t *Task) certificate(parts []part) *model.Certificate {
	c := t.EmptyCertificate()
	for _, p := range parts {
		if p.result.Bound > 0 {
			position := addGroups(c, p)
			c.Proofs = append(c.Proofs, position.proof(*p.result.Proof))
		}
	}
	return c
}

// addGroups adds the groups of a part in their order, but for those that are only a hub.
func addGroups(c *model.Certificate, p part) numbering {
	vertices := p.result.GroupOf[:len(p.Left)+len(p.Right)]
	members := graph.Buckets(int(slices.Max(p.result.GroupOf))+1, vertices)
	position := numbering{int32(len(c.Groups))}
	for old := range int32(members.Len()) {
		var g model.Group
		for _, v := range members.Of(old) {
			if int(v) < len(p.Left) {
				g.Left = append(g.Left, p.Left[v])
			} else {
				g.Right = append(g.Right, p.Right[int(v)-len(p.Left)])
			}
		}
		if members.Degree(old) > 0 {
			c.Groups = append(c.Groups, g)
		}
		position = append(position, int32(len(c.Groups)))
	}
	return position
}

// numbering gives each group of a part its position in the certificate, and then the end. A group
// that is left out has the position of the next.
type numbering []int32

func (position numbering) groups(old []int32) (now []int32) {
	for _, group := range old {
		if position[group] < position[group+1] {
			now = append(now, position[group])
		}
	}
	return now
}

func (position numbering) variable(v model.Variable) model.Variable {
	return model.Variable{position[v[0]], position[v[1]]}
}

func (position numbering) variables(old []model.Variable) (now []model.Variable) {
	for _, v := range old {
		now = append(now, position.variable(v))
	}
	return now
}

// mostSpelledOut is the number of groups up to which a proof lists those of its spans. It then
// needs nothing that version 1 lacks.
const mostSpelledOut = 1 << 20

func (position numbering) proof(proof model.Proof) model.Proof {
	spanned := 0
	for _, row := range proof.Rows {
		for _, span := range row.Spans {
			spanned += int(span[1] - span[0])
		}
	}
	for i := range proof.Rows {
		row := &proof.Rows[i]
		if row.Leaving != nil {
			row.Leaving, row.Spans = position.set(row.Leaving, row.Spans, spanned <= mostSpelledOut)
		} else {
			row.Entering, row.Spans = position.set(row.Entering, row.Spans, spanned <= mostSpelledOut)
		}
		if row.MaxNew != nil {
			row.MaxNew = new(position[*row.MaxNew])
		}
		row.LostVertices = position.groups(row.LostVertices)
		row.LostPairs = position.variables(row.LostPairs)
		row.Assumed = position.variables(row.Assumed)
		row.Watched = position.variables(row.Watched)
		row.Capped = position.variables(row.Capped)
	}
	position.tree(proof.Nodes)
	return proof
}

// set returns the groups and spans of a cut. It lists at least one group, which tells the row's kind.
func (position numbering) set(
	old []int32,
	oldSpans [][2]int32,
	spellOut bool,
) (groups []int32, spans [][2]int32) {
	groups = position.groups(old)
	for _, span := range oldSpans {
		from, to := position[span[0]], position[span[1]]
		for ; from < to && (spellOut || len(groups) == 0); from++ {
			groups = append(groups, from)
		}
		if from < to {
			spans = append(spans, [2]int32{from, to})
		}
	}
	slices.SortFunc(spans, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
	return groups, spans
}

func (position numbering) tree(nodes []model.ProofNode) {
	for _, node := range nodes {
		if node.Branch != nil {
			*node.Branch = position.variable(*node.Branch)
		}
		for _, step := range node.Steps {
			for _, zone := range step.Zones {
				for j, v := range zone.Variables {
					zone.Variables[j] = position.variable(v)
				}
				position.tree(zone.Nodes)
			}
		}
	}
}
