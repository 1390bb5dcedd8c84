package results

import (
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/model"
)

// writeObstacle names the shortage. With bought set, it is there although every offer is taken.
func (s *sides) writeObstacle(p *page, o *model.Obstacle, k int, fail model.Failure, bought bool) {
	if o == nil {
		return
	}
	if o.NoSpare {
		lost := s.failNoun(fail)
		p.line("There is no spare %s: the assignment needs all %d, "+
			"so no edge can make up for the loss of one.",
			lost.one, k)
		p.line("It takes one more %s, or a smaller --k.", lost.one)
		return
	}
	needyNoun, ableNoun := s.nouns()
	needyNames, ableNames := s.Left, s.Right
	if !o.NeedyLeft {
		needyNoun, ableNoun = ableNoun, needyNoun
		needyNames, ableNames = ableNames, needyNames
	}
	condition := "As it is"
	switch {
	case o.Loss != nil && bought:
		p.line("The loss of %s cannot be made up for.", s.lossText(*o.Loss))
		condition = "Without it, and with every offer bought"
	case o.Loss != nil:
		condition = "Without " + s.lossText(*o.Loss)
	case bought:
		condition = "Even with every offer bought"
	}
	partners := "cannot be paired with any " + ableNoun.one
	other := "any " + ableNoun.one
	if len(o.Able) > 0 {
		partners = "can be paired with only " + ableNoun.count(len(o.Able))
		other = "any other " + ableNoun.one
	}
	p.line("%s, %s %s, which leaves the assignment %d short:",
		condition, needyNoun.count(len(o.Needy)), partners, o.Missing)
	needy := "  " + needyNoun.many
	these := "one of these " + needyNoun.many
	if len(o.Needy) == 1 {
		needy = "  " + needyNoun.one
		these = s.name(needyNames, o.Needy[0])
	}
	p.line("%s: %s", needy, andList(s.all(needyNames, o.Needy)))
	if len(o.Able) > 0 {
		p.line("  with: %s", andList(s.all(ableNames, o.Able)))
	}
	if len(o.Needy) > 0 {
		help := "A new edge"
		if bought {
			help = "A new offer"
		}
		if o.Loss != nil && o.Loss.Left != model.None && o.Loss.Right != model.None {
			other += ", apart from the lost edge,"
		}
		p.line("%s between %s and %s would help.", help, these, other)
	}
}

type obstacleJSON struct {
	Loss      *jsonfile.Pair `json:"loss,omitempty"`
	NoSpare   bool           `json:"no_spare"`
	NeedySide string         `json:"needy_side"`
	Needy     []string       `json:"needy"`
	Able      []string       `json:"able"`
	Missing   int            `json:"missing"`
}

func (s *sides) obstacleJSON(o *model.Obstacle) *obstacleJSON {
	if o == nil {
		return nil
	}
	side := "left"
	needy := s.Left
	able := s.Right
	if !o.NeedyLeft {
		side = "right"
		needy, able = able, needy
	}
	obstacle := &obstacleJSON{
		NoSpare:   o.NoSpare,
		NeedySide: side,
		Needy:     s.all(needy, o.Needy),
		Able:      s.all(able, o.Able),
		Missing:   o.Missing,
	}
	if o.Loss != nil {
		obstacle.Loss = new(s.lossJSON(*o.Loss))
	}
	return obstacle
}
