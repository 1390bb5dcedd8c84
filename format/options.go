package format

import (
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
)

// ParseError is a fault in a file. A *ParseError is an error that wraps
// [model.ErrInvalid]. Its fields are
//
//	File         string // the name that the reader was given
//	Line, Column int    // from 1, or 0 if there is no such place; Column is that of a table
//	Cause        string // what is wrong, and how to mend it
type ParseError = input.Error

// Source is a second file that a reader takes beside its main one. Its fields are
//
//	Reader io.Reader
//	Name   string // stands for the file in messages
//	Sheet  string // chooses a workbook's sheet (--costs-sheet, --safe-sheet and so on)
type Source = reading.Source

// Options settle what a file leaves open. The zero value suits a clean file.
// Messages call each field by the flag in its comment, and the fields take
// the words that the flags take.
//
// Encoding, Decimal, NotOffered, Exists, Split, SkipTotals and KeepTotals apply to
// second files too. The others apply to the main file alone, unless they say otherwise.
type Options struct {
	// Sheet is the name or number of a workbook's sheet (--sheet).
	Sheet string
	// Encoding names the code page of text that has no byte-order mark (--encoding).
	Encoding string
	// Delimiter is one ASCII character, "tab" or "space" (--delimiter).
	Delimiter string
	// Decimal is "point" or "comma" (--decimal).
	Decimal string

	// Layout is "list", "grid" or "choices" (--layout).
	Layout string
	// HeaderRow is the line of the header, from 1 (--header-row).
	HeaderRow int
	// NoHeader says that the table has none (--no-header). A grid's columns are then numbered.
	NoHeader bool

	// LeftColumn and RightColumn name columns of an edge list, by header or by
	// number from 1 (--left-column, --right-column). In a table of arcs they
	// are the tail and the head.
	LeftColumn, RightColumn string
	// CostColumn is the column of prices (--cost-column), in Costs if there is such a file.
	CostColumn string
	// LevelColumn and SafeColumn are the columns of levels and of safe marks
	// (--level-column, --safe-column).
	LevelColumn, SafeColumn string
	// IgnoreColumns are left out of any table that has them (--ignore-columns).
	// A number counts in the main file only.
	IgnoreColumns []string
	// SkipTotals leaves out rows and columns of totals (--skip-totals), and
	// KeepTotals reads words such as "Total" and "Required" as names (--keep-totals).
	SkipTotals, KeepTotals bool

	// MinLevel is the lowest level at which an edge exists: a number, one of
	// Levels, or "yes" for a column of marks (--min-level).
	MinLevel string
	// Levels lists levels that are words, lowest first (--levels).
	Levels []string
	// GridPrices reads every number of a grid as a price (--grid-prices).
	GridPrices bool
	// Exists lists words that mean, in place of a price, that the edge exists (--exists).
	// The word "any-date" stands for every date.
	Exists []string
	// NotOffered lists words that mean, in place of a price, that there is no offer (--not-offered).
	NotOffered []string
	// KeepZeros makes the stored zeros of a Matrix Market file edges (--keep-zeros).
	KeepZeros bool

	// DefaultCost is the price of each pair that is not listed, or "inf" to
	// forbid them (--default-cost). It overrides that of a JSON instance.
	DefaultCost string
	// Costs holds prices (--costs), and Safe lists what cannot fail (--safe).
	Costs, Safe *Source

	// Pairs and VertexCosts are tables for [ReadSteiner] (--pairs, --vertex-costs).
	Pairs, VertexCosts *Source
	// Undirected makes each row of a table of arcs count both ways (--undirected).
	Undirected bool
	// Targets is a list for [ReadCover] (--targets).
	Targets *Source

	// Demand and Capacity are tables of counts for the right and the left vertices
	// (--demand FILE, --capacity FILE). DemandEach and CapacityEach give all of them one
	// count instead (--demand N, --capacity N). They replace the counts of the main file.
	Demand, Capacity         *Source
	DemandEach, CapacityEach string
	// PairCapacity is how many places one edge may fill, or "any" (--pair-capacity).
	PairCapacity string
	// Available says which left vertices are there in each scenario (--available), and
	// Scenarios lists what is lost in each (--scenarios).
	Available, Scenarios *Source
	// MaxNew is a table of how many edges may be bought at each left vertex (--max-new FILE),
	// and MaxNewEach gives all of them one count, or "any" (--max-new N).
	MaxNew     *Source
	MaxNewEach string

	// HeaderLastRow ends a header of several lines that begins at HeaderRow (--header-row 1-2).
	HeaderLastRow int
	// IgnoreRows are left out of any table that has them, by name or by line (--ignore-rows).
	// A line counts in the main file only.
	IgnoreRows []string
	// Split divides a list of names in one cell: some text, "space" or "newline" (--split).
	Split string

	// Point chooses the point of a trade-off that [ReadSolution] reads, from 1 (--point).
	Point int
}

// Form is a kind of file. It is a string.
type Form = reading.Form

// The forms. Results are written as Text, JSON or CSV, plans as XLSX too, and instances
// as CSV, MatrixMarket or JSON. An edge list or a grid that was read has the form CSV
// whatever its delimiter, or XLSX.
const (
	Text         Form = "text"
	JSON         Form = "json"
	CSV          Form = "csv"
	XLSX         Form = "xlsx"
	MatrixMarket Form = "mtx"
	STP          Form = "stp"
)

// Summary says what was read.
type Summary struct {
	Form Form
	// Grid says that a table was a grid, and Sheet names a workbook's sheet.
	Grid  bool
	Sheet string

	// Left, Right, Edges and Offers count the parts of an instance. For a
	// digraph, Left counts the vertices and Edges the arcs.
	Left, Right, Edges, Offers int
	// StoredZeros counts the zeros that a Matrix Market file stores.
	StoredZeros int

	// Warnings are for the user to see. Each is one line that begins with its file.
	Warnings []string
	// Uses say, in lines of the same form, how the rows, columns and marks of the tables were used.
	Uses []string
}

// FormOf returns the form that a file's extension stands for, or "" if it stands for none.
func FormOf(path string) Form { return reading.FormOf(path) }
