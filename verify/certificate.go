package verify

import (
	"fmt"
	"math/big"

	"github.com/rmaopt/rmaopt/model"
)

// provedBound checks a certificate for a requirement that has no budget.
//
// The goals are the k of each scenario. The matching is one of the edges and some of the offers.
// It is needed only in a plain case, and may be nil in any other.
func provedBound(
	b *budget, in *model.Instance, req model.Requirement, goals []int, m *matching, c *model.Certificate,
) (costBound, error) {
	if c.WeakPoints != nil || c.Fewer != nil {
		return costBound{}, rejectf("the certificate counts weak points, but is not for a plan with a budget")
	}
	return newSetting(b, in, req, goals).prove(m, c)
}

func newSetting(b *budget, in *model.Instance, req model.Requirement, goals []int) *setting {
	return &setting{
		in: in, fail: req.Fail, losses: req.Losses, goals: goals, plain: in.IsPlain(req), budget: b,
	}
}

// prove checks a certificate by the rules of docs/certificates.md, and returns
//
//	Σ over the pieces of (the best bound that a proof gives for the piece).
func (s *setting) prove(m *matching, c *model.Certificate) (costBound, error) {
	l, err := s.layOut(m, c)
	if err != nil {
		return costBound{}, err
	}
	total := new(big.Int)
	for i := range c.Proofs {
		gain, err := l.check(&c.Proofs[i])
		if err != nil {
			return costBound{}, fmt.Errorf("proof %d: %w", i, err)
		}
		total.Add(total, big.NewInt(gain))
	}
	return costBound{total, s.unit}, nil
}

// layOut checks all of a certificate but its proofs, and sets the unit.
// It returns no layout if there are none.
func (s *setting) layOut(m *matching, c *model.Certificate) (*layout, error) {
	if err := s.checkRequirement(c); err != nil {
		return nil, err
	}
	unit, err := parseUnit(c.Unit)
	if err != nil {
		return nil, err
	}
	s.unit = unit
	if err := checkGroupSizes(c.Groups, s.plain); err != nil {
		return nil, err
	}
	groupOf, err := assignGroups(s.budget, s.in, c.Groups)
	if err != nil || len(c.Proofs) == 0 {
		return nil, err
	}
	parts := onePiece(s.in, c.K)
	if s.plain {
		if err := parts.split(s.budget.ctx, s.in, m); err != nil {
			return nil, err
		}
	}
	return newLayout(s, parts, groupOf, len(c.Groups))
}

// checkRequirement rejects a certificate that is for another requirement.
func (s *setting) checkRequirement(c *model.Certificate) error {
	k := 0
	for _, goal := range s.goals {
		k += goal
	}
	switch {
	case c.K != k || c.Fail != s.fail:
		return rejectf("the certificate is for k = %d and %v failures, not for k = %d and %v failures",
			c.K, c.Fail, k, s.fail)
	case c.Losses != s.losses:
		return rejectf("the number of losses at once is %d in the certificate, and %d in the requirement",
			c.Losses.Count(), s.losses.Count())
	default:
		return nil
	}
}

// check returns how far the proof lifts the bound of its piece.
func (l *layout) check(proof *model.Proof) (gain int64, err error) {
	p, named, err := l.checkForm(proof)
	if err != nil || p == nil || len(proof.Rows) == 0 {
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
