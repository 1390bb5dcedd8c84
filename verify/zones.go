package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/model"
)

// A zone is a row p·x ≥ T with a tree of its own. That tree is followed at the prices p, from the
// fixings that hold where the zone is used. So the row holds for each robust set that agrees with
// those fixings, which is all that a step needs. It counts with the bound that its tree proves.

// zone checks the form of a zone.
func (f *form) zone(z *model.Zone, rows int) error {
	_, buyable := f.layout.in.UnlistedCost()
	switch {
	case f.inZone:
		return rejectf("a zone cannot have zones")
	case buyable:
		return rejectf("there can be no zone if unlisted pairs can be bought")
	case z.Bound < 0 || slices.ContainsFunc(z.Prices, func(price int64) bool { return price < 0 }):
		return rejectf("the claim or a price is negative")
	case len(z.Variables) != len(z.Prices):
		return rejectf("a zone needs one price for each variable")
	}
	if v, found := firstRepeat(z.Variables); found {
		return rejectf("the variable %v has two prices", v)
	}
	for _, v := range z.Variables {
		if err := f.variable(v); err != nil {
			return err
		}
	}
	f.inZone = true
	defer func() { f.inZone = false }()
	return f.tree(z.Nodes, rows)
}

// proveZones adds what the zones prove to a total. It leaves the fixings as they were.
func (t *tree) proveZones(total *wide, zones []model.Zone) error {
	for i, z := range zones {
		// The copy shares the order of the variables, in which it moves only those that are free.
		inner := *t
		inner.claim = z.Bound
		inner.ones = slices.Clip(t.ones)
		inner.prices = make([]int64, len(t.table.list))
		for j, v := range z.Variables {
			inner.prices[t.table.named[t.layout.pair(v)]] = z.Prices[j]
		}
		if err := t.layout.budget.spend(len(inner.prices)); err != nil {
			return err
		}
		proved, err := inner.walk(z.Nodes)
		if err != nil {
			return fmt.Errorf("zone %d: %w", i, err)
		}
		total.add(proved)
	}
	return nil
}

// weighZones adds the prices of the zones to the table's load.
func (t *tree) weighZones(zones []model.Zone) error {
	for _, z := range zones {
		for i, v := range z.Variables {
			load := &t.table.load[t.table.named[t.layout.pair(v)]]
			if *load > math.MaxInt64-z.Prices[i] {
				return overflow()
			}
			*load += z.Prices[i]
		}
	}
	return nil
}
