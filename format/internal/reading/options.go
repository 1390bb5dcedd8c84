package reading

import (
	"io"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
)

// Source is a second file that a reader takes beside its main one.
type Source struct {
	Reader io.Reader
	// Name stands for the file in messages.
	Name string
	// Sheet chooses a workbook's sheet (--costs-sheet, --safe-sheet and so on).
	Sheet string
}

// Options mirrors format.Options, which documents the fields. The one is converted
// to the other, so both must have the same fields in the same order.
type Options struct {
	Sheet     string
	Encoding  string
	Delimiter string
	Decimal   string

	Layout    string
	HeaderRow int
	NoHeader  bool

	LeftColumn, RightColumn string
	CostColumn              string
	LevelColumn, SafeColumn string
	IgnoreColumns           []string
	SkipTotals, KeepTotals  bool

	MinLevel   string
	Levels     []string
	GridPrices bool
	Exists     []string
	NotOffered []string
	KeepZeros  bool

	DefaultCost string
	Costs, Safe *Source

	Pairs, VertexCosts *Source
	Undirected         bool
	Targets            *Source

	Demand, Capacity         *Source
	DemandEach, CapacityEach string
	PairCapacity             string
	Available, Scenarios     *Source
	MaxNew                   *Source
	MaxNewEach               string

	HeaderLastRow int
	IgnoreRows    []string
	Split         string

	Point int
}

// check refuses values that no file could make sense of.
func (o *Options) check(file string) error {
	refuse := func(format string, args ...any) error {
		return input.Errorf(file, 0, 0, format, args...)
	}
	switch {
	case o.Decimal != "" && o.DecimalMark() == 0:
		return refuse("--decimal is %q; choose point or comma", o.Decimal)
	case o.Delimiter != "" && o.DelimiterByte() == 0:
		return refuse("--delimiter is %q; give one character such as ; or the word tab or space",
			o.Delimiter)
	case o.Layout != "" && o.Layout != "list" && o.Layout != "grid" && o.Layout != "choices":
		return refuse("--layout is %q; choose list, grid or choices", o.Layout)
	case o.HeaderRow < 0:
		return refuse("--header-row is %d; lines count from 1", o.HeaderRow)
	case o.HeaderLastRow != 0 && (o.HeaderRow == 0 || o.HeaderLastRow < o.HeaderRow):
		return refuse("--header-row is %d-%d; give the first line and then the last",
			o.HeaderRow, o.HeaderLastRow)
	case o.NoHeader && o.HeaderRow > 0:
		return refuse("choose one of --no-header and --header-row")
	case o.Layout == "choices" && (o.GridPrices || o.MinLevel != "" || o.RightColumn+o.SafeColumn != ""):
		return refuse("--layout choices reads names alone, and has no levels, prices or right column")
	case o.Demand != nil && o.DemandEach != "" || o.Capacity != nil && o.CapacityEach != "":
		return refuse("--demand and --capacity each take a file or a number, not both")
	case o.MaxNew != nil && o.MaxNewEach != "":
		return refuse("--max-new takes a file or a number, not both")
	case o.SkipTotals && o.KeepTotals:
		return refuse("choose one of --skip-totals and --keep-totals")
	case o.GridPrices && o.MinLevel != "":
		return refuse("choose one of --grid-prices and --min-level; " +
			"prices can come from a second file, with --costs")
	case o.MinLevel == "" && (o.LevelColumn != "" || len(o.Levels) > 0):
		return refuse("--level-column and --levels need --min-level")
	}
	return nil
}

// DecimalMark returns the mark that --decimal names, or 0.
func (o *Options) DecimalMark() byte {
	switch o.Decimal {
	case "point", ".":
		return '.'
	case "comma", ",":
		return ','
	}
	return 0
}

// DelimiterByte returns the character that --delimiter names, or 0.
func (o *Options) DelimiterByte() byte {
	d := o.Delimiter
	switch {
	case d == "tab" || d == `\t` || d == "\t":
		return '\t'
	case d == "space":
		return ' '
	case len(d) == 1 && d[0] >= ' ' && d[0] <= '~' && d != `"`:
		return d[0]
	}
	return 0
}

// forSecondFile keeps the options that are not about the main file's shape.
func (o *Options) forSecondFile(source *Source) Options {
	second := Options{
		Sheet:      source.Sheet,
		Encoding:   o.Encoding,
		Decimal:    o.Decimal,
		Exists:     o.Exists,
		NotOffered: o.NotOffered,
		SkipTotals: o.SkipTotals,
		KeepTotals: o.KeepTotals,
		Split:      o.Split,
	}
	for _, row := range o.IgnoreRows {
		if ColumnNumber(row) == 0 {
			second.IgnoreRows = append(second.IgnoreRows, row)
		}
	}
	for _, column := range o.IgnoreColumns {
		if ColumnNumber(column) == 0 {
			second.IgnoreColumns = append(second.IgnoreColumns, column)
		}
	}
	return second
}

// ColumnFlags returns the flags that name the left, right, cost, level and safe columns.
func (o *Options) ColumnFlags() []string {
	return []string{o.LeftColumn, o.RightColumn, o.CostColumn, o.LevelColumn, o.SafeColumn}
}

// ColumnNumber returns 0 for anything but a number from 1 up.
func ColumnNumber(text string) int {
	n, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 24)
	return max(int(n), 0)
}
