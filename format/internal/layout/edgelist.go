package layout

import (
	"math"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// edgeList reads a table with a pair in each row.
type edgeList struct {
	body
	at         *columns
	levels     *levels
	safeMarks  *marks
	leftHeader string
	// simple says that a row holds nothing but two names and a price.
	simple bool

	// anyCost says that the cost column is not wholly empty.
	anyCost bool
	// continued holds the first rows with a right name alone, just below a pair.
	continued []table.Row
	// afterPair says that the last row with a left name was a pair.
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
	list := edgeList{
		body:       r.newBody(s, needed, c.width),
		at:         c,
		levels:     levels,
		leftHeader: c.header.Cell(c.left),
	}
	hasPriceWords := r.Options.Exists != nil || r.Options.NotOffered != nil
	list.simple = c.level == noColumn && c.safe == noColumn && r.Purpose != reading.ForSafe &&
		!hasPriceWords
	if r.Purpose == reading.ForInstance {
		r.warnOfMissingName(s, c.right)
		r.warnOfNamesakes(s, c)
	}
	if err := list.settleMarks(); err != nil {
		return err
	}
	r.splitLists(s, c)
	r.describeList(c)
	r.graph = max(r.graph, r.graphSignOf(s, c))
	if r.Known == nil {
		r.LeftLabel = vocab.LabelOf(c.header.Cell(c.left))
		r.RightLabel = vocab.LabelOf(c.header.Cell(c.right))
	}
	r.SettleDecimalMark(c.firstLine, []int{c.cost, c.level})
	r.Reserve(r.Table.Rows)
	r.Pipelined = r.Table.Rows > 4*reading.LargeBatch && r.Left != r.Right
	if err := r.Table.Each(r.Ctx, list.readRow); err != nil {
		return err
	}
	emptyCosts := c.cost != noColumn && c.hasHeader() && !list.anyCost
	otherPrices := r.Options.Costs != nil || r.Options.DefaultCost != ""
	if emptyCosts && !otherPrices && r.Purpose == reading.ForInstance {
		r.Warn(c.header.Line, c.cost+1,
			"the column %s is wholly empty, so every missing edge costs 1",
			c.flagValue(c.cost))
	}
	if err := r.Flush(); err != nil {
		return err
	}
	list.warnOfNoPair()
	list.checkContinued()
	return nil
}

// warnOfNoPair points out a list of lone names. Below a header, an instance may well be one.
func (l *edgeList) warnOfNoPair() {
	needsPairs := l.Purpose == reading.ForPairs || l.Purpose == reading.ForInstance && !l.at.hasHeader()
	if needsPairs && len(l.Pairs) == 0 && l.levels == nil {
		l.Warn(0, 0, "no row has two names, so the table lists no pair")
	}
}

func (l *edgeList) settleMarks() (err error) {
	isData := func(row *table.Row) bool { return row.Line >= l.at.firstLine }
	l.safeMarks, err = l.surveyMarks(isData, l.at.safe)
	if err == nil && l.levels != nil {
		l.levels.marks, err = l.surveyMarks(isData, l.at.level)
	}
	return err
}

func (l *edgeList) readRow(row *table.Row) error {
	if row.Line < l.at.firstLine {
		return nil
	}
	left, right := row.Cell(l.at.left), row.Cell(l.at.right)
	// The quick way, which nearly every row of a large file takes.
	if l.isOrdinary(row, left, right) {
		item := reading.Entry{Cost: reading.Exists, Place: int32(row.Line)}
		cell := row.Cell(l.at.cost)
		if price, whole := amount.Whole(cell); whole || cell == "" {
			if whole {
				item.Cost = price
				l.anyCost = true
			}
			l.afterPair = true
			l.inNotes = false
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
	left, err = l.nameAt(row, l.at.left)
	if err != nil {
		return err
	}
	right, err = l.nameAt(row, l.at.right)
	if err != nil {
		return err
	}
	if left == "" && l.afterPair && len(l.continued) < sampleRows {
		l.continued = append(l.continued, table.Row{Line: row.Line, Cells: []string{right}})
	}
	if left != "" {
		l.afterPair = right != ""
	}
	l.inNotes = false
	return l.Add(left, right, item)
}

// isOrdinary reports a row that no rule but that for its price can touch.
func (l *edgeList) isOrdinary(row *table.Row, left, right string) bool {
	return row.Bare && l.simple && len(row.Cells) == l.width && !l.mayBeOdd(row, left, right) &&
		max(len(left), len(right)) <= model.MaxNameBytes
}

// mayBeOdd is the quick test that lets ordinary pairs pass. An odd row lacks a name, is short,
// has a word and then a number as a row of totals does, or begins like the header.
func (l *edgeList) mayBeOdd(row *table.Row, left, right string) bool {
	return left == "" || right == "" || len(row.Cells) < l.needed ||
		left[0] > '9' && right[0] <= '9' ||
		len(left) == len(l.leftHeader) && left[0] == l.leftHeader[0] && left == l.leftHeader
}

// skipsOddRow deals with totals, notes, a header that comes again, and the row
// without names that forbids all unlisted pairs.
func (l *edgeList) skipsOddRow(row *table.Row, left, right string) (bool, error) {
	if left != "" && right != "" && len(row.Cells) >= l.needed {
		// A data frame's labels 0 and 1 may well be a pair too.
		if slices.Equal(row.Cells, l.at.header.Cells) && !amount.IsNumber(left) {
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
	nameless := left == "" && right == ""
	if nameless && amount.IsInfinite(row.Cell(l.at.cost)) && !l.Purpose.IsDigraph() {
		l.DefaultCost = new(math.Inf(1))
		l.anyCost = true
		return true, nil
	}
	if nameless && row.Cell(l.at.cost) != "" && l.Options.SkipTotals {
		return true, nil
	}
	if l.skipsNote(row) {
		return true, nil
	}
	return nameless && row.Cell(l.at.cost) == "" && row.Cell(l.at.level) == "", nil
}

// entryOf reads the price, the level and the safe mark of a row.
// A row that is no pair names one vertex.
func (l *edgeList) entryOf(row *table.Row, isPair bool) (item reading.Entry, err error) {
	item = reading.Entry{
		Cost:  reading.Exists,
		Place: int32(row.Line),
		Safe:  l.Purpose == reading.ForSafe,
	}
	if l.at.safe != noColumn {
		item.Safe, err = l.markAt(l.safeMarks, row, l.at.safe)
		if err != nil {
			return item, err
		}
	}
	priced := row.Cell(l.at.cost) != ""
	if priced {
		l.anyCost = true
		item.Cost, err = l.costAt(row, l.at.cost)
		if err != nil {
			return item, err
		}
		if len(row.Cells) > len(l.at.header.Cells) && l.at.hasHeader() && isSplitNumber(row, l.at.cost) {
			return item, l.ErrorAt(row, l.at.cost,
				"the row has more cells than the header; a price that holds the delimiter needs quotes")
		}
	}
	switch {
	case !isPair && item.Cost != reading.Exists:
		return item, l.ErrorAt(row, l.at.cost,
			"the price %s lacks a name; "+
				"write both names in every row, or leave a row of totals out with --skip-totals",
			input.Quote(row.Cell(l.at.cost)))
	case !isPair && row.Cell(l.at.level) != "":
		return item, l.ErrorAt(row, l.at.level,
			"the level %s lacks a name; write both names in every row",
			input.Quote(row.Cell(l.at.level)))
	case l.levels == nil:
		return item, nil
	}
	// Below the level, the price is that of the training.
	reached, err := l.reachesLevel(l.levels, row, l.at.level)
	if reached {
		l.Priced = l.Priced || priced && item.Cost != reading.Forbidden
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
func (l *edgeList) checkContinued() {
	if len(l.continued) == 0 || l.Purpose != reading.ForInstance {
		return
	}
	paired := make([]bool, l.Right.Len())
	for _, e := range l.Pairs {
		paired[e.Right] = true
	}
	for _, row := range l.continued {
		w := l.Right.Find(row.Cells[0])
		if w >= 0 && paired[w] && !slices.Contains(l.SafeRight, w) {
			l.Warn(row.Line, l.at.left+1,
				"the cell is empty, so the row is no edge of %s; "+
					"if the name above is meant, write it in every row",
				input.Quote(row.Cells[0]))
		}
	}
}
