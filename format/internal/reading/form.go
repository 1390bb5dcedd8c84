package reading

import (
	"path/filepath"
	"strings"
)

// Form is a kind of file.
type Form string

// The forms. Results are written as Text, JSON or CSV, plans as XLSX too, and instances
// as CSV, MatrixMarket or JSON. An edge list or a grid that was read has the form CSV
// whatever its delimiter, or XLSX.
const (
	Text         Form = "text"
	JSON         Form = "json"
	CSV          Form = "csv"
	XLSX         Form = "xlsx"
	MatrixMarket Form = "mtx"
	STP          Form = "stp"
)

// SniffForm tells the form of text by its start. What is nothing else is CSV.
func SniffForm(text string) Form {
	const blanks = " \t\r\n"
	text = strings.TrimLeft(text, blanks)
	head := strings.ToLower(text[:min(len(text), 32)])
	switch {
	case strings.HasPrefix(head, "%") && strings.HasPrefix(strings.TrimLeft(head, "% \t"), "matrixmarket"):
		return MatrixMarket
	case isSTP(text):
		return STP
	case strings.HasPrefix(head, "{"), strings.HasPrefix(head, "["):
		// A title or a name in brackets has a letter or a digit next, or one space.
		rest := strings.TrimLeft(text[1:], blanks)
		if rest == "" || strings.ContainsAny(rest[:1], `"'/{}[]`) || len(rest) < len(text)-2 {
			return JSON
		}
	}
	return CSV
}

// isSTP looks for SteinLib's first line or a first section, after any comments.
func isSTP(text string) bool {
	for strings.HasPrefix(text, "#") {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			return false
		}
		text = strings.TrimSpace(text[end:])
	}
	head := strings.ToLower(text[:min(len(text), 80)])
	words := strings.Fields(head[:strings.IndexAny(head+"#", "#\r\n")])
	first := strings.Join(words, " ")
	return strings.HasPrefix(first, "33d32945") || first == "section graph" ||
		first == "section comment" || first == "section comments"
}

// FormOf returns the form that a file's extension stands for, or "" if it stands for none.
func FormOf(path string) Form {
	form := Form(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	switch form {
	case JSON, CSV, XLSX, MatrixMarket, STP:
		return form
	case "txt":
		return Text
	}
	return ""
}
