// Package planbook holds a plan as a workbook: a summary, the courses, the weak points and the matrix.
//
// It is a stored format. A reader relies on the names of the first two sheets, on the labels of the
// summary, and on the first three columns of both. A change to any of these needs a new version.
package planbook

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
)

const version = 1

// The names of the sheets.
const (
	summarySheet    = "Summary"
	CoursesSheet    = "Courses"
	WeakPointsSheet = "Weak points"
	matrixSheet     = "Matrix"
)

const (
	// versionLabel tells a plan from any other workbook that has a summary.
	versionLabel = "rmaopt plan version"
	costHeader   = "cost"
	// exactly begins the remark on a number with more digits than a spreadsheet keeps.
	exactly = "exactly "
)

// item is a row of the summary. Its key is that of the JSON result, or of the totals in it.
type item struct{ key, label, remark string }

var resultItems = []item{
	{"status", "Status", "optimal if no plan is better, feasible if one may be, or infeasible"},
	{"cost", "Cost", "of all courses together"},
	{"lower_bound", "Lower bound", "no plan that protects as well costs less"},
	{"budget", "Budget", "the most that the plan may cost; inf is no limit"},
	{"weak_points", "Weak points", "single losses that the plan does not survive"},
	{"weak_points_bound", "Fewest weak points", "no plan within the budget leaves fewer"},
	{"k", "Assignment size", "the places to fill, summed over any scenarios"},
	{"fail", "What may be lost", "edge is one qualification, left a row of the matrix, right a column"},
	{"losses", "Losses at once", ""},
	{"limit", "Stopped by", "what ended the search before it had a proof"},
	{"method", "Method", ""},
}

var totalItems = []item{
	{"scenarios", "Scenarios", ""},
	{"demand", "Total demand", "summed over any scenarios"},
	{"absent", "Total absences", "summed over the scenarios"},
	{"lost_pairs", "Total lost pairs", "summed over the scenarios"},
	{"capacity", "Total capacity", ""},
	{"pair_capacity", "Pair capacity", "1,000,000 is no limit"},
	{"max_new", "Total limit on courses", "no limit counts 1,000,000"},
}

// quoted begins a cell that holds a name as a Go string, as in CSV.
const quoted = `'"`

// fragileEscape matches what LibreOffice turns into an escape of XLSX, such as _x000D_, when it saves
// a file: one with fewer digits, or two that share an underscore.
var fragileEscape = regexp.MustCompile(`(?i)_x([0-9a-f]{1,3}_|[0-9a-f]{4}_x)`)

// cellOf returns the text of a name's cell. That is the name itself, unless a spreadsheet would hide
// or change a part of it, or it could be taken for a quoted name.
func cellOf(name string) string {
	unfit := func(r rune) bool { return input.IsControl(r) || r == 0xFFFE || r == 0xFFFF }
	switch {
	case fragileEscape.MatchString(name):
		return "'" + strings.ReplaceAll(strconv.Quote(name), "_", `\x5f`)
	case strings.ContainsFunc(name, unfit) || strings.HasPrefix(name, quoted):
		return "'" + strconv.Quote(name)
	}
	return name
}
