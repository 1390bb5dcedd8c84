package input

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Decode returns data as UTF-8. A byte-order mark decides the encoding, and
// failing that the name. Without either, data that is not UTF-8 is taken for
// Windows-1252 if it looks like it, and the warning says so.
func Decode(data, file, name string) (text string, warning, err error) {
	named, err := namedEncoding(name, file)
	if err != nil {
		return "", nil, err
	}
	chosen := cmp.Or(markedEncoding(data), named, wideEncoding(data))
	switch {
	case (chosen == nil || chosen == unicode.UTF8) && utf8.ValidString(data):
		text = data
	case chosen == nil && looksWestern(data):
		text, err = charmap.Windows1252.NewDecoder().String(data)
		at := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
		line, _, _ := strings.Cut(text[strings.LastIndexAny(text[:at], "\r\n")+1:], "\n")
		warning = Errorf(file, LineAt(text, at), 0,
			"the file is not UTF-8 and was read as Windows-1252; "+
				"if %s is wrong, name the code page with --encoding",
			Quote(strings.TrimSpace(line)))
	case chosen == nil || chosen == unicode.UTF8:
		return "", nil, Errorf(file, LineAt(data, strings.IndexRune(data, utf8.RuneError)), 0,
			"the text is not UTF-8; save it as UTF-8, or name its code page with --encoding, "+
				"such as windows-1251 or shift_jis")
	default:
		text, err = chosen.NewDecoder().String(data)
	}
	if at := undecoded(text, text != data); at >= 0 || err != nil {
		return "", nil, Errorf(file, LineAt(text, at), 0,
			"some bytes are not text; if the file is not damaged, name its code page with --encoding")
	}
	// DOS programs end a file with Ctrl-Z.
	return strings.TrimRight(strings.TrimLeft(text, byteOrderMark), "\x1a"), warning, nil
}

// undecoded finds a NUL, or the mark that a decoder leaves for bytes it cannot read.
func undecoded(text string, converted bool) int {
	if at := strings.IndexByte(text, 0); at >= 0 || !converted {
		return at
	}
	return strings.Index(text, "\ufffd")
}

func namedEncoding(name, file string) (encoding.Encoding, error) {
	switch strings.ToLower(name) {
	case "":
		return nil, nil
	case "cp437", "ibm437":
		return charmap.CodePage437, nil
	case "cp850", "ibm850":
		return charmap.CodePage850, nil
	case "macroman", "mac-roman":
		return charmap.Macintosh, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, Errorf(file, 0, 0,
			"--encoding %s is unknown; use a name such as utf-8, windows-1250 or shift_jis",
			Quote(name))
	}
	return named, nil
}

func markedEncoding(data string) encoding.Encoding {
	switch {
	case strings.HasPrefix(data, byteOrderMark):
		return unicode.UTF8
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"), strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(data, "\xff\xfe"), strings.HasPrefix(data, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	return nil
}

// wideEncoding tells UTF-16 without a mark by the zero half of its ASCII characters.
func wideEncoding(data string) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/16+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/16+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// looksWestern says that accented letters stand alone or in short runs, and
// that none is UTF-8: in a mixed file one name would turn into two.
func looksWestern(data string) bool {
	const longestRun = 3
	run := 0
	for i := range len(data) {
		if data[i] < utf8.RuneSelf {
			run = 0
			continue
		}
		run++
		if _, size := utf8.DecodeRuneInString(data[i:]); size > 1 || run > longestRun {
			return false
		}
	}
	return true
}

// LineAt returns the number of the line that holds a byte of text.
func LineAt(text string, offset int) int {
	before := text[:max(0, min(offset, len(text)))]
	ends := strings.Count(before, "\n") + strings.Count(before, "\r")
	return 1 + ends - strings.Count(before, "\r\n")
}
