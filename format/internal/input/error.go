package input

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rmaopt/rmaopt/model"
)

// Error is a fault in a file. It wraps [model.ErrInvalid].
type Error struct {
	File string
	// Line and Column count from 1, and are 0 if the fault has no such place.
	// Column is the column of a table.
	Line, Column int
	// Cause says what is wrong and how to mend it.
	Cause string
}

// Errorf returns the [Error] at a place in a file.
func Errorf(file string, line, column int, format string, args ...any) error {
	return &Error{File: file, Line: line, Column: column, Cause: fmt.Sprintf(format, args...)}
}

// Error returns the place and the cause, free of control characters.
func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
	}
	if e.Line > 0 && e.Column > 0 {
		place += ": cell " + ColumnName(e.Column) + strconv.Itoa(e.Line)
	}
	return Printable(place + ": " + e.Cause)
}

// Unwrap returns [model.ErrInvalid].
func (e *Error) Unwrap() error { return model.ErrInvalid }

// ColumnName returns a spreadsheet's letters for a column that counts from 1.
func ColumnName(column int) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// IsControl reports the characters that can steer a terminal or reorder a line.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r >= '\u2028' && r <= '\u202e' || r >= '\u2066' && r <= '\u2069'
}

// Printable writes control characters and broken UTF-8 as Go escapes.
func Printable(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, IsControl) {
		return text
	}
	var out strings.Builder
	for _, r := range text {
		if IsControl(r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Quote puts a piece of a file in quotes for a message, and cuts a long one short.
func Quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q...", longest, text)
	}
	return strconv.Quote(text)
}
