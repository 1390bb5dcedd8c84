package mincut

import (
	"context"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// Can a flow be kept up after the loss of any r links? Losses that spare the present flow do no
// harm, so one of them is a link that carries some. The search takes out each such link in turn,
// reroutes its flow, and goes on with r − 1. Where rerouting fails, a cut is too small.
//
// Two rules keep the search small. Let H be the most that one loss can take from a cut.
//
//   - A link is cleared if, once it is gone, (r − 1)·H more can pass between its ends. Every cut
//     that holds it then survives the other losses.
//   - Two losses whose reroutings share no link are survived together, since the two reroutings
//     add up. So the last loss is looked for only among those that meet the one before.

// Trickle is the flow that rounding the capacities can leave over. It counts as none.
const Trickle = One >> 12

// Interdiction asks that the flow in a residual network can be rerouted after some losses. The
// flow on a losable link is its room backward.
type Interdiction struct {
	Losable []int32
	Losses  int
	// Heaviest is H.
	Heaviest int64

	// Excused is nil, or gives for a single loss how much of its flow need not be rerouted.
	Excused func(link int32) int64

	// Suspects is nil, or lists losable links of which each harmful set of losses has one. It may
	// ask which links carry flow at the moment.
	Suspects func(carries func(link int32) bool) []int32

	// Budget, if positive, is the work after which no further branch begins. Each single loss is
	// tried in any case.
	Budget int
}

// Breach is a side of a cut that is too small after some losses. Link is the last of them.
type Breach struct {
	Side
	Link int32
}

// interdictor is one search for harmful losses.
type interdictor struct {
	*prober
	Interdiction
	ctx context.Context

	// linkOf gives the link of each slot.
	linkOf []int32
	// open marks the losable links that the current branch has neither taken out nor ruled out.
	open  []bool
	found []Breach
}

// Interdict returns breaches. With no budget it returns
// none only if there are none or the context ended. Work counts the arcs scanned.
func (n *Network) Interdict(ctx context.Context, wanted Interdiction) (found []Breach, work int) {
	s := &interdictor{
		prober: newProber(n), Interdiction: wanted, ctx: ctx,
		linkOf: make([]int32, len(n.twin)), open: make([]bool, len(n.slotOf)),
	}
	for link, slot := range n.slotOf {
		s.linkOf[slot] = int32(link)
		s.linkOf[n.twin[slot]] = int32(link)
	}
	for _, link := range s.Losable {
		s.open[link] = true
	}
	s.search(s.suspects(), s.Losses)
	return s.found, s.work
}

// Joined reports for each terminal pair whether an amount can flow between its ends.
func (n *Network) Joined(ctx context.Context, pairs []model.Pair, amount int64) (joined []bool, work int) {
	p := newProber(n)
	joined = make([]bool, len(pairs))
	for i := 0; i < len(pairs) && ctx.Err() == nil; i++ {
		joined[i] = p.route(pairs[i], amount, endless) <= slack
		p.undo(0)
	}
	return joined, p.work
}

// trial is the loss of one link.
type trial struct {
	link int32
	// touched are the links whose flow its rerouting changes, itself included.
	touched []int32
	// settled says that no set of losses with this link needs a closer look.
	settled bool
}

// search looks at the sets of up to so many further losses that begin with one of the links.
func (s *interdictor) search(links []int32, losses int) {
	var trials []trial
	for _, link := range links {
		if s.open[link] && s.carries(link) && s.ctx.Err() == nil {
			trials = append(trials, s.try(link, losses-1))
		}
	}
	if losses == 1 {
		return
	}
	for _, t := range trials {
		s.open[t.link] = !t.settled
	}
	next := func(trial) []int32 { return s.suspects() }
	if losses == 2 && s.Suspects == nil {
		next = meetings(trials)
	}
	for _, t := range trials {
		if t.settled || s.hasPlenty() || s.mustStop() {
			continue
		}
		// Once this branch ends, all sets with the link have been seen.
		s.open[t.link] = false
		before := len(s.trail)
		s.takeOut(t.link)
		s.search(next(t), losses-1)
		s.undo(before)
	}
	for _, t := range trials {
		s.open[t.link] = true
	}
}

// try takes out a link and puts it back. So many further losses may follow it.
func (s *interdictor) try(link int32, further int) trial {
	before := len(s.trail)
	defer s.undo(before)
	t := trial{link: link}
	missing := s.takeOut(link)
	if missing > slack {
		for _, c := range s.blockingCuts() {
			s.found = append(s.found, Breach{c.Side, link})
		}
		t.settled = true
	}
	if further == 0 || t.settled {
		return t
	}
	for _, c := range s.trail[before:] {
		t.touched = append(t.touched, s.linkOf[c.slot])
	}
	t.settled = s.route(s.endsOf(link), int64(further)*s.Heaviest, endless) <= slack
	return t
}

// takeOut removes a link, and returns how much of its flow finds no other way.
func (s *interdictor) takeOut(link int32) (missing int64) {
	slot := s.slotOf[link]
	flow := s.room[s.twin[slot]]
	if s.Excused != nil {
		flow = max(0, flow-s.Excused(link))
	}
	s.remember(slot)
	s.room[slot] = 0
	s.room[s.twin[slot]] = 0
	return s.route(s.endsOf(link), flow, endless)
}

func (s *interdictor) endsOf(link int32) model.Pair {
	slot := s.slotOf[link]
	return model.Pair{Source: s.tail(slot), Target: s.heads.Items[slot]}
}

func (s *interdictor) carries(link int32) bool { return s.room[s.twin[s.slotOf[link]]] > Trickle }

func (s *interdictor) suspects() []int32 {
	links := s.Losable
	if s.Suspects != nil {
		links = s.Suspects(s.carries)
	}
	s.work += len(links)
	return links
}

// meetings returns a function that lists the links whose loss may clash with a trial's: those
// that its rerouting touches, and those whose own rerouting touches one of these.
func meetings(trials []trial) func(trial) []int32 {
	users := map[int32][]int32{}
	for _, t := range trials {
		if t.settled {
			continue
		}
		for _, link := range t.touched {
			users[link] = append(users[link], t.link)
		}
	}
	return func(t trial) []int32 {
		links := slices.Clone(t.touched)
		for _, link := range t.touched {
			links = append(links, users[link]...)
		}
		slices.Sort(links)
		return slices.Compact(links)
	}
}

// hasPlenty says that there are enough cuts for a round, so that no deeper branch need begin.
func (s *interdictor) hasPlenty() bool {
	const enoughPasses = 200
	return len(s.found) > len(s.Losable) || len(s.found) > 0 && s.work > enoughPasses*len(s.twin)
}

func (s *interdictor) mustStop() bool {
	return s.Budget > 0 && s.work > s.Budget || s.ctx.Err() != nil
}
