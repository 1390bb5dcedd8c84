package jsonfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
)

// Head begins every line of JSON.
type Head struct {
	Version int    `json:"version"`
	File    string `json:"file,omitempty"`
}

// Pair is an edge, an offer, or a vertex if one name is left out.
type Pair struct {
	Left  string  `json:"left,omitempty"`
	Right string  `json:"right,omitempty"`
	Cost  *Number `json:"cost,omitempty"`
	Safe  bool    `json:"safe,omitempty"`
}

// Arc is an arc of a digraph, with its cost if that matters.
type Arc struct {
	Tail string  `json:"tail"`
	Head string  `json:"head"`
	Cost *Number `json:"cost,omitempty"`
}

// TerminalPair is a source, and a target that it must reach.
type TerminalPair struct {
	Source string `json:"source"`
	Target string `json:"target"`
}

// Number is written without a needless exponent.
type Number float64

// MarshalJSON writes the shortest decimal that reads back.
func (x Number) MarshalJSON() ([]byte, error) { return []byte(amount.Format(float64(x))), nil }

// NumberOrInf returns a [Number], or the word "inf", since JSON has no such number.
func NumberOrInf(x float64) any {
	if math.IsInf(x, 1) {
		return "inf"
	}
	return Number(x)
}

// Write writes one line, and escapes the control characters that encoding/json lets through.
func Write(w io.Writer, value any) error {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	needsEscape := func(r rune) bool { return r > '~' && input.IsControl(r) }
	var escaped []byte
	rest := line.Bytes()
	for at := bytes.IndexFunc(rest, needsEscape); at >= 0; at = bytes.IndexFunc(rest, needsEscape) {
		r, size := utf8.DecodeRune(rest[at:])
		escaped = append(escaped, rest[:at]...)
		escaped = fmt.Appendf(escaped, `\u%04x`, r)
		rest = rest[at+size:]
	}
	if escaped != nil {
		rest = append(escaped, rest...)
	}
	_, err := w.Write(rest)
	return err
}
