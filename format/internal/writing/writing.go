// Package writing holds what the writers of all forms share.
package writing

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/model"
)

type invalidError struct{ cause string }

func (e *invalidError) Error() string { return input.Printable(e.cause) }

func (e *invalidError) Unwrap() error { return model.ErrInvalid }

func Invalidf(format string, args ...any) error { return &invalidError{fmt.Sprintf(format, args...)} }

// Mapped never returns nil, which JSON would write as null.
func Mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func EdgeSet(edges []model.Edge) map[model.Edge]bool {
	set := make(map[model.Edge]bool, len(edges))
	for _, e := range edges {
		set[e] = true
	}
	return set
}

func CheckNames(sides ...[]string) error {
	for _, names := range sides {
		for _, name := range names {
			if name == "" || len(name) > model.MaxNameBytes || !utf8.ValidString(name) {
				return Invalidf("the name %s cannot be written; a name is 1 to %d bytes of UTF-8", input.Quote(name), model.MaxNameBytes)
			}
		}
		if intern.New().With(names).Len() < len(names) {
			return Invalidf("two vertices have the same name, so the file would not read back")
		}
	}
	return nil
}

func HasSafe(in *model.Instance) bool {
	return len(in.SafeEdges)+len(in.SafeLeft)+len(in.SafeRight) > 0
}

func Numbers(out *bytes.Buffer, prefix string, numbers ...int) {
	out.WriteString(prefix)
	for i, n := range numbers {
		if i > 0 {
			out.WriteByte(' ')
		}
		out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(n), 10))
	}
}
