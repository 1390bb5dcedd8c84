package formulate

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// MaxCoefficients limits the non-zero coefficients in the rows of a model.
// A model of this size takes a few hundred megabytes, in memory or in a file.
const MaxCoefficients = 20_000_000

// program is a MILP with the words that explain it. Its integer columns come
// first. Each of its rows is an equation or has one finite bound.
type program struct {
	problem solver.Problem

	// title says which formulation this is.
	title string
	// objective says how the objective reads, unless it is the cost.
	objective string
	// meanings say what the integer columns stand for. They are functions
	// because only a model file needs the words.
	meanings []func() string

	// indices and values hold the rows' terms one after the other. Those from
	// rowStart on belong to the row that is being written.
	indices  []int32
	values   []float64
	rowStart int

	// impossible records a row without terms that 0 does not satisfy.
	impossible bool
}

// dimensions are upper bounds on the size of a model. They are floats because
// the product of two counts may not fit an int.
type dimensions struct {
	columns, rows, coefficients float64
}

// admit refuses a model that is too large.
func (d dimensions) admit(title string) error {
	if d.coefficients <= MaxCoefficients {
		return nil
	}
	return fmt.Errorf("%w: the %s would have about %s columns, %s rows and %s coefficients, "+
		"and the limit is %d coefficients; the default method of solving needs no such model",
		model.ErrNotApplicable, title, figure(d.columns), figure(d.rows), figure(d.coefficients),
		MaxCoefficients)
}

// figure writes a count in full while that can be read.
func figure(count float64) string {
	if count < 1e12 {
		return fmt.Sprintf("%.0f", count)
	}
	return fmt.Sprintf("%.1e", min(count, math.MaxFloat64))
}

// newProgram returns an empty program with room for this size, unless that is too large.
func newProgram(title string, size dimensions) (program, error) {
	if err := size.admit(title); err != nil {
		return program{}, err
	}
	return program{
		title: title,
		problem: solver.Problem{
			Columns: make([]solver.Column, 0, int(size.columns)),
			Rows:    make([]solver.Row, 0, int(size.rows)),
		},
		indices: make([]int32, 0, int(size.coefficients)),
		values:  make([]float64, 0, int(size.coefficients)),
	}, nil
}

// integer adds an integer column and returns its number.
func (p *program) integer(cost, lower, upper float64, meaning func() string) int32 {
	p.meanings = append(p.meanings, meaning)
	p.problem.Columns = append(p.problem.Columns, solver.Column{
		Cost:    cost,
		Lower:   lower,
		Upper:   upper,
		Integer: true,
	})
	return int32(len(p.problem.Columns) - 1)
}

func (p *program) binary(cost float64, meaning func() string) int32 {
	return p.integer(cost, 0, 1, meaning)
}

// continuous adds a column from 0 to upper that costs nothing.
func (p *program) continuous(upper float64) int32 {
	p.ensureInteger()
	p.problem.Columns = append(p.problem.Columns, solver.Column{Upper: upper})
	return int32(len(p.problem.Columns) - 1)
}

// ensureInteger gives the objective a term, without which not every solver reads it.
func (p *program) ensureInteger() {
	if len(p.problem.Columns) == 0 {
		p.integer(0, 0, 0, func() string { return "is a placeholder: there is nothing to choose" })
	}
}

// term adds to the row that is being written, unless the column is model.None.
func (p *program) term(coefficient float64, column int32) {
	if column != model.None {
		p.indices = append(p.indices, column)
		p.values = append(p.values, coefficient)
	}
}

// terms adds the columns of the items, all with one coefficient.
func (p *program) terms(coefficient float64, columnOf, items []int32) {
	for _, item := range items {
		p.term(coefficient, columnOf[item])
	}
}

// atLeast, atMost and equals end the row that is being written, with this right-hand side.
func (p *program) atLeast(rhs float64) { p.endRow(rhs, math.Inf(1)) }
func (p *program) atMost(rhs float64)  { p.endRow(math.Inf(-1), rhs) }
func (p *program) equals(rhs float64)  { p.endRow(rhs, rhs) }

// endRow leaves out a row without terms, which not every solver reads.
func (p *program) endRow(lower, upper float64) {
	if p.rowStart == len(p.indices) {
		p.impossible = p.impossible || lower > 0 || upper < 0
		return
	}
	terms := solver.Vector{
		Indices: slices.Clip(p.indices[p.rowStart:]),
		Values:  slices.Clip(p.values[p.rowStart:]),
	}
	p.problem.Rows = append(p.problem.Rows, solver.Row{Vector: terms, Lower: lower, Upper: upper})
	p.rowStart = len(p.indices)
}

// complete gives the program the column and the row that every solver needs.
func (p *program) complete() program {
	p.ensureInteger()
	if len(p.problem.Rows) == 0 {
		p.term(1, 0)
		p.atLeast(0)
	}
	return *p
}

// appendColumnName writes x for an integer column or f for a continuous one, and its number from 1.
func (p *program) appendColumnName(text []byte, j int32) []byte {
	letter := byte('f')
	if p.problem.Columns[j].Integer {
		letter = 'x'
	}
	return strconv.AppendInt(append(text, letter), int64(j)+1, 10)
}

// appendRowName writes r and the row's number from 1.
func appendRowName(text []byte, i int) []byte {
	return strconv.AppendInt(append(text, 'r'), int64(i)+1, 10)
}
