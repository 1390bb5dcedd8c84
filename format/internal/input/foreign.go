package input

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

const (
	asTable = "save the table as CSV or .xlsx"
	asList  = "write its edges as a table with two names in each row"
	asGiven = "give the table that it was made from"
)

// foreign is a format that is not read. Its signature is a prefix if it is binary, and
// otherwise a regular expression.
type foreign struct{ signature, name, remedy string }

func (f foreign) refuse(file string) error {
	return Errorf(file, 0, 0, "this is %s, which rmaopt does not read; %s", f.name, f.remedy)
}

var binaryFormats = []foreign{
	{"%PDF-", "a PDF document", asTable},
	{`{\rtf`, "an RTF document", asTable},
	{"PAR1\x15", "a Parquet file", asTable},
	{"ARROW1\x00", "an Arrow or Feather file", asTable},
	{"\x93NUMPY", "a NumPy array", "write it with scipy.io.mmwrite"},
	{"\x89HDF\r\n", "an HDF5 file", asTable},
	{"MATLAB 5.0 MAT-file", "a MATLAB file", "write the matrix as Matrix Market"},
	{"MATLAB 7.3 MAT-file", "a MATLAB file", "write the matrix as Matrix Market"},
	{"SQLite format 3\x00", "an SQLite database", asTable},
	{"\x80\x04\x95", "a Python pickle", asTable},
	{"\x80\x05\x95", "a Python pickle", asTable},
	{"X\n\x00\x00\x00", "an R data file", asTable},
	{"RDX3\nX\n", "an R data file", asTable},
	{"\x89PNG", "a PNG picture", asTable},
	{"\xff\xd8\xff", "a JPEG picture", asTable},
	{"BZh91AY&SY", "a bzip2 archive", "unpack it"},
	{"\xfd7zXZ\x00", "an xz archive", "unpack it"},
	{"\x28\xb5\x2f\xfd", "a Zstandard archive", "unpack it"},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it"},
}

const (
	// dimacs passes over the comments of DIMACS and PACE files.
	dimacs = `^(c( .*)?\n\s*)*`
	// markup passes over what may come before the root of an XML document.
	markup = `(?is)^(<\?.*?\?>\s*|<!--.*?-->\s*)*<(!doctype )?`
)

// textFormats have signatures that ask for a piece of the format's grammar, never for a
// word alone, which could be a name. They are matched against text with single spaces.
var textFormats = []foreign{
	{`(?i)^(.*\n)?(\d+ ){3,4}\d+\n[rcpiq][suhzr][ae]( \d+){3,4}\n\(`,
		"a Harwell-Boeing or Rutherford-Boeing matrix", "write it as Matrix Market"},
	{dimacs + `s td \d+ \d+ \d+\n`, "a PACE tree decomposition", "give it with --decomposition"},
	{dimacs + `p (tw|td|tdp|cep|ds|hs|ocr|tww)( \d+){2,4}\n`, "a PACE graph", asList},
	{dimacs + `p (edges?|col|sp|max|min|asn|mat|cnf|wcnf)( \d+){2,3}\n`, "a DIMACS file", asList},
	{markup + `graphml[\s>]`, "a GraphML file", asList},
	{markup + `gexf[\s>]`, "a GEXF file", asList},
	{markup + `(html|head|body|table|meta|div|style)[\s>].*</`, "an HTML page", asTable},
	{`^<\?xml\s|^<\w[^<>]*>\s*<\w[^<>]*>(?s:.*)</\w`, "an XML document", asTable},
	{`^((#|Creator |Version ).*\n\s*)*graph\s*\[\s*\w+\s`, "a GML file", asList},
	{`(?i)^((//.*|#.*|/\*(?s:.*?)\*/)\s*)*(strict )?(di)?graph( "[^"]*"| \w+)?\s*\{`,
		"a Graphviz DOT file", asList},
	{`(?i)^((%|\*network).*\n\s*)*\*vertices \d+( \d+)?\n`, "a Pajek file", asList},
	{`^(#.*\n\s*)*LEDA\.GRAPH\n`, "a LEDA graph", asList},
	{`(?i)^dl[\s,]+n[rc]? ?= ?\d`, "a UCINET DL file", asList},
	{`^>>(graph6|sparse6|digraph6)<<`, "a graph6 file", asList},
	{`^nodedef> ?name`, "a GDF file", asList},
	{`(?i)^(%.*\n\s*)*@relation (?s:.*)\n@attribute `, "an ARFF file", asTable},
	{`^(\*.*\n\s*)*(NAME.*\n\s*)?(OBJ.*\n\s*(M.*\n\s*)?)*ROWS\n[NLGE] \S+\n`, "an MPS model", asGiven},
	{`(?i)^(\\.*\n\s*)*(min|max)(imi[sz]e|imum)?\n(?s:.*\n)?(subject to|such that|s\.t\.|st)\n`,
		"an LP model", asGiven},
	{`(?i)^((//.*|/\*(?s:.*?)\*/)\s*)*(min|max)(imi[sz]e)?: ?[^;]*;\n[^;]*[<>=]`, "an LP model", asGiven},
	{`^(%.*\n\s*)*\w+ ?= ?([-\d.]+ ?; ?(%.*)?\n\s*(%.*\n\s*)*\w+ ?=|\[|\{|array\dd\()`,
		"MiniZinc data", asList},
	{`^(#.*\n\s*)*(data;\s*)?(set|param) [^\n,;]*:=`, "AMPL or MathProg data", asList},
}

// textSignatures are compiled when a file first needs them, to keep the start quick.
var textSignatures = sync.OnceValue(func() (compiled []*regexp.Regexp) {
	for _, f := range textFormats {
		compiled = append(compiled, regexp.MustCompile(f.signature))
	}
	return compiled
})

// RefuseForeign returns an error that names the format of text, if it is a known one that
// must not be taken for a table.
func RefuseForeign(text, file string) error {
	const headBytes = 16 << 10
	head := singleSpaced(text[:min(len(text), headBytes)])
	if startsAsCSV(head) {
		return nil
	}
	for i, signature := range textSignatures() {
		if signature.MatchString(head) {
			return textFormats[i].refuse(file)
		}
	}
	if isMETIS(text, file) {
		return foreign{name: "a METIS graph", remedy: asList}.refuse(file)
	}
	return nil
}

// singleSpaced drops empty lines, ends the others with LF, and leaves one space between words.
func singleSpaced(text string) string {
	var out strings.Builder
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if words := strings.Fields(line); len(words) > 0 {
			out.WriteString(strings.Join(words, " ") + "\n")
		}
	}
	return out.String()
}

// startsAsCSV reports two lines whose first word has a comma and no sign of code, as in most
// tables. One would not do, since it may be a title.
func startsAsCSV(head string) bool {
	isCells := func(text string) bool {
		word := text[:max(0, strings.IndexAny(text, " \n"))]
		return strings.Contains(word, ",") && !strings.ContainsAny(word, "<={%#/")
	}
	_, rest, _ := strings.Cut(head, "\n")
	return isCells(head) && isCells(rest)
}

// isMETIS reports a line "n m" and then n lists of neighbours, with 2m in all. A list of
// pairs can look the same, so if every line has two numbers the file's name decides.
func isMETIS(text, file string) bool {
	extension := filepath.Ext(strings.TrimSuffix(file, ".gz"))
	named := extension == ".graph" || extension == ".metis"
	var header []string
	lists, neighbours, ragged := 0, 0, false
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		switch {
		case line[0] == '%':
		case strings.Trim(line, "0123456789 \t\r\n") != "":
			return false
		case header == nil:
			header = words
		case len(words) > 0:
			lists++
			neighbours += len(words)
			ragged = ragged || len(words) != len(header)
		}
		const enoughPairs = 1000
		if lists > enoughPairs && !ragged && !named {
			return false
		}
	}
	if len(header) < 2 || len(header) > 4 {
		return false
	}
	line := Line{Words: header}
	n, badN := line.Int(0, "", lists, MaxBytes)
	m, badM := line.Int(1, "", 0, MaxBytes)
	weighted := len(header) > 2 && strings.Trim(header[2], "01") == ""
	fits := neighbours == 2*m || weighted && (named && neighbours > 2*m || n == lists && neighbours == 4*m)
	return cmp.Or(badN, badM) == nil && fits && (named || ragged)
}
