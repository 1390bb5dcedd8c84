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

// Invalidf returns an error that wraps [model.ErrInvalid], for what cannot be written.
func Invalidf(format string, args ...any) error { return &invalidError{fmt.Sprintf(format, args...)} }

// Mapped converts each item. It never returns nil, which JSON would write as null.
func Mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// EdgeSet returns the edges as a set.
func EdgeSet(edges []model.Edge) map[model.Edge]bool {
	set := make(map[model.Edge]bool, len(edges))
	for _, e := range edges {
		set[e] = true
	}
	return set
}

// CheckNames refuses names that would not read back.
func CheckNames(sides ...[]string) error {
	for _, names := range sides {
		for _, name := range names {
			if name == "" || len(name) > model.MaxNameBytes || !utf8.ValidString(name) {
				return Invalidf("the name %s cannot be written; a name is 1 to %d bytes of UTF-8",
					input.Quote(name), model.MaxNameBytes)
			}
		}
		distinct := intern.New().With(names)
		if distinct.Len() < len(names) {
			return Invalidf("two vertices have the same name, so the file would not read back")
		}
	}
	return nil
}

// HasSafe reports whether anything is marked safe.
func HasSafe(in *model.Instance) bool {
	return len(in.SafeEdges)+len(in.SafeLeft)+len(in.SafeRight) > 0
}

// HasRoster reports whether an instance has counts, those of MaxNew included, or scenarios.
func HasRoster(in *model.Instance) bool {
	return in.Capacity != nil || in.Demand != nil || in.PairCapacity > 1 || len(in.Scenarios) > 0 ||
		in.MaxNew != nil
}

// Numbers writes a prefix, and then numbers with spaces between them.
func Numbers(out *bytes.Buffer, prefix string, numbers ...int) {
	out.WriteString(prefix)
	for i, n := range numbers {
		if i > 0 {
			out.WriteByte(' ')
		}
		out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(n), 10))
	}
}
