package results

import (
	"cmp"
	"fmt"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// sides puts the parts of an instance in the user's words.
type sides struct {
	*model.Instance
	lookup
	// unlabelled are the words for sides that have no label, if the file suggests any.
	unlabelled [2]string
}

func (s *sides) left(u int32) string { return s.name(s.Left, u) }

func (s *sides) right(w int32) string { return s.name(s.Right, w) }

func (s *sides) nouns() (left, right noun) {
	left = nounOf(cmp.Or(s.LeftLabel, s.unlabelled[0]), "left")
	right = nounOf(cmp.Or(s.RightLabel, s.unlabelled[1]), "right")
	return left, right
}

func (s *sides) headers() []string {
	return []string{
		cmp.Or(s.LeftLabel, s.unlabelled[0], "left"), cmp.Or(s.RightLabel, s.unlabelled[1], "right"),
	}
}

// writeRead says what the instance holds.
func (s *sides) writeRead(p *page) {
	left, right := s.nouns()
	p.read(left.count(len(s.Left)), right.count(len(s.Right)),
		vocab.CountOf(len(s.Edges), "existing edge", "existing edges"),
		vocab.CountOf(len(s.Offers), "offer", "offers"))
	if cost, buyable := s.UnlistedCost(); buyable && len(s.Offers) == 0 {
		p.line("Every missing edge costs %s.", amount.Format(cost))
	} else if buyable {
		p.line("Every other missing edge costs %s.", amount.Format(cost))
	}
	var safe []string
	nouns := []noun{{"edge", "edges"}, left, right}
	for i, count := range []int{len(s.SafeEdges), len(s.SafeLeft), len(s.SafeRight)} {
		if count > 0 {
			safe = append(safe, nouns[i].count(count))
		}
	}
	if safe != nil {
		p.line("Marked safe: %s.", andList(safe))
	}
}

// failNoun returns the word for what can be lost.
func (s *sides) failNoun(fail model.Failure) noun {
	left, right := s.nouns()
	switch fail {
	case model.FailLeft:
		return left
	case model.FailRight:
		return right
	}
	return noun{"edge", "edges"}
}

// goal puts the requirement into words.
func (s *sides) goal(k int, fail model.Failure) string {
	return fmt.Sprintf("an assignment of %s survives the loss of any one %s",
		vocab.CountOf(k, "pair", "pairs"), s.failNoun(fail).one)
}

// writeShortfall says so if the largest assignment is below k before any loss.
func (s *sides) writeShortfall(p *page, k, largest int) {
	if largest < k {
		p.line("There is no full assignment to begin with: the largest has %d of %s. "+
			"--k max protects today's instead.",
			largest, vocab.CountOf(k, "pair", "pairs"))
	}
}

func (s *sides) edgeText(e model.Edge) string { return s.left(e.Left) + " - " + s.right(e.Right) }

func (s *sides) lossText(loss model.Loss) string {
	switch {
	case loss.Right == model.None:
		return s.left(loss.Left)
	case loss.Left == model.None:
		return s.right(loss.Right)
	}
	return s.edgeText(model.Edge(loss))
}

func (s *sides) edgeJSON(e model.Edge) jsonfile.Pair {
	return jsonfile.Pair{Left: s.left(e.Left), Right: s.right(e.Right)}
}

func (s *sides) offerJSON(offer model.Offer) jsonfile.Pair {
	pair := s.edgeJSON(offer.Edge)
	pair.Cost = new(jsonfile.Number(offer.Cost))
	return pair
}

func (s *sides) lossJSON(loss model.Loss) (pair jsonfile.Pair) {
	if loss.Left != model.None {
		pair.Left = s.left(loss.Left)
	}
	if loss.Right != model.None {
		pair.Right = s.right(loss.Right)
	}
	return pair
}
