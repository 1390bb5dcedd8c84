// Package vocab knows the words that people write in tables: headers, marks and totals. It also
// cleans a name that is read, and guards one that is written so that it reads back.
package vocab

import (
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/table"
)

// ListWords head a list of vertices.
const ListWords = " vertex vertices node terminal item "

// Each list has a space before and after each of its words.
const (
	LeftWords = " left worker employee person people staff operator agent nurse doctor " +
		"driver teacher technician engineer member volunteer who row equation" + ForeignLeftWords
	RightWords = " right task job skill role station workstation shift duty position " +
		"post project activity course qualification machine what column col variable" +
		ForeignRightWords
	ForeignLeftWords = " mitarbeiter arbeiter employé salarié travailleur trabajador empleado " +
		"dipendente medewerker funcionário "
	ForeignRightWords = " aufgabe tätigkeit tâche poste tarea puesto compito mansione taak tarefa "

	tailWords = " tail from source src origin start parent left "
	headWords = " head to target dst dest destination end sink child right "

	CostWords = " cost price pricing fee expense kosten preis coût cout prix coste " +
		"costo precio prezzo prijs custo preço cena koszt pris kostnad цена стоимость "
	weightWords = " weight length distance "
	levelWords  = " level proficiency rating grade score rank seniority experience " +
		"competence competency qualified certified trained status exists existing niveau " +
		"stufe nivel livello "
	safeWords = " safe issafe cannotfail protected "
	noteWords = " note comment remark description id index no nr # bemerkung kommentar "
	// kindWords turn a header such as "cost centre" into something other than a price.
	kindWords   = " center centre code id type category band class date currency group "
	fillerWords = " name id no nr number code vertex node "

	// GroupWords head a part of a roster.
	GroupWords = " shift team department dept group crew section site staff "

	TickSigns = " ✓ ✔ ☑ ✅ √ "
	// CrossMarks are edges. CrossSigns are a "no" beside ticks, and could be either without them.
	CrossMarks = " x × ☒ ｘ "
	CrossSigns = " ✗ ✘ ✖ ❌ ✕ ❎ "
	// CircleSigns are edges alone or beside crosses. Beside ● or a tick they may mean less.
	CircleSigns = " ○ ◯ 〇 ⭕ ◎ "
	yesWords    = TickSigns + CrossMarks +
		" y yes true ● • ja j oui si sí sì sim wahr vrai verdadero vero waar "
	noWords    = " n no false - – — ☐ nein non não nee falsch faux falso onwaar "
	totalWords = " total sum subtotal grandtotal count average summe gesamt gesamtsumme " +
		"gesamtergebnis somme suma totale totaal "
	// missingWords stand where a program had no value, so they are no header.
	missingWords = " n/a na nan null none nil tbd ? "
)

// InList reports whether a list, with spaces around each of its words, holds a word.
func InList(list, word string) bool {
	return word != "" && len(word) < 32 && !strings.Contains(word, " ") &&
		strings.Contains(list, " "+word+" ")
}

// InListOrPlural also finds the word with an s.
func InListOrPlural(list, word string) bool {
	return InList(list, word) || len(word) > 3 && InList(list, strings.TrimSuffix(word, "s"))
}

// ContainsFold finds a word among those of a flag, whatever its case.
func ContainsFold(words []string, word string) bool {
	return slices.ContainsFunc(words, func(w string) bool {
		return strings.EqualFold(strings.TrimSpace(w), word)
	})
}

// IsSign is [InList] in any case, and allows for the selector that turns a tick into an emoji.
func IsSign(list, cell string) bool {
	return InList(list, strings.ToLower(strings.TrimSuffix(cell, "\ufe0f")))
}

// IsYes reports a mark for yes, such as x or a tick.
func IsYes(cell string) bool { return cell == "x" || IsSign(yesWords, cell) }

// IsNo reports a mark for no.
func IsNo(cell string) bool { return InList(noWords, strings.ToLower(cell)) }

// IsTotal reports a label such as "Total" or "Total cost".
func IsTotal(cell string) bool {
	// Long lists pass through here, and few of their names begin like one of totalWords.
	// The bit 0x20 makes a letter lower case.
	if cell == "" || strings.IndexByte("tsgca", cell[0]|0x20) < 0 {
		return false
	}
	words := HeaderWords(cell)
	return InListOrPlural(totalWords, strings.Join(words, "")) ||
		len(words) == 2 && words[0] == "total" &&
			InListOrPlural(CostWords+LeftWords+RightWords, words[1])
}

// LooksLikeNote tells a sentence from a name.
func LooksLikeNote(cell string) bool {
	return strings.Count(cell, " ") >= 3 || strings.Contains(cell, ": ") ||
		strings.HasSuffix(cell, ":") || IsComment(cell)
}

// IsComment reports a cell that begins as a comment does.
func IsComment(cell string) bool {
	return strings.HasPrefix(cell, "#") || strings.HasPrefix(cell, "//") ||
		strings.HasPrefix(cell, "%") || strings.HasPrefix(cell, "*")
}

// IsSpreadsheetError reports what a spreadsheet shows for a formula that failed.
func IsSpreadsheetError(cell string) bool {
	const failures = " #N/A #REF! #DIV/0! #VALUE! #NAME? #NUM! #NULL! #SPILL! #NV #WERT! #BEZUG! "
	return cell == table.Uncomputed || InList(failures, cell)
}

// IsNoHeader reports a cell that only data can hold: a number, a missing value or an error.
func IsNoHeader(cell string) bool {
	return amount.IsNumber(cell) || amount.IsInfinite(cell) ||
		InList(missingWords, strings.ToLower(cell)) || IsSpreadsheetError(cell)
}

// HasDigit reports whether a cell has an ASCII digit.
func HasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
