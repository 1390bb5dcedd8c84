// Package sidetable reads the files that flags name beside the main one, such as --costs and --safe.
// Their names are those of the main file's vertices.
package sidetable

import (
	"github.com/rmaopt/rmaopt/format/internal/dispatch"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// AddCosts adds the offers of a second file.
func AddCosts(r *reading.State, source *reading.Source, costColumn string) error {
	list := r.Second(source, "--costs", reading.ForPrices)
	list.Options.CostColumn = costColumn
	list.Options.DefaultCost = r.Options.DefaultCost
	if err := dispatch.Read(list, source.Reader); err != nil {
		return err
	}
	if !list.Priced && list.Bans == 0 && list.DefaultCost == nil {
		return list.Errorf(0,
			"the file of --costs holds no price; --cost-column names the column that has them")
	}
	lefts, rights, found := list.MatchSides(r.Left, r.Right)
	if found == 0 && len(list.Pairs) > 0 {
		return list.Errorf(0, "none of its names is in %s; the two files must spell them alike",
			r.File)
	}
	for side, vertices := range [][]int32{lefts, rights} {
		from := list.Side(side)
		to := r.Side(side)
		for v, known := range vertices {
			if known == intern.None {
				name := from.Name(int32(v))
				vertices[v] = to.Add(name)
				list.Warn(0, 0, "%s is not in %s, and was added to the %s side",
					input.Quote(name), r.File, reading.SideNames[side])
			}
		}
	}
	r.PriceList = list
	r.PriceListStart = len(r.Pairs)
	r.Priced = r.Priced || list.Priced
	r.Reserve(len(list.Pairs))
	// list.Safe is in rising order. A pair without a price adds nothing.
	safe := list.Safe
	for i, e := range list.Pairs {
		item := reading.Entry{
			Cost:  list.Cost(i),
			Place: list.Places[i],
			Safe:  len(safe) > 0 && safe[0] == i,
		}
		if item.Safe {
			safe = safe[1:]
		}
		if item.Cost != reading.Exists {
			r.AddPair(model.Edge{Left: lefts[e.Left], Right: rights[e.Right]}, item)
		}
	}
	if list.DefaultCost != nil {
		r.DefaultCost = list.DefaultCost
	}
	return r.CheckSize()
}
