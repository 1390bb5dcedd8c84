package results

import (
	"cmp"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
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

// side is the word for the vertices of one side, and their names.
type side struct {
	noun
	names []string
}

func (s *sides) side(isLeft bool) side {
	left, right := s.nouns()
	if isLeft {
		return side{left, s.Left}
	}
	return side{right, s.Right}
}

// writeGraph says which vertices, edges, prices and safe marks the instance holds.
func (s *sides) writeGraph(p *page) {
	left, right := s.nouns()
	p.read(left.count(len(s.Left)), right.count(len(s.Right)),
		vocab.CountOf(len(s.Edges), "existing edge", "existing edges"),
		vocab.CountOf(len(s.Offers), "offer", "offers"))
	if cost, buyable := s.UnlistedCost(); buyable {
		other := ""
		if len(s.Offers) > 0 {
			other = "other "
		}
		except := ""
		if len(s.Forbidden) > 0 {
			except = ", except for " + vocab.CountOf(len(s.Forbidden), "forbidden pair", "forbidden pairs")
		}
		p.line("Every %smissing edge costs %s%s.", other, amount.Format(cost), except)
	}
	var safe []string
	nouns := []noun{edgeNoun, left, right}
	for i, count := range []int{len(s.SafeEdges), len(s.SafeLeft), len(s.SafeRight)} {
		if count > 0 {
			safe = append(safe, nouns[i].count(count))
		}
	}
	if safe != nil {
		p.line("Marked safe: %s.", andList(safe))
	}
	s.writeCaps(p)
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
	return edgeNoun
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

func (s *sides) lossList(losses []model.Loss) string {
	return andList(writing.Mapped(losses, s.lossText))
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
