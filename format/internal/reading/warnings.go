package reading

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/input"
)

// warningsOfAKind keeps a large file from burying the user.
const warningsOfAKind = 5

type warnings struct {
	lines []string
	// seen counts the warnings by their format.
	seen map[string]int

	// uses are the lines of [Summary.Uses], and used counts them by their format.
	uses []string
	used map[string]int
	// ignored has the values of --ignore-rows that have met a row.
	ignored []string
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
		warning := r.ErrorIn(line, column, format, args...)
		r.warnings.lines = append(r.warnings.lines, warning.Error())
	}
}

// Use records how a part of the table was used. The line is 0 for a part that has none.
func (r *State) Use(line int, format string, args ...any) {
	const usesOfAKind = 100
	w := r.warnings
	if w.used == nil {
		w.used = map[string]int{}
	}
	w.used[format]++
	switch count := w.used[format]; {
	case count <= usesOfAKind:
		w.uses = append(w.uses, r.Errorf(line, format, args...).Error())
	case count == usesOfAKind+1:
		w.uses = append(w.uses, r.Errorf(line, "more like the last are not listed").Error())
	}
}

// MetIgnoredRow records that a value of --ignore-rows names a row.
func (r *State) MetIgnoredRow(value string) {
	if !slices.Contains(r.warnings.ignored, value) {
		r.warnings.ignored = append(r.warnings.ignored, value)
	}
}

// Summarize returns what was read, with the warnings of this file and its second files.
func (r *State) Summarize() *Summary {
	summary := r.Summary
	summary.Uses = r.warnings.uses
	for _, value := range r.Options.IgnoreRows {
		if r.Known == nil && !slices.Contains(r.warnings.ignored, value) {
			r.Warn(0, 0, "--ignore-rows %s names no row; give the name that begins it, or its line",
				input.Quote(value))
		}
	}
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
