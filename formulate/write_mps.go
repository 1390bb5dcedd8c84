package formulate

import (
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/solver"
)

func (w *writer) writeMPS() {
	w.legend("*")
	// Without the word FREE, CBC reads the fields by their positions.
	w.text("NAME rmaopt FREE\nROWS\n N cost").end()
	w.eachRow(func(i int, row solver.Row) {
		letter, _, _ := sense(row)
		w.text(" ").text(letter).text(" ").row(i).end()
	})
	w.mpsColumns()
	w.text("RHS").end()
	w.eachRow(func(i int, row solver.Row) {
		if _, _, rhs := sense(row); rhs != 0 {
			w.text(" rhs ").row(i).text(" ").number(rhs).end()
		}
	})
	w.text("BOUNDS").end()
	w.eachColumn(func(j int32, column solver.Column) {
		kind := " FX bound "
		if column.Lower != column.Upper {
			w.text(" LO bound ").column(j).text(" ").number(column.Lower).end()
			kind = " UP bound "
		}
		w.text(kind).column(j).text(" ").number(column.Upper).end()
	})
	w.text("ENDATA").end()
}

// mpsColumns writes the matrix by columns. Two markers enclose the integer ones.
func (w *writer) mpsColumns() {
	rowsOf, coefficients := w.byColumn()
	w.text("COLUMNS\n begin 'MARKER' 'INTORG'").end()
	w.eachColumn(func(j int32, column solver.Column) {
		// A column exists only if it has an entry.
		if column.Cost != 0 || rowsOf.Degree(j) == 0 {
			w.text(" ").column(j).text(" cost ").number(column.Cost).end()
		}
		for at := rowsOf.Start[j]; at < rowsOf.Start[j+1]; at++ {
			row := int(rowsOf.Items[at])
			w.text(" ").column(j).text(" ").row(row).text(" ").number(coefficients[at]).end()
		}
		if int(j) == len(w.meanings)-1 {
			w.text(" end 'MARKER' 'INTEND'").end()
		}
	})
}

// byColumn returns the rows of each column, and the coefficients in the same order.
func (p *program) byColumn() (rowsOf graph.Adjacency, coefficients []float64) {
	rowsOf = graph.Build(len(p.problem.Columns), func(add func(vertex, item int32)) {
		for i, row := range p.problem.Rows {
			for _, j := range row.Indices {
				add(j, int32(i))
			}
		}
	})
	coefficients = make([]float64, len(rowsOf.Items))
	next := slices.Clone(rowsOf.Start)
	for _, row := range p.problem.Rows {
		for e, j := range row.Indices {
			coefficients[next[j]] = row.Values[e]
			next[j]++
		}
	}
	return rowsOf, coefficients
}
