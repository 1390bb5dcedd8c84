package input

import (
	"encoding/json"
	"errors"
	"iter"
	"strings"
)

// Value is a JSON value that knows its place in its file, which the values of
// encoding/json do not. The zero Value is one that is absent.
type Value struct {
	// Raw is the value as it is written.
	Raw    string
	offset int
	source *jsonSource
}

type jsonSource struct{ file, text string }

// ParseJSON checks the syntax of text, so that the methods of [Value] need not.
// It allows the 10,000 levels of nesting that encoding/json does.
func ParseJSON(text, file string) (Value, error) {
	if data := []byte(text); !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		offset := len(text)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = int(syntax.Offset) - 1
		}
		return Value{}, Errorf(file, LineAt(text, offset), 0, "this is not valid JSON: %v", err)
	}
	raw := strings.TrimSpace(text)
	return Value{
		Raw:    raw,
		offset: strings.IndexByte(text, raw[0]),
		source: &jsonSource{file, text},
	}, nil
}

// Offset returns the position of the value in the text.
func (v Value) Offset() int { return v.offset }

// Errorf returns the [Error] at the line of a value that is not absent.
func (v Value) Errorf(format string, args ...any) error {
	return Errorf(v.source.file, LineAt(v.source.text, v.offset), 0, format, args...)
}

// IsNull reports whether the value is null or absent.
func (v Value) IsNull() bool { return v.Raw == "" || v.Raw == "null" }

// IsObject reports whether the value is an object.
func (v Value) IsObject() bool { return strings.HasPrefix(v.Raw, "{") }

// IsArray reports whether the value is an array.
func (v Value) IsArray() bool { return strings.HasPrefix(v.Raw, "[") }

// IsString reports whether the value is a string.
func (v Value) IsString() bool { return strings.HasPrefix(v.Raw, `"`) }

// Text returns the content of a string, "" for null, and any other value as it is written.
func (v Value) Text() string {
	switch {
	case v.IsNull():
		return ""
	case !v.IsString():
		return v.Raw
	case !strings.Contains(v.Raw, `\`):
		return v.Raw[1 : len(v.Raw)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(v.Raw), &text) // ParseJSON has checked it
	return text
}

// Items yields the elements of an array, or the keys and values of an object in turn.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for at := 1; at < len(v.Raw)-1; {
			if c := v.Raw[at]; c <= ' ' || c == ',' || c == ':' {
				at++
				continue
			}
			end := valueEnd(v.Raw, at)
			if !yield(Value{Raw: v.Raw[at:end], offset: v.offset + at, source: v.source}) {
				return
			}
			at = end
		}
	}
}

// Members yields the keys and values of an object.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		var key Value
		for item := range v.Items() {
			if key.Raw == "" {
				key = item
				continue
			}
			if !yield(key.Text(), item) {
				return
			}
			key = Value{}
		}
	}
}

// valueEnd returns the end of the valid JSON value that begins at an offset.
func valueEnd(text string, at int) int {
	for depth := 0; ; {
		switch text[at] {
		case '"':
			at++
			for ; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		default:
			if depth == 0 {
				return at + strings.IndexAny(text[at:], ",]} \t\r\n")
			}
		}
		at++
		if depth == 0 {
			return at
		}
	}
}
