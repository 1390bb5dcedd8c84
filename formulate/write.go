package formulate

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// Format is a language of model files. Its value is the word for it in a flag.
type Format string

// The formats.
const (
	// MPS is free MPS, which every solver reads.
	MPS Format = "mps"
	// CPLEX is the LP format of CPLEX, which HiGHS, CBC, GLPK and Gurobi read.
	CPLEX Format = "cplex"
	// LPSolve is the LP format of lp_solve, a different language.
	LPSolve Format = "lpsolve"
)

// Validate reports a value that is none of the three constants. The error wraps [model.ErrInvalid].
func (f Format) Validate() error {
	if !slices.Contains([]Format{MPS, CPLEX, LPSolve}, f) {
		return fmt.Errorf("%w: %q is not a model format; choose mps, cplex or lpsolve",
			model.ErrInvalid, string(f))
	}
	return nil
}

// lineWidth is where long rows and comments are broken. With a last term on
// top, it is well under the 255 characters that the strictest readers take.
const lineWidth = 100

// Write writes the model as a file in plain ASCII. The integer columns are
// named x1, x2 and so on, and comments at the top say what each stands for.
// After an error, w may hold the beginning of the file.
func (m *Model[T]) Write(ctx context.Context, w io.Writer, format Format) error {
	if m == nil || m.answer == nil {
		return errNoModel
	}
	if err := format.Validate(); err != nil {
		return err
	}
	out := &writer{program: &m.program, out: bufio.NewWriterSize(cancellableWriter{ctx, w}, 1<<16)}
	switch format {
	case MPS:
		out.writeMPS()
	case CPLEX:
		out.writeCPLEX()
	case LPSolve:
		out.writeLPSolve()
	}
	return out.out.Flush()
}

// cancellableWriter fails once the context has ended.
type cancellableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellableWriter) Write(text []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(text)
}

// writer builds one line at a time. The methods that add to the line can be chained.
type writer struct {
	*program
	out  *bufio.Writer
	line []byte
	// failed ends the long loops. The error itself stays in out.
	failed bool
}

func (w *writer) text(text string) *writer {
	w.line = append(w.line, text...)
	return w
}

func (w *writer) column(j int32) *writer {
	w.line = w.appendColumnName(w.line, j)
	return w
}

func (w *writer) row(i int) *writer {
	w.line = appendRowName(w.line, i)
	return w
}

// number writes the shortest decimal that reads back as the value.
func (w *writer) number(value float64) *writer {
	switch {
	case value == math.Trunc(value):
		w.line = strconv.AppendInt(w.line, int64(value), 10)
	case math.Abs(value) < 1e-6:
		w.line = strconv.AppendFloat(w.line, value, 'e', -1, 64)
	default:
		w.line = strconv.AppendFloat(w.line, value, 'f', -1, 64)
	}
	return w
}

// end writes the line and starts the next.
func (w *writer) end() {
	_, err := w.out.Write(append(w.line, '\n'))
	w.line = w.line[:0]
	w.failed = err != nil
}

// each calls write for the numbers below count, until the output fails.
func (w *writer) each(count int, write func(i int)) {
	for i := 0; i < count && !w.failed; i++ {
		write(i)
	}
}

func (w *writer) eachColumn(write func(j int32, column solver.Column)) {
	w.each(len(w.problem.Columns), func(j int) { write(int32(j), w.problem.Columns[j]) })
}

func (w *writer) eachRow(write func(i int, row solver.Row)) {
	w.each(len(w.problem.Rows), func(i int) { write(i, w.problem.Rows[i]) })
}

// legend writes the map from columns to what they stand for. The meanings hold
// users' names only as quoted ASCII, so no name can end its comment.
func (w *writer) legend(marker string) {
	w.text(marker + " The " + w.title + " of rmaopt. Minimise; the objective is " +
		cmp.Or(w.program.objective, "the cost") + ".").end()
	w.text(marker + " A line that begins with ... continues the one above.").end()
	w.each(len(w.meanings), func(j int) {
		w.text(marker + " ").column(int32(j)).text(" ")
		rest := w.meanings[j]()
		for len(rest) > lineWidth {
			w.text(rest[:lineWidth]).end()
			w.text(marker + " ...")
			rest = rest[lineWidth:]
		}
		w.text(rest).end()
	})
}

// sense returns the row's relation as a letter of MPS and as an operator, and its right-hand side.
func sense(row solver.Row) (letter, operator string, rhs float64) {
	switch {
	case row.Lower == row.Upper:
		return "E", "=", row.Lower
	case math.IsInf(row.Upper, 1):
		return "G", ">=", row.Lower
	default:
		return "L", "<=", row.Upper
	}
}
