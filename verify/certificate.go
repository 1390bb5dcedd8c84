package verify

import (
	"fmt"
	"math/big"

	"github.com/rmaopt/rmaopt/model"
)

// provedBound checks a certificate by the rules of docs/certificates.md, and returns
//
//	unit · Σ over the pieces of (the best bound that a proof gives for the piece).
//
// The goals are the k of each scenario. The matching is a largest one of the edges and some of
// the offers. It is needed only in a plain case, and may be nil in any other.
func provedBound(
	b *budget, in *model.Instance, req model.Requirement, goals []int, m *matching, c *model.Certificate,
) (*big.Rat, error) {
	l, err := layOut(b, in, req, goals, m, c)
	if l == nil || err != nil {
		return new(big.Rat), err
	}
	total := new(big.Int)
	for i := range c.Proofs {
		gain, err := l.check(&c.Proofs[i])
		if err != nil {
			return nil, fmt.Errorf("proof %d: %w", i, err)
		}
		total.Add(total, big.NewInt(gain))
	}
	return new(big.Rat).Mul(new(big.Rat).SetInt(total), l.unit.size), nil
}

// layOut checks all of a certificate but its proofs. It returns no layout if there are none.
func layOut(
	b *budget, in *model.Instance, req model.Requirement, goals []int, m *matching, c *model.Certificate,
) (*layout, error) {
	if err := checkRequirement(c, req, goals); err != nil {
		return nil, err
	}
	unit, err := parseUnit(c.Unit)
	if err != nil {
		return nil, err
	}
	plain := in.IsPlain(req)
	if err := checkGroupSizes(c.Groups, plain); err != nil {
		return nil, err
	}
	groupOf, err := assignGroups(b, in, c.Groups)
	if err != nil || len(c.Proofs) == 0 {
		return nil, err
	}
	parts := onePiece(in, c.K)
	if plain {
		if err := parts.split(b.ctx, in, m); err != nil {
			return nil, err
		}
	}
	common := &setting{
		in: in, fail: req.Fail, losses: req.Losses.Count(), goals: goals, plain: plain, unit: unit, budget: b,
	}
	return newLayout(common, parts, groupOf, len(c.Groups))
}

// checkRequirement rejects a certificate that is for another requirement.
func checkRequirement(c *model.Certificate, req model.Requirement, goals []int) error {
	k := 0
	for _, goal := range goals {
		k += goal
	}
	switch {
	case c.K != k || c.Fail != req.Fail:
		return rejectf("the certificate is for k = %d and %v failures, not for k = %d and %v failures",
			c.K, c.Fail, k, req.Fail)
	case c.Losses != req.Losses:
		return rejectf("the number of losses at once is %d in the certificate, and %d in the requirement",
			c.Losses.Count(), req.Losses.Count())
	default:
		return nil
	}
}

// check returns how far the proof lifts the bound of its piece.
func (l *layout) check(proof *model.Proof) (gain int64, err error) {
	p, named, err := l.checkForm(proof)
	if err != nil || len(proof.Rows) == 0 {
		return 0, err
	}
	rows, err := l.readRows(p, proof.Rows)
	if err != nil {
		return 0, err
	}
	if err := l.budget.spend(len(p.members) + len(p.offers)); err != nil {
		return 0, err
	}
	t := newTree(l, p, rows, p.variables(named), proof.Bound)
	bound, err := t.walk(proof.Nodes)
	gain = max(0, bound-p.proved)
	p.proved += gain
	return gain, err
}

func checkGroupSizes(groups []model.Group, plain bool) error {
	for g, group := range groups {
		size := len(group.Left) + len(group.Right)
		switch {
		case size == 0:
			return rejectf("group %d is empty", g)
		case size > 1 && !plain:
			return rejectf("group %d has %d vertices; for a roster each group is one vertex", g, size)
		}
	}
	return nil
}

// assignGroups returns the group of each vertex, or none.
func assignGroups(b *budget, in *model.Instance, groups []model.Group) (groupOf [2][]int32, err error) {
	for s, vertices := range [2][]string{in.Left, in.Right} {
		var names []string
		var owner []int32
		for g, group := range groups {
			for _, name := range [2][]string{group.Left, group.Right}[s] {
				names = append(names, name)
				owner = append(owner, int32(g))
			}
		}
		groupOf[s], err = assignNames(b, vertices, names, owner)
		if err != nil {
			return groupOf, err
		}
	}
	return groupOf, nil
}

// assignNames returns the group of each vertex of one side, given that names[i] is in group owner[i].
func assignNames(b *budget, vertices, names []string, owner []int32) ([]int32, error) {
	position := make(map[string]int32, len(names))
	for i, name := range names {
		position[name] = int32(i)
		if repeated := len(position) <= i; repeated {
			return nil, rejectf("the groups of the certificate name %.80q twice", name)
		}
		if err := b.spend(1); err != nil {
			return nil, err
		}
	}
	groupOf, found := filled(len(vertices), none), make([]bool, len(names))
	for v, name := range vertices {
		if i, ok := position[name]; ok {
			groupOf[v], found[i] = owner[i], true
		}
		if err := b.spend(1); err != nil {
			return nil, err
		}
	}
	for i, name := range names {
		if !found[i] {
			return nil, rejectf("group %d names %.80q, which is not a vertex of that side", owner[i], name)
		}
	}
	return groupOf, nil
}
