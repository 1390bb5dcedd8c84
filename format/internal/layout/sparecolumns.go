package layout

import (
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// profile describes a whole column, in the rows that hold a pair.
type profile struct {
	census
	// large says that some number is no whole number up to 10, as levels are.
	large bool
	// zero says that some number is 0, which as a weight may mean no edge.
	zero bool
	// example is the first cell that is no number, or else the first that is not empty.
	example string
	line    int
}

// profileOf passes over the table, up to the column's first word.
func (r *Reader) profileOf(c *columns, column int) (p profile, err error) {
	err = r.Table.Each(r.Ctx, func(row *table.Row) error {
		if row.Line < c.firstLine || row.Cell(c.left) == "" || row.Cell(c.right) == "" {
			return nil
		}
		cell := row.Cell(column)
		level, whole := amount.Whole(cell)
		if whole || amount.IsInfinite(cell) {
			p.numbers++
		} else {
			p.count(r, cell)
		}
		if cell == "" {
			return nil
		}
		p.zero = p.zero || strings.Trim(cell, "0.,") == ""
		p.large = p.large || !whole || level > 10
		if p.example == "" || p.words > 0 {
			p.example = cell
			p.line = row.Line
		}
		if p.words > 0 {
			return table.ErrStop
		}
		return nil
	})
	return p, err
}

// assignRest deals with the columns that are left. None is read as a price unless it must be one.
func (r *Reader) assignRest(c *columns) error {
	if !r.Purpose.HasPrices() {
		c.cost = noColumn
		c.level = noColumn
		return nil
	}
	if r.Purpose != reading.ForInstance {
		c.level = noColumn
	}
	wantsLevels := r.Options.MinLevel != ""
	oneSpare := len(c.free) == 1 && (!c.hasHeader() || c.header.Cell(c.free[0]) != "")
	if wantsLevels && c.level == noColumn && oneSpare {
		c.level = c.take(c.free[0])
	}
	switch {
	case wantsLevels && c.level == noColumn:
		return r.Errorf(c.header.Line,
			"--min-level needs a column of levels; name it with --level-column")
	case !wantsLevels && c.level != noColumn:
		c.free = append(c.free, c.level)
		c.level = noColumn
	}
	const mostColumns = 16 // each takes a pass over the table
	if len(c.free) > mostColumns && c.cost == noColumn {
		return r.Errorf(c.header.Line,
			"there are many columns and none says cost; "+
				"name it with --cost-column, or use --layout grid")
	}
	for _, column := range c.free {
		if len(c.free) > mostColumns && r.RoleOf(c.header.Cell(column)) != vocab.LevelRole {
			r.warnUnread(c, column)
			continue
		}
		if err := r.assignSpare(c, column); err != nil {
			return err
		}
	}
	return nil
}

// assignSpare judges by its content a column that neither a flag nor a header has settled.
func (r *Reader) assignSpare(c *columns, column int) error {
	p, err := r.profileOf(c, column)
	if err != nil || p.example == "" {
		return err
	}
	isLevel := r.RoleOf(c.header.Cell(column)) == vocab.LevelRole ||
		p.marks > 0 && p.words+p.numbers == 0
	onlyCandidate := !isLevel && c.cost == noColumn && len(c.free) == 1 && p.words == 0
	// The prices of an instance have gaps, at the edges that exist. Levels and scores have none.
	likePrices := onlyCandidate && p.empty > 0
	// With prices or levels at hand, a further column matters only if it may be an instance's levels.
	mayBeTheLevels := isLevel && r.Purpose == reading.ForInstance && c.level == noColumn
	name := c.flagValue(column)
	switch {
	case onlyCandidate && r.Purpose != reading.ForInstance, likePrices && p.large && !c.hasHeader():
		c.cost = column
	case likePrices && (p.large && c.header.Cell(column) != "" || !c.hasHeader()):
		c.cost = column
		r.Warn(p.line, column+1,
			"column %[1]s was read as prices; "+
				"settle it with --cost-column %[1]s or --ignore-columns %[1]s",
			name)
	case onlyCandidate && p.empty+p.marks == 0 && !p.zero && r.holdsWeights(c, column):
		r.Warn(p.line, column+1,
			"every row has a weight in column %[1]s, and was read as an edge that exists; "+
				"settle it with --ignore-columns %[1]s, --cost-column %[1]s or --min-level N",
			name)
		r.graph = max(r.graph, likelyGraph)
	case r.Purpose == reading.ForSolution: // may have any other columns
	case (c.cost != noColumn || c.level != noColumn) && !mayBeTheLevels:
		r.warnUnread(c, column)
	case c.header.Cell(column) == "" && c.hasHeader():
		return r.ErrorIn(p.line, column+1,
			"%[2]s is in a column without a header; "+
				"give it one, or use --cost-column %[1]s or --ignore-columns %[1]s",
			name, input.Quote(p.example))
	default:
		return r.ErrorIn(p.line, column+1, "%s in column %s may not be a price; %s",
			input.Quote(p.example), name, r.spareRemedy(name, p))
	}
	return nil
}

func (r *Reader) spareRemedy(name string, p profile) string {
	if r.Purpose != reading.ForInstance {
		return "use --cost-column " + name + " if it holds prices, " +
			"or --ignore-columns " + name + " to leave it out"
	}
	levels := "--min-level N"
	switch {
	case vocab.IsDate(p.example):
		levels = "--exists any-date --min-level yes"
	case p.words > 0:
		levels = "--levels LOWEST,...,HIGHEST --min-level WORD"
	case p.marks > 0:
		levels = "--min-level yes"
	}
	return "use --level-column " + name + " " + levels + " if it holds levels, " +
		"--cost-column " + name + " if it holds prices, " +
		"--ignore-columns " + name + " to leave it out, " +
		"or --layout grid if the table is a grid"
}

func (r *Reader) warnUnread(c *columns, column int) {
	r.Warn(c.header.Line, column+1,
		"column %[1]s was not read; --ignore-columns %[1]s says that this is right",
		c.flagValue(column))
}

// holdsWeights reports the column of a weighted graph, as NetworkX and igraph write it.
func (r *Reader) holdsWeights(c *columns, column int) bool {
	if !c.hasHeader() {
		return r.Table.Delimiter == ' '
	}
	ofGraph := r.madeHeader || vocab.IsPairHeader(c.header.Cell(c.left), c.header.Cell(c.right))
	return ofGraph && strings.EqualFold(c.header.Cell(column), "weight")
}
