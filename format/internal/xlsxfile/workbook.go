// Package xlsxfile writes a workbook of text and numbers (ECMA-376). It has no way to write a
// formula, and equal sheets give equal bytes.
package xlsxfile

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = schemas + "spreadsheetml/2006/main"
	linkSpace   = schemas + "officeDocument/2006/relationships"
)

// workbook is the state of writing one file.
type workbook struct {
	sheets []*Sheet
	// texts are the shared strings in the order of their first use, and numbers their positions.
	texts   []string
	numbers map[string]int
}

// part is a file of the archive. Its kind names both its content type and its relationship.
type part struct {
	name, kind string
	write      func(*bufio.Writer)
}

// Write writes the sheets, of which the first is the one that a spreadsheet shows.
func Write(w io.Writer, sheets []*Sheet) error {
	b := &workbook{sheets: sheets, numbers: map[string]int{}}
	var parts []part
	for i, sheet := range sheets {
		if err := sheet.checkSize(); err != nil {
			return err
		}
		parts = append(parts, part{fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), "worksheet",
			func(out *bufio.Writer) { sheet.write(out, b.share) }})
	}
	// The strings come after the sheets, which collect them.
	parts = append(parts,
		part{"xl/sharedStrings.xml", "sharedStrings", b.writeStrings},
		part{"xl/styles.xml", "styles", writeStyles})
	index := part{"xl/workbook.xml", "officeDocument", b.writeIndex}
	all := []part{
		{name: "[Content_Types].xml", write: func(out *bufio.Writer) { writeTypes(out, index, parts) }},
		{name: "_rels/.rels", write: func(out *bufio.Writer) { writeLinks(out, "", index) }},
		{name: "xl/_rels/workbook.xml.rels", write: func(out *bufio.Writer) {
			writeLinks(out, "xl/", parts...)
		}},
		index,
	}
	return pack(w, append(all, parts...))
}

func pack(w io.Writer, parts []part) error {
	// The earliest date of a ZIP file stands in for the present, which would change the bytes.
	date := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)
	archive := zip.NewWriter(w)
	for _, p := range parts {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: p.name, Method: zip.Deflate, Modified: date})
		if err != nil {
			return err
		}
		out := bufio.NewWriter(file)
		put(out, declaration)
		p.write(out)
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return archive.Close()
}

// put leaves an error to Flush, for which the writer keeps it.
func put(out *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(out, format, args...) }

func writeTypes(out *bufio.Writer, index part, parts []part) {
	const override = `<Override PartName="/%s" ` +
		`ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml"/>`
	put(out, `<Types xmlns="%spackage/2006/content-types">`, schemas)
	put(out, `<Default Extension="rels" `+
		`ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`)
	put(out, `<Default Extension="xml" ContentType="application/xml"/>`)
	put(out, override, index.name, "sheet.main")
	for _, p := range parts {
		put(out, override, p.name, p.kind)
	}
	put(out, `</Types>`)
}

// writeLinks gives the i-th part the ID "rId" + i, from 1.
func writeLinks(out *bufio.Writer, folder string, parts ...part) {
	put(out, `<Relationships xmlns="%spackage/2006/relationships">`, schemas)
	for i, p := range parts {
		put(out, `<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`,
			i+1, linkSpace, p.kind, strings.TrimPrefix(p.name, folder))
	}
	put(out, `</Relationships>`)
}

// writeIndex lists the sheets, and has what is frozen in each repeated on every printed page.
func (b *workbook) writeIndex(out *bufio.Writer) {
	put(out, `<workbook xmlns="%s" xmlns:r="%s">`, mainSpace, linkSpace)
	put(out, `<bookViews><workbookView/></bookViews><sheets>`)
	for i, sheet := range b.sheets {
		put(out, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(sheet.Name), i+1)
	}
	put(out, `</sheets><definedNames>`)
	for i, sheet := range b.sheets {
		titles := fmt.Sprintf("'%s'!$1:$1", sheet.Name)
		if sheet.Grid {
			titles = fmt.Sprintf("'%s'!$A:$A,%s", sheet.Name, titles)
		}
		put(out, `<definedName name="_xlnm.Print_Titles" localSheetId="%d">%s</definedName>`,
			i, escape(titles))
	}
	put(out, `</definedNames></workbook>`)
}

// share returns the position of a text among the shared strings.
func (b *workbook) share(text string) int {
	number, known := b.numbers[text]
	if !known {
		number = len(b.texts)
		b.numbers[text] = number
		b.texts = append(b.texts, text)
	}
	return number
}

func (b *workbook) writeStrings(out *bufio.Writer) {
	put(out, `<sst xmlns="%s">`, mainSpace)
	for _, text := range b.texts {
		put(out, `<si><t xml:space="preserve">%s</t></si>`, escape(text))
	}
	put(out, `</sst>`)
}

// escape returns text as XML. A character that XML lacks becomes _xHHHH_, and so does an
// underscore that could be taken for the start of such an escape.
func escape(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case r == '&' || r == '<' || r == '>' || r == '"' || r == '\t' || r == '\n':
			fmt.Fprintf(&out, "&#%d;", r)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF || r == '_' && escapeStart.MatchString(text[i:]):
			fmt.Fprintf(&out, "_x%04X_", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// escapeStart also matches fewer than four digits, which LibreOffice takes for an escape too.
var escapeStart = regexp.MustCompile(`^_[xX][0-9a-fA-F]{1,4}_`)
