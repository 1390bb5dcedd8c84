package weighted

import (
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
			c.Proofs = append(c.Proofs, renumbered(*p.result.Proof, position))
		}
	}
	return c
}

// addGroups returns the position in the certificate of each group of the part.
// A group that is only a hub has none.
func addGroups(c *model.Certificate, p part) map[int32]int32 {
	position := map[int32]int32{}
	for v, group := range p.result.GroupOf[:len(p.Left)+len(p.Right)] {
		if _, known := position[group]; !known {
			position[group] = int32(len(c.Groups))
			c.Groups = append(c.Groups, model.Group{})
		}
		g := &c.Groups[position[group]]
		if v < len(p.Left) {
			g.Left = append(g.Left, p.Left[v])
		} else {
			g.Right = append(g.Right, p.Right[v-len(p.Left)])
		}
	}
	return position
}

func renumbered(proof model.Proof, position map[int32]int32) model.Proof {
	groups := func(old []int32) (now []int32) {
		for _, group := range old {
			if at, known := position[group]; known {
				now = append(now, at)
			}
		}
		return now
	}
	variable := func(v model.Variable) model.Variable { return model.Variable{position[v[0]], position[v[1]]} }
	variables := func(old []model.Variable) (now []model.Variable) {
		for _, v := range old {
			now = append(now, variable(v))
		}
		return now
	}
	for i := range proof.Rows {
		row := &proof.Rows[i]
		row.Leaving = groups(row.Leaving)
		row.Entering = groups(row.Entering)
		if row.MaxNew != nil {
			row.MaxNew = new(position[*row.MaxNew])
		}
		row.LostVertices = groups(row.LostVertices)
		row.LostPairs = variables(row.LostPairs)
		row.Assumed = variables(row.Assumed)
		row.Watched = variables(row.Watched)
		row.Capped = variables(row.Capped)
	}
	for _, node := range proof.Nodes {
		if node.Branch != nil {
			*node.Branch = variable(*node.Branch)
		}
	}
	return proof
}
