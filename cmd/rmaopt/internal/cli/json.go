package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf16"
)

// The versions of the results that crosscheck writes. The second is for a comparison that is not plain.
const (
	jsonVersion       = 1
	rosterJSONVersion = 2
)

// writeJSON writes one line of plain ASCII, which no terminal misreads.
func writeJSON(w io.Writer, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var line []byte
	for _, unit := range utf16.Encode([]rune(string(encoded))) {
		if unit <= '~' {
			line = append(line, byte(unit))
		} else {
			line = fmt.Appendf(line, `\u%04x`, unit)
		}
	}
	_, err = w.Write(append(line, '\n'))
	return err
}
