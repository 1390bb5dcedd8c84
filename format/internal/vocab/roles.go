package vocab

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rmaopt/rmaopt/format/internal/amount"
)

// Role is what a header says about its column.
type Role int

// The roles. Those of the sides come before the others.
const (
	UnknownRole Role = iota
	LeftRole
	RightRole
	CostRole
	LevelRole
	SafeRole
	NoteRole
)

// HeaderWords splits "Worker ID", "worker_id" and "WorkerId" alike.
func HeaderWords(cell string) []string {
	if len(cell) > 200 {
		return nil
	}
	var spaced strings.Builder
	previous := ' '
	for _, r := range cell {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		previous = r
		if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '#' {
			spaced.WriteRune(unicode.ToLower(r))
		} else {
			spaced.WriteByte(' ')
		}
	}
	return strings.Fields(spaced.String())
}

// RoleOf reads a header. It takes only a word alone for a side, since "Worker A" is a name.
// In a digraph the sides are the tail and the head.
func RoleOf(cell string, digraph bool) Role {
	words := HeaderWords(cell)
	has := func(list string) bool {
		return slices.ContainsFunc(words, func(word string) bool {
			return InListOrPlural(list, word)
		})
	}
	whole := strings.Join(words, "")
	// core is the one word beside fillers, as "worker" is in "Worker ID".
	core := ""
	kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return InList(fillerWords, word)
	})
	if len(kept) == 1 {
		core = kept[0]
	}
	lefts, rights := LeftWords, RightWords
	if digraph {
		lefts, rights = tailWords, headWords
	}
	switch {
	case cell == "", cell == "level_0", cell == "level_1": // pandas calls the parts of an index so
		return UnknownRole
	case InListOrPlural(lefts, core) || InListOrPlural(lefts, whole) || whole == "name":
		return LeftRole
	case InListOrPlural(rights, core) || InListOrPlural(rights, whole):
		return RightRole
	case has(levelWords):
		return LevelRole
	case (has(CostWords) || InListOrPlural(CostWords, whole)) && !has(kindWords),
		amount.IsCurrency(cell), digraph && has(weightWords):
		return CostRole
	case InList(safeWords, whole):
		return SafeRole
	case InListOrPlural(noteWords, whole):
		return NoteRole
	}
	return UnknownRole
}

// LabelOf turns a header into the word for one vertex.
func LabelOf(header string) string {
	label := strings.ToLower(CleanName(header))
	if label == "left" || label == "right" || len(label) > 64 {
		return ""
	}
	return strings.Clone(label)
}

// IsChoiceHeader reports a header such as "Skill 2", "choice1" or "First wish".
func IsChoiceHeader(cell string) bool {
	const choices = " choice wish preference pref option wunsch wahl choix voeu opción "
	words := HeaderWords(cell)
	for i, word := range words {
		words[i] = strings.TrimRight(word, "0123456789")
	}
	return hasWord(words, choices) ||
		HasDigit(cell) && hasWord(words, " skill task role job project partner ")
}
