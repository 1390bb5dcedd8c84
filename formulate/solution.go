package formulate

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// ErrNoSolution is wrapped, beside [model.ErrInvalid], by the error for a file
// in which the solver says that the model is infeasible or that it found nothing.
var ErrNoSolution = errors.New("the solver reports no solution")

// maxLineBytes is far above any line with a value that a solver writes.
const maxLineBytes = 1 << 16

// Solvers print few digits, and may print a value that is almost 0 as 0.
const (
	printedShare = 1e-5
	hiddenValue  = 1e-7
)

// Solution is what a solver's file says.
type Solution struct {
	// Values has a value for each column, ready for [Model.Decode].
	Values []float64

	// Source names the form of the file: "HiGHS", "CBC", "GLPK", "lp_solve", "SCIP", "CPLEX"
	// or "Gurobi".
	Source string

	// ClaimsOptimal says that the solver called the values optimal, within its
	// own gap and tolerances. Gurobi's form has no status, so it never does.
	ClaimsOptimal bool
}

// ReadSolution reads what a solver wrote for this model, and tells the form from
// the content: HiGHS's solution file (raw, sparse or pretty), CBC's solution
// file, the report of glpsol -o, the output of lp_solve from -S2 to -S7, SCIP's
// solution file, or the .sol of CPLEX or Gurobi. The name is for messages.
//
// The values must be whole where the model asks for that, obey every row, and
// add up to the objective that the file states. So a file that was cut short,
// or belongs to another instance or other flags, is an error. An error that
// blames the file wraps [model.ErrInvalid], and names the line if one is at fault.
func (m *Model[T]) ReadSolution(ctx context.Context, r io.Reader, name string) (*Solution, error) {
	if m == nil || m.answer == nil {
		return nil, errNoModel
	}
	reader := &solutionReader{
		program:  &m.program,
		name:     name,
		solution: Solution{Values: make([]float64, len(m.problem.Columns))},
		given:    make([]bool, len(m.problem.Columns)),
	}
	if err := reader.read(ctx, r); err != nil {
		return nil, err
	}
	if err := reader.checkWhole(); err != nil {
		return nil, err
	}
	return &reader.solution, nil
}

// solutionReader holds what the forms have in common. Each form but CPLEX's is a
// function that is given the lines one by one.
type solutionReader struct {
	*program
	name     string
	line     int
	solution Solution

	// given marks the columns that have had a value.
	given []bool
	// omitsZeros says that the form need not list every column.
	omitsZeros bool
	// hasLongLines says that the form may print a whole row of the model on a line.
	hasLongLines bool
	// awaited is a part of the file that has yet to come, or empty.
	awaited string

	// objective is what the file states in objectiveLine, which is 0 until it has.
	objective     float64
	objectiveLine int

	// pending is a fault in a value. It waits for the end of the file, because
	// a status that explains it may come after the values.
	pending error
}

// lineReader takes the words of one line, of which there is at least one.
type lineReader func(words []string) error

func (r *solutionReader) read(ctx context.Context, input io.Reader) error {
	source := &watchedReader{ctx: ctx, input: input}
	text := bufio.NewReaderSize(source, maxLineBytes)
	head, _ := text.Peek(maxLineBytes) // a shorter file is no fault
	read := r.readLines
	if bytes.HasPrefix(bytes.TrimLeft(head, "\ufeff \t\r\n"), []byte("<")) {
		read = r.readCPLEX
	}
	err := read(text)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case source.err != nil:
		return fmt.Errorf("reading %s: %w", r.name, source.err)
	default:
		return err
	}
}

// watchedReader ends early if the context does or the input fails. It keeps the input's
// error, so that no form takes that for a fault of the file.
type watchedReader struct {
	ctx   context.Context
	input io.Reader
	err   error
}

func (w *watchedReader) Read(buffer []byte) (int, error) {
	if w.err != nil || w.ctx.Err() != nil {
		return 0, io.EOF
	}
	n, err := w.input.Read(buffer)
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

func (r *solutionReader) readLines(text *bufio.Reader) error {
	var read lineReader
	for {
		line, tooLong, err := text.ReadLine()
		if err != nil {
			break
		}
		r.line++
		if tooLong && !r.hasLongLines {
			return r.fault("the line has more than %d bytes; %s", maxLineBytes, knownForms)
		}
		words := strings.Fields(strings.TrimPrefix(string(line), "\ufeff"))
		for tooLong {
			_, tooLong, _ = text.ReadLine() // the start of such a line is enough
		}
		if len(words) == 0 {
			continue
		}
		if read == nil {
			read = r.detect(words)
		}
		if err := read(words); err != nil {
			return err
		}
	}
	if read == nil {
		return r.faultAt(1, "the file is empty; see the solver's log for the reason")
	}
	return nil
}

// checkWhole makes the checks that need the whole file: that nothing is missing, and that
// the values obey the rows and cost the stated objective.
func (r *solutionReader) checkWhole() error {
	const remedy = "give the instance and the flags that the model was exported with"
	if r.pending != nil {
		return r.pending
	}
	if r.awaited != "" {
		return r.fault("the file ends before %s; it was cut short", r.awaited)
	}
	for j, given := range r.given {
		if !given && !r.omitsZeros {
			return r.fault("the file ends with no value for %s; it was cut short, or else %s",
				r.appendColumnName(nil, int32(j)), remedy)
		}
	}
	if err := r.checkValues(r.solution.Values); err != nil {
		return fmt.Errorf("%w: %s: %w; the file was cut short, or else %s",
			model.ErrInvalid, r.name, err, remedy)
	}
	cost := 0.0
	dearest := 1.0
	for j, column := range r.problem.Columns {
		cost += column.Cost * r.solution.Values[j]
		dearest = max(dearest, column.Cost)
	}
	slack := printedShare*cost + hiddenValue*dearest
	if r.objectiveLine > 0 && !within(r.objective, cost, cost, slack) {
		return r.faultAt(r.objectiveLine, "the objective is %v, but the values cost %.12g in this model; %s",
			r.objective, cost, remedy)
	}
	return nil
}

// setValue takes a column's value, and keeps the first fault for the end of the file.
func (r *solutionReader) setValue(name, text string) {
	if r.pending == nil {
		r.pending = r.store(name, text)
	}
}

func (r *solutionReader) store(name, text string) error {
	j, known := r.columnNamed(name)
	if !known {
		return r.fault("this model has no column %.40q; the file is for another instance, "+
			"or other flags", name)
	}
	if r.given[j] {
		return r.fault("%s has a second value; give a file with one solution", name)
	}
	value, err := r.number(text)
	if err != nil {
		return err
	}
	if err := r.checkValue(j, value); err != nil {
		return r.fault("%v", err)
	}
	r.solution.Values[j] = value
	r.given[j] = true
	return nil
}

// columnNamed is the inverse of appendColumnName.
func (p *program) columnNamed(name string) (j int32, known bool) {
	number, err := strconv.Atoi(strings.TrimLeft(name, "xf"))
	if err != nil || number < 1 || number > len(p.problem.Columns) {
		return 0, false
	}
	var buffer [16]byte
	j = int32(number - 1)
	return j, string(p.appendColumnName(buffer[:0], j)) == name
}

func (r *solutionReader) setObjective(text string) (err error) {
	r.objective, err = r.number(text)
	r.objectiveLine = r.line
	return err
}

func (r *solutionReader) number(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, r.fault("%.40q is not a finite number", text)
	}
	return value, nil
}

func (r *solutionReader) noSolution(status []string) error {
	return fmt.Errorf("%w: %s:%d: %w: %.80q",
		model.ErrInvalid, r.name, r.line, ErrNoSolution, strings.Join(status, " "))
}

func (r *solutionReader) malformed(expected string) error {
	return r.fault("expected %s, as %s writes it; the file is damaged or was cut short",
		expected, r.solution.Source)
}

func (r *solutionReader) fault(format string, args ...any) error {
	return r.faultAt(r.line, format, args...)
}

func (r *solutionReader) faultAt(line int, format string, args ...any) error {
	return fmt.Errorf("%w: %s:%d: %s", model.ErrInvalid, r.name, line, fmt.Sprintf(format, args...))
}
