package reading

import (
	"github.com/rmaopt/rmaopt/format/internal/input"
)

// warningsOfAKind keeps a large file from burying the user.
const warningsOfAKind = 5

type warnings struct {
	lines []string
	// seen counts the warnings by their format.
	seen map[string]int
}

// admit counts a warning, and reports whether it is one of the first of its kind.
func (w *warnings) admit(kind string) bool {
	if w.seen == nil {
		w.seen = map[string]int{}
	}
	w.seen[kind]++
	return w.seen[kind] <= warningsOfAKind
}

// Warn adds a warning about a place, whose column counts from 1 or is 0.
func (r *State) Warn(line, column int, format string, args ...any) {
	if r.warnings.admit(format) {
		warning := input.Errorf(r.File, line, column, format, args...)
		r.warnings.lines = append(r.warnings.lines, warning.Error())
	}
}

// Summarize returns what was read, with the warnings of this file and its second files.
func (r *State) Summarize() *Summary {
	summary := r.Summary
	omitted := 0
	for _, count := range r.warnings.seen {
		omitted += max(0, count-warningsOfAKind)
	}
	summary.Warnings = r.warnings.lines
	if omitted > 0 {
		warning := r.Errorf(0, "%d more warnings like these are left out", omitted)
		summary.Warnings = append(summary.Warnings, warning.Error())
	}
	return &summary
}
