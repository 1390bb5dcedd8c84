package vocab

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/model"
)

// formulaStarts are the characters with which a spreadsheet's formula can begin.
const formulaStarts = "=+-@"

// IsPlainName reports a name that needs no cleaning.
func IsPlainName(cell string) bool {
	for i := range len(cell) {
		if cell[i] < ' ' || cell[i] > '~' {
			return false
		}
	}
	return cell == "" || cell[0] != '\'' && cell[0] != '=' && len(cell) <= model.MaxNameBytes
}

// CleanName returns the name in a trimmed cell, and undoes [GuardName].
func CleanName(cell string) string {
	if IsPlainName(cell) {
		return cell
	}
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && rest != "" {
		if name, err := strconv.Unquote(rest); err == nil && rest[0] == '"' && name != "" {
			return name
		}
		if strings.Contains(formulaStarts, rest[:1]) {
			cell = rest
		}
	} else if len(cell) > 3 && strings.HasPrefix(cell, `="`) &&
		strings.IndexByte(cell[2:], '"') == len(cell)-3 {
		cell = cell[2 : len(cell)-1] // how exports keep the zeros of 007
	}
	plainSpace := func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}
	cell = strings.ReplaceAll(cell, "\r\n", " ")
	return norm.NFC.String(strings.Map(plainSpace, cell))
}

// GuardName returns the cell for a name. It is no formula, has no control
// character, and [CleanName] gives the name back exactly.
func GuardName(name string) string {
	if name == "" {
		return name
	}
	first, _ := utf8.DecodeRuneInString(name)
	last, _ := utf8.DecodeLastRuneInString(name)
	cell := name
	if strings.ContainsRune(formulaStarts, first) {
		cell = "'" + name
	}
	unprintable := !IsPlainName(name) && input.Printable(name) != name
	if !isVisible(first) || !isVisible(last) || first == '#' || unprintable || CleanName(cell) != name {
		return quoteName(name)
	}
	return cell
}

// quoteName is the guard that hides a name from every rule of the readers.
func quoteName(name string) string { return "'" + strconv.Quote(name) }

func isVisible(r rune) bool { return r != ' ' && unicode.IsPrint(r) }

// GuardLeft is [GuardName] for a row's first cell, which must not pass for a total.
func GuardLeft(name string) string {
	if !HasDigit(name) && IsTotal(name) {
		return quoteName(name)
	}
	return GuardName(name)
}

// GuardAlone is [GuardName] for the only name in a row.
func GuardAlone(name string) string {
	if IsTotal(name) || LooksLikeNote(name) {
		return quoteName(name)
	}
	return GuardName(name)
}
