// Package matrixmarket reads and writes Matrix Market files.
package matrixmarket

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// nameComment begins the comments in which a written matrix keeps its names.
const nameComment = "%rmaopt"

// matrix is the state of reading a Matrix Market file.
type matrix struct {
	*reading.State
	// array says that the file lists every value, column by column. A mirrored matrix
	// stores its lower triangle, and a skew one leaves out the diagonal too.
	array, mirrored, skew bool
	// values is the number of values in an entry, or -1 before the banner is read.
	values int

	sizeLine             int
	rows, cols           int
	promised, entryCount int
	// next is the place of an array's next value.
	next model.Edge

	// names are those of the rows and the columns, if comments give them.
	names [2][]string
}

// Read lists the entries of a matrix as pairs of a row and a column.
func Read(r *reading.State) error {
	m := &matrix{State: r, values: -1}
	last := 0
	err := input.EachLine(r.Ctx, r.Text, r.File, func(line *input.Line) error {
		last = line.Number
		switch {
		case m.values < 0:
			return m.readBanner(line)
		case line.Words[0] == nameComment:
			return m.readName(line)
		case line.Words[0][0] == '%':
			return nil
		case m.sizeLine == 0:
			return m.readSize(line)
		}
		return m.readEntry(line)
	})
	switch {
	case err != nil:
		return err
	case m.sizeLine == 0:
		return r.Errorf(last, "the file ends before the line with the size; is it cut short?")
	case m.entryCount < m.promised:
		return r.Errorf(last, "the file ends after %d of its %d entries; is it cut short?",
			m.entryCount, m.promised)
	}
	mentioned := 2*m.entryCount + len(m.names[0]) + len(m.names[1])
	if err := r.CheckMentioned(m.sizeLine, m.rows+m.cols, mentioned); err != nil {
		return err
	}
	if zeros := r.Summary.StoredZeros; zeros > 0 && r.Purpose == reading.ForPrices {
		r.Warn(0, 0, "%s read as free offers",
			vocab.CountOf(zeros, "stored zero was", "stored zeros were"))
	}
	if err := m.nameSide(r.Left, m.names[0], m.rows); err != nil || r.Left == r.Right {
		return err
	}
	if r.Known == nil && m.names[0] == nil && m.names[1] == nil {
		r.LeftLabel = "row"
		r.RightLabel = "column"
	}
	return m.nameSide(r.Right, m.names[1], m.cols)
}

func (m *matrix) readBanner(line *input.Line) error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(line.Text, "% \t")))
	if len(words) == 4 {
		words = append(words, "general")
	}
	known := len(words) == 5 && words[1] == "matrix" &&
		vocab.InList(" coordinate array ", words[2]) &&
		vocab.InList(" real double integer unsigned-integer complex pattern ", words[3]) &&
		vocab.InList(" general symmetric skew-symmetric hermitian ", words[4])
	if !known {
		return line.Errorf("the banner must be %%%%MatrixMarket matrix, then coordinate or array, " +
			"then real, integer, complex or pattern, then general, symmetric, " +
			"skew-symmetric or hermitian")
	}
	m.array = words[2] == "array"
	m.mirrored = words[4] != "general"
	m.skew = words[4] == "skew-symmetric"
	m.values = 1
	field := words[3]
	switch {
	case field == "pattern" && m.array:
		return line.Errorf("an array cannot be a pattern")
	case m.Purpose == reading.ForPrices && (field == "pattern" || field == "complex" || m.skew):
		return line.Errorf("a matrix of prices must be real or integer, and general or symmetric")
	case field == "pattern":
		m.values = 0
	case field == "complex":
		m.values = 2
	}
	return nil
}

func (m *matrix) readSize(line *input.Line) (err error) {
	m.sizeLine = line.Number
	m.rows, err = line.Int(0, "the number of rows", 0, model.MaxVertices)
	if err != nil {
		return err
	}
	m.cols, err = line.Int(1, "the number of columns", 0, model.MaxVertices)
	if err != nil {
		return err
	}
	words := 2
	switch {
	case m.rows != m.cols && m.mirrored:
		return line.Errorf("the matrix is %d by %d, but its symmetry needs a square one",
			m.rows, m.cols)
	case m.rows != m.cols && m.Purpose.IsDigraph():
		return line.Errorf("the matrix is %d by %d, but a digraph needs a square one", m.rows, m.cols)
	case !m.array:
		words = 3
		m.promised, err = line.Int(2, "the number of entries", 0, model.MaxEdges)
		m.Reserve(min(m.promised, len(m.Text)/len("1 1\n")))
	case m.skew:
		m.promised = m.rows * (m.rows - 1) / 2
		m.next.Left = 1
	case m.mirrored:
		m.promised = m.rows * (m.rows + 1) / 2
	default:
		m.promised = m.rows * m.cols
	}
	if err == nil && len(line.Words) > words {
		return line.Errorf("the size has %d numbers, where this layout has %d",
			len(line.Words), words)
	}
	return err
}

func (m *matrix) readEntry(line *input.Line) error {
	m.entryCount++
	if m.entryCount > m.promised {
		return line.Errorf("there are more than the %d entries that line %d promises",
			m.promised, m.sizeLine)
	}
	e, values, err := m.position(line)
	if err != nil {
		return err
	}
	// Some programs write values into a pattern; they mean nothing there.
	if len(values) != m.values && m.values > 0 {
		return line.Errorf("the entry has %d values, where the banner promises %d",
			len(values), m.values)
	}
	item, err := m.entryOf(line, values[:m.values])
	if err != nil {
		return err
	}
	m.AddPair(e, item)
	if m.mirrored && e.Left != e.Right {
		m.AddPair(model.Edge{Left: e.Right, Right: e.Left}, item)
	}
	if len(m.Pairs) > model.MaxEdges {
		return m.CheckSize()
	}
	return nil
}

// position returns the row and the column of an entry, and the words of its values.
func (m *matrix) position(line *input.Line) (e model.Edge, values []string, err error) {
	if m.array {
		e = m.next
		m.next.Left++
		if int(m.next.Left) == m.rows {
			m.next = model.Edge{Right: e.Right + 1}
			if m.mirrored {
				m.next.Left = m.next.Right
			}
			if m.skew {
				m.next.Left++
			}
		}
		return e, line.Words, nil
	}
	row, err := line.Int(0, "the row", 1, m.rows)
	if err != nil {
		return e, nil, err
	}
	column, err := line.Int(1, "the column", 1, m.cols)
	if err != nil {
		return e, nil, err
	}
	return model.Edge{Left: int32(row - 1), Right: int32(column - 1)}, line.Words[2:], nil
}

// entryOf reads the values of an entry. A zero is no edge, unless the options or the purpose say so.
func (m *matrix) entryOf(line *input.Line, values []string) (item reading.Entry, err error) {
	item = reading.Entry{
		Cost:  reading.Exists,
		Place: int32(line.Number),
		Safe:  m.Purpose == reading.ForSafe,
	}
	zero := len(values) > 0
	for _, value := range values {
		x, err := strconv.ParseFloat(value, 64)
		if err != nil && strings.ContainsAny(value, "dD") { // Fortran's exponent
			value = strings.Replace(strings.ToLower(value), "d", "e", 1)
			x, err = strconv.ParseFloat(value, 64)
		}
		if errors.Is(err, strconv.ErrSyntax) {
			return item, line.Errorf("the value %s is not a number", input.Quote(value))
		}
		zero = zero && x == 0 && !underflows(value)
		if m.Purpose != reading.ForPrices && m.Purpose != reading.ForArcs {
			continue
		}
		item.Cost, err = amount.Plain(value)
		if math.IsInf(x, 1) && amount.IsInfinite(value) {
			item.Cost = reading.Forbidden
		} else if err != nil {
			return item, line.Errorf("the price %s %v", input.Quote(value), err)
		}
	}
	if zero {
		m.Summary.StoredZeros++
		if !m.Options.KeepZeros && m.Purpose != reading.ForPrices {
			item.Cost = reading.Dropped
		}
	}
	return item, nil
}

// underflows reports a value such as 1e-400, which is zero only as a float64.
func underflows(zero string) bool {
	rest := strings.TrimLeft(zero, "+-.0")
	return rest != "" && rest[0] <= '9'
}

// readName reads a comment such as: %rmaopt left "Ada"
func (m *matrix) readName(line *input.Line) error {
	if len(line.Words) < 3 || line.Words[1] != "left" && line.Words[1] != "right" {
		return nil
	}
	quote := max(0, strings.IndexByte(line.Text, '"'))
	name, err := strconv.Unquote(strings.TrimSpace(line.Text[quote:]))
	if err != nil || name == "" || len(name) > model.MaxNameBytes {
		return line.Errorf("the comment must end in a name of 1 to %d bytes, in quotes",
			model.MaxNameBytes)
	}
	side := &m.names[0]
	if line.Words[1] == "right" {
		side = &m.names[1]
	}
	*side = append(*side, name)
	return nil
}

// nameSide numbers the vertices of a side, by the names in the comments or else from 1.
func (m *matrix) nameSide(side *intern.Table, names []string, count int) error {
	if names == nil {
		names = reading.NumberedNames(count)
	}
	side.With(names)
	if side.Len() != count || len(names) != count {
		return m.Errorf(m.sizeLine,
			"the %s comments do not give %d different names; mend or delete them",
			nameComment, count)
	}
	return m.Ctx.Err()
}
