package verify

import (
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

func (c staffingCase) requireAssignment(scenario int, amounts map[model.Edge]int, lost []model.Loss) {
	c.Helper()
	unused, size := c.counts(scenario), 0
	for e, amount := range amounts {
		c.require(amount >= 0 && amount <= c.carries(scenario, e, lost), "an amount", amounts)
		unused[left][e.Left] -= int32(amount)
		unused[right][e.Right] -= int32(amount)
		c.require(unused[left][e.Left] >= 0 && unused[right][e.Right] >= 0, "the counts", amounts)
		size += amount
	}
	c.require(size == brute.Goal(c.in, c.req, scenario), "the size", amounts)
}

func (c staffingCase) requireRoster(scenario int, roster model.Roster, weak []model.Loss) {
	c.Helper()
	before := c
	before.edges = c.in.Edges
	sufficed := before.missing(scenario, nil) <= 0
	amounts := map[model.Edge]int{}
	for _, share := range roster.Assignment {
		amounts[share.Edge] += share.Amount
		c.require(!sufficed || slices.Contains(c.in.Edges, share.Edge), "existing edges first", roster)
	}
	c.requireAssignment(scenario, amounts, nil)
	var singles []model.Loss
	for _, repair := range roster.Repairs {
		c.require(len(repair.Losses) <= c.req.Losses.Count(), "the number of losses", repair)
		c.require(!sufficed || before.missing(scenario, repair.Losses) > 0, "losses that did harm", repair)
		repaired := maps.Clone(amounts)
		maps.DeleteFunc(repaired, func(e model.Edge, _ int) bool { return isTaken(repair.Losses, e) })
		for _, share := range repair.Off {
			repaired[share.Edge] -= share.Amount
		}
		for _, share := range repair.On {
			repaired[share.Edge] += share.Amount
		}
		c.requireAssignment(scenario, repaired, repair.Losses)
		if len(repair.Losses) == 1 {
			singles = append(singles, repair.Losses[0])
		}
	}
	for _, loss := range brute.Losable(c.in, c.req.Fail, c.in.Edges) {
		isCovered := c.req.Losses.Count() > 0 && !slices.Contains(weak, loss)
		if sufficed && isCovered && before.missing(scenario, []model.Loss{loss}) > 0 {
			c.require(slices.Contains(singles, loss), "a repair for each critical loss", roster)
		}
	}
}

func TestRosterRepairsReplay(t *testing.T) {
	larger := 0
	eachStaffingCase(t, 5, 6000, func(c staffingCase) {
		e, err := Explain(c.in, c.req, c.added)
		if !brute.Survives(c.in, c.req, c.added) {
			c.require(errors.Is(err, ErrRejected), "the error", err)
			return
		}
		c.require(err == nil && e.Omitted == 0, "the explanation", []any{e, err})
		if c.in.IsPlain(c.req) {
			return
		}
		c.require(len(e.Rosters) == c.in.ScenarioCount(), "the rosters", e)
		short := must(explain(c.in, c.req, c.added, 4))
		unaccounted := short.Omitted
		for scenario, roster := range e.Rosters {
			c.requireRoster(scenario, roster, nil)
			unaccounted += len(short.Rosters[scenario].Repairs) - len(roster.Repairs)
			hasSeveral := func(r model.Reassignment) bool { return len(r.Losses) > 1 }
			if slices.ContainsFunc(roster.Repairs, hasSeveral) {
				larger++
			}
		}
		c.require(unaccounted == 0, "the omitted repairs", short)
	})
	if larger < 50 {
		t.Errorf("only %d rosters have a repair for several losses", larger)
	}
}
