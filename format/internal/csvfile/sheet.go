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

// Headers has the labels if they read back as the same two sides.
func Headers(headers []string) []string {
	for side, wanted := range []vocab.Role{vocab.LeftRole, vocab.RightRole} {
		label := headers[side]
		role, plain := vocab.RoleOf(vocab.CleanName(label), false), strings.Join(vocab.HeaderWords(label), " ") == strings.ReplaceAll(label, "_", " ")
		if role != wanted && role != vocab.UnknownRole || !plain || vocab.GuardName(label) != label || vocab.LooksLikeNote(label) ||
			vocab.IsNoHeader(label) || reading.SniffForm(label) != reading.CSV || headers[0] == headers[1] {
			return []string{"left", "right"}
		}
	}
	return headers
}
