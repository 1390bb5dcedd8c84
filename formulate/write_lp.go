package formulate

import (
	"math"

	"github.com/rmaopt/rmaopt/solver"
)

// The two LP languages spell sums, rows and bounds alike. They differ in
// comments, in sections, and in the semicolon that ends lp_solve's statements.

func (w *writer) writeCPLEX() {
	w.legend(`\`)
	w.text("Minimize").end()
	w.text(" cost:").objective().end()
	w.text("Subject To").end()
	w.lpRows("")
	w.text("Bounds").end()
	w.lpBounds("")
	w.text("General").end()
	w.integerNames().end()
	w.text("End").end()
}

func (w *writer) writeLPSolve() {
	w.legend("//")
	w.text("min:").objective().text(";").end()
	w.lpRows(";")
	w.lpBounds(";")
	w.text("int").integerNames().text(";").end()
}

// objective also has the integer columns that cost nothing, as they may be in no row.
func (w *writer) objective() *writer {
	w.each(len(w.meanings), func(j int) { w.lpTerm(w.problem.Columns[j].Cost, int32(j)) })
	return w
}

// lpRows labels each row, because lp_solve takes an unlabelled one with a single column
// for a bound.
func (w *writer) lpRows(terminator string) {
	w.eachRow(func(i int, row solver.Row) {
		w.text(" ").row(i).text(":")
		for e, j := range row.Indices {
			w.lpTerm(row.Values[e], j)
		}
		_, operator, rhs := sense(row)
		w.text(" ").text(operator).text(" ").number(rhs).text(terminator).end()
	})
}

func (w *writer) lpBounds(terminator string) {
	w.eachColumn(func(j int32, column solver.Column) {
		w.text(" ").number(column.Lower).text(" <= ").column(j)
		w.text(" <= ").number(column.Upper).text(terminator).end()
	})
}

func (w *writer) integerNames() *writer {
	w.each(len(w.meanings), func(j int) { w.wrap().text(" ").column(int32(j)) })
	return w
}

func (w *writer) lpTerm(coefficient float64, j int32) {
	sign := " + "
	if coefficient < 0 {
		sign = " - "
	}
	w.wrap().text(sign)
	if size := math.Abs(coefficient); size != 1 {
		w.number(size).text(" ")
	}
	w.column(j)
}

// wrap starts a new line if this one is full.
func (w *writer) wrap() *writer {
	if len(w.line) > lineWidth {
		w.end()
	}
	return w
}
