// Package csvfile writes CSV that is safe to open in a spreadsheet, and instances as edge lists.
package csvfile

import (
	"bytes"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
)

// Sheet collects CSV.
type Sheet struct {
	*bytes.Buffer
	// File fills a first column, if it is set.
	File string
}

// Row takes cells that are guarded already. It also quotes the other
// delimiters, at which a spreadsheet might cut a formula out of a name.
func (s *Sheet) Row(cells ...string) {
	if s.File != "" && s.Len() == 0 {
		cells = append([]string{"file"}, cells...)
	} else if s.File != "" {
		cells = append([]string{vocab.GuardName(s.File)}, cells...)
	}
	for i, cell := range cells {
		if i > 0 {
			s.WriteByte(',')
		}
		if strings.ContainsAny(cell, `,;|"`) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		s.WriteString(cell)
	}
	s.WriteByte('\n')
}

// Headers returns the two labels if they read back as the same sides, or else "left" and "right".
func Headers(labels []string) []string {
	if labels[0] != labels[1] && readsBackAs(labels[0], vocab.LeftRole) &&
		readsBackAs(labels[1], vocab.RightRole) {
		return labels
	}
	return []string{"left", "right"}
}

// readsBackAs reports whether a reader would take a label for the header of a side.
func readsBackAs(label string, side vocab.Role) bool {
	role := vocab.RoleOf(vocab.CleanName(label), false)
	if role != side && role != vocab.UnknownRole {
		return false
	}
	plainWords := strings.Join(vocab.HeaderWords(label), " ") == strings.ReplaceAll(label, "_", " ")
	likeData := vocab.LooksLikeNote(label) || vocab.IsNoHeader(label)
	return plainWords && !likeData && vocab.GuardName(label) == label &&
		reading.SniffForm(label) == reading.CSV
}
