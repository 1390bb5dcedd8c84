package layout

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

type edgeList struct {
	body
	at         *columns
	levels     *levels
	leftHeader string
	// simple says that a row holds nothing but two names and a price.
	simple bool

	// anyCost says that the cost column is not wholly empty.
	anyCost bool
	// continued is a row with a right name alone, just below a pair.
	continued []table.Row
	afterPair bool
}

func (r *Reader) readList(s sample) error {
	levels, err := r.levels()
	if err != nil {
		return err
	}
	c, err := r.findColumns(s)
	if err != nil {
		return err
	}
	needed := max(c.left, c.right, c.cost, c.level) + 1
	list := edgeList{body: r.newBody(s, needed, c.width), at: c, levels: levels, leftHeader: c.header.Cell(c.left)}
	list.simple = c.level == noColumn && c.safe == noColumn && r.Purpose != reading.ForSafe && r.Options.Exists == nil && r.Options.NotOffered == nil
	if r.Purpose == reading.ForInstance {
		r.warnOfListsInCells(s, c.left)
		r.warnOfListsInCells(s, c.right)
		r.warnOfNamesakes(s, c)
	}
	if r.Known == nil {
		r.LeftLabel, r.RightLabel = vocab.LabelOf(c.header.Cell(c.left)), vocab.LabelOf(c.header.Cell(c.right))
	}
	r.SettleDecimalMark(c.firstLine, []int{c.cost, c.level})
	r.Reserve(r.Table.Rows)
	r.Pipelined = r.Table.Rows > 4*reading.LargeBatch && r.Left != r.Right
	if err := r.Table.Each(r.Ctx, list.readRow); err != nil {
		return err
	}
	if c.cost != noColumn && c.hasHeader() && !list.anyCost && r.Purpose == reading.ForInstance && r.Options.Costs == nil && r.Options.DefaultCost == "" {
		r.Warn(c.header.Line, c.cost+1, "the column %s is wholly empty, so every missing edge costs 1", c.flagValue(c.cost))
	}
	return list.checkContinued()
}

func (l *edgeList) readRow(row *table.Row) error {
	if row.Line < l.at.firstLine {
		return nil
	}
	left, right := row.Cell(l.at.left), row.Cell(l.at.right)
	if l.isOrdinary(row, left, right) {
		item, cell := reading.Entry{Cost: reading.Exists, Place: int32(row.Line)}, row.Cell(l.at.cost)
		if price, whole := amount.Whole(cell); whole || cell == "" {
			if whole {
				item.Cost, l.anyCost = price, true
			}
			l.afterPair, l.inNotes = true, false
			return l.Add(left, right, item)
		}
	}
	if l.mayBeOdd(row, left, right) {
		if skip, err := l.skipsOddRow(row, left, right); skip || err != nil {
			return err
		}
	}
	if len(row.Cells) != l.width {
		if err := l.checkWidth(row); err != nil {
			return err
		}
	}
	item, err := l.entryOf(row, left != "" && right != "")
	if err != nil {
		return err
	}
	if left, err = l.nameAt(row, l.at.left); err != nil {
		return err
	}
	if right, err = l.nameAt(row, l.at.right); err != nil {
		return err
	}
	if left == "" && l.afterPair && len(l.continued) < sampleRows {
		l.continued = append(l.continued, table.Row{Line: row.Line, Cells: []string{right}})
	}
	l.afterPair = left != "" && right != "" || left == "" && l.afterPair
	l.inNotes = false
	return l.Add(left, right, item)
}

// isOrdinary reports a row that no rule but that for its price can touch.
func (l *edgeList) isOrdinary(row *table.Row, left, right string) bool {
	return row.Bare && l.simple && len(row.Cells) == l.width && !l.mayBeOdd(row, left, right) &&
		max(len(left), len(right)) <= model.MaxNameBytes
}

// mayBeOdd is the quick test that lets ordinary pairs pass: a row of totals has a word and then a number.
func (l *edgeList) mayBeOdd(row *table.Row, left, right string) bool {
	return left == "" || right == "" || len(row.Cells) < l.needed || left[0] > '9' && right[0] <= '9' ||
		len(left) == len(l.leftHeader) && left[0] == l.leftHeader[0] && left == l.leftHeader
}

// skipsOddRow deals with totals, notes and a header that comes again.
func (l *edgeList) skipsOddRow(row *table.Row, left, right string) (bool, error) {
	if left != "" && right != "" && len(row.Cells) >= l.needed {
		if slices.Equal(row.Cells, l.at.header.Cells) {
			l.Warn(row.Line, 0, "the header comes again, and was left out")
			return true, nil
		}
		if vocab.HasDigit(left) || !vocab.IsTotal(left) || !amount.IsNumber(right) {
			return false, nil
		}
	}
	if lead := firstFilled(row); vocab.IsTotal(row.Cells[lead]) {
		return l.skipsTotal(row, lead, "row")
	}
	if left == "" && right == "" && row.Cell(l.at.cost) != "" && l.Options.SkipTotals {
		return true, nil
	}
	return l.skipsNote(row) || left == "" && right == "" && row.Cell(l.at.cost) == "" && row.Cell(l.at.level) == "", nil
}

func (l *edgeList) entryOf(row *table.Row, isPair bool) (item reading.Entry, err error) {
	item = reading.Entry{Cost: reading.Exists, Place: int32(row.Line), Safe: l.Purpose == reading.ForSafe}
	if l.at.safe != noColumn {
		if item.Safe, err = l.markAt(row, l.at.safe); err != nil {
			return item, err
		}
	}
	priced := row.Cell(l.at.cost) != ""
	if priced {
		l.anyCost = true
		if item.Cost, err = l.costAt(row, l.at.cost); err != nil {
			return item, err
		}
		if len(row.Cells) > len(l.at.header.Cells) && l.at.hasHeader() && isSplitNumber(row, l.at.cost) {
			return item, l.ErrorAt(row, l.at.cost, "the row has more cells than the header; a price that holds the delimiter needs quotes")
		}
	}
	switch {
	case !isPair && item.Cost != reading.Exists:
		return item, l.ErrorAt(row, l.at.cost, "the price %s lacks a name; write both names in every row, "+
			"or leave a row of totals out with --skip-totals", input.Quote(row.Cell(l.at.cost)))
	case !isPair && row.Cell(l.at.level) != "":
		return item, l.ErrorAt(row, l.at.level, "the level %s lacks a name; write both names in every row", input.Quote(row.Cell(l.at.level)))
	case l.levels == nil:
		return item, nil
	}
	// Below the level, the price is that of the training.
	reached, err := l.reachesLevel(l.levels, row, l.at.level)
	if reached {
		l.Priced = l.Priced || priced
		item.Cost = reading.Exists
	} else if !priced {
		item.Cost = reading.Dropped
	}
	return item, err
}

// isSplitNumber reports digits in the cell after a price, as 120,50 leaves them.
func isSplitNumber(row *table.Row, cost int) bool {
	_, digits := amount.Whole(row.Cell(cost + 1))
	return digits
}

// checkContinued warns of a list that writes each left name only in the first of its rows.
// It shows in a right name that stands alone although it has an edge elsewhere.
func (l *edgeList) checkContinued() error {
	if len(l.continued) == 0 || l.Purpose != reading.ForInstance {
		return nil
	}
	if err := l.Flush(); err != nil {
		return err
	}
	paired := make([]bool, l.Right.Len())
	for _, e := range l.Pairs {
		paired[e.Right] = true
	}
	for _, row := range l.continued {
		if w := l.Right.Find(row.Cells[0]); w >= 0 && paired[w] && !slices.Contains(l.SafeRight, w) {
			l.Warn(row.Line, l.at.left+1, "the cell is empty, so the row is no edge of %s; "+
				"if the name above is meant, write it in every row", input.Quote(row.Cells[0]))
		}
	}
	return nil
}
