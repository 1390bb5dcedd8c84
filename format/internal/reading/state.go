// Package reading holds what the readers of all forms share: the options, the opened file, its
// warnings, and the list of pairs that a reader fills and that becomes an instance.
package reading

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/workbook"
	"github.com/rmaopt/rmaopt/model"
)

// Purpose is what a file is read for.
type Purpose int

// The purposes. Those of a digraph come last.
const (
	ForInstance Purpose = iota
	ForPrices
	ForSafe
	ForSolution
	// ForRoster reads counts or scenarios.
	ForRoster
	// ForArcs reads arcs with their prices, ForLinks without, and ForPairs the pairs to connect.
	ForArcs
	ForLinks
	ForPairs
)

// IsDigraph reports whether both ends of a pair come from one set of vertices.
func (p Purpose) IsDigraph() bool { return p >= ForArcs }

// HasPrices reports whether the file's prices matter.
func (p Purpose) HasPrices() bool { return p != ForSafe && p != ForLinks && p != ForPairs }

// State is the state of reading one file.
type State struct {
	Ctx     context.Context
	File    string
	Options Options
	Purpose Purpose
	// sheetFlag chooses this file's sheet.
	sheetFlag string
	// Known is set for a file that speaks of another file's vertices.
	Known func(name string) bool

	// OwnForm says that the caller parses Text in a form that Open does not know.
	OwnForm bool

	Summary  Summary
	warnings *warnings

	// The file is a workbook's Table, or else Text.
	Table *table.Table
	Text  string
	// Tidied says that Table is already seen as the options and the habits of its writer ask.
	Tidied bool

	listing
	LeftLabel, RightLabel string
	DefaultCost           *float64

	// A JSON instance may have its own counts and scenarios, and a grid its own demand.
	Capacity, Demand []int32
	PairCapacity     int32
	Scenarios        []model.Scenario
	MaxNew           []int32
}

// New prepares to read a main file.
func New(ctx context.Context, file string, options Options, p Purpose) *State {
	r := &State{
		Ctx:       ctx,
		File:      file,
		Options:   options,
		Purpose:   p,
		sheetFlag: "--sheet",
		warnings:  &warnings{},
	}
	r.Left = intern.New()
	r.Right = intern.New()
	r.filling = &batch{}
	r.numbering = &batch{}
	if p.IsDigraph() {
		r.Right = r.Left
	}
	return r
}

// Second prepares to read the file of a flag.
func (r *State) Second(source *Source, flag string, p Purpose) *State {
	s := New(r.Ctx, source.Name, r.Options.forSecondFile(source), p)
	s.sheetFlag = flag + "-sheet"
	s.warnings = r.warnings
	s.LeftLabel = r.LeftLabel
	s.RightLabel = r.RightLabel
	s.Known = func(name string) bool {
		return r.Left.Find(name) != intern.None || r.Right.Find(name) != intern.None
	}
	return s
}

// Open loads the file and finds its form.
func (r *State) Open(stream io.Reader) error {
	data, err := r.Load(stream)
	if err != nil {
		return err
	}
	return r.OpenData(data)
}

// Load is the first half of [State.Open]. It returns the content of the file, unpacked.
func (r *State) Load(stream io.Reader) (string, error) {
	if err := r.Options.check(r.File); err != nil {
		return "", err
	}
	return input.Load(r.Ctx, stream, r.File)
}

// OpenData is the second half of [State.Open].
func (r *State) OpenData(data string) error {
	if input.IsZip(data) {
		sheet, err := workbook.Read(r.Ctx, data, r.File, r.Options.Sheet, r.sheetFlag)
		if err == nil {
			r.OpenSheet(sheet)
		}
		return err
	}
	text, warning, err := input.Decode(data, r.File, r.Options.Encoding)
	if warning != nil {
		r.warnings.lines = append(r.warnings.lines, warning.Error())
	}
	r.Text = text
	r.Summary.Form = SniffForm(text)
	// The name only decides what a damaged file is blamed as.
	named := FormOf(strings.TrimSuffix(r.File, ".gz"))
	if r.Summary.Form == CSV && named == JSON && strings.Contains(text, `":`) {
		r.Summary.Form = JSON
	} else if r.Summary.Form == CSV && named == MatrixMarket {
		r.Summary.Form = MatrixMarket
	}
	// Whoever gives a delimiter says that the file is a table.
	if err == nil && r.Summary.Form == CSV && r.Options.Delimiter == "" && !r.OwnForm {
		return input.RefuseForeign(text, r.File)
	}
	return err
}

// OpenSheet takes a sheet of a workbook for the file's table.
func (r *State) OpenSheet(sheet *table.Table) {
	r.Table = sheet
	r.Summary.Form = XLSX
	r.Summary.Sheet = sheet.Sheet
	if p := sheet.Doubtful; p != nil {
		r.Warn(p.Line, p.Column+1, "the formula's result is stored as 0 or empty, "+
			"and may never have been worked out; "+recalculate)
	}
	if sheet.Hidden > 0 {
		r.Warn(0, 0, "the sheet has hidden rows or columns, which were read like the others")
	}
}

// Errorf blames a line, or the whole file if line is 0.
func (r *State) Errorf(line int, format string, args ...any) error {
	return r.ErrorIn(line, 0, format, args...)
}

const recalculate = "open the workbook in a spreadsheet, recalculate all (Ctrl+Alt+F9 in Excel, " +
	"Ctrl+Shift+F9 in LibreOffice) and save it"

// ErrorAt blames a cell, whose column counts from 0. If the cell is a formula without a
// result, that is the cause, whatever was expected of it.
func (r *State) ErrorAt(row *table.Row, column int, format string, args ...any) error {
	if row.Cell(column) == table.Uncomputed {
		return input.Errorf(r.File, row.Line, column+1, "the formula was never worked out; "+recalculate)
	}
	return r.ErrorIn(row.Line, column+1, format, args...)
}

// Describe names a pair for a message.
func (r *State) Describe(e model.Edge) string {
	return fmt.Sprintf("the pair (%s, %s)", input.Quote(r.Left.Name(e.Left)),
		input.Quote(r.Right.Name(e.Right)))
}

// Release lets go of the file's content once its pairs are listed.
// JSON keeps its text, in which the line of a pair is found from its offset.
func (r *State) Release() {
	r.Table = nil
	if r.Summary.Form != JSON {
		r.Text = ""
		r.filling = nil
		r.numbering = nil // their names point into the text
	}
}

// FirstError takes the steps in order until one fails.
func FirstError(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}
