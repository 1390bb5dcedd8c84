// Package workbook reads a sheet of an XLSX file as a table.
package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"net/url"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/model"
)

// maxDepth limits the nesting of XML.
const maxDepth = 64

// workbook reads XLSX as a stream, so that memory follows the cells that hold something.
// docs/architecture.md says why excelize does not do this job.
type workbook struct {
	ctx     context.Context
	file    string
	archive *zip.Reader

	packed, unpacked int64

	sheets  []sheetEntry
	strings []string
	styles  []style

	// exact keeps the blanks around the text of a cell.
	exact    bool
	from1904 bool
	// calculated says that the program that saved the file worked its formulas out. Those
	// that cannot do so ask for a calculation on loading, or say nothing of calculation.
	calculated bool
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

func (e sheetEntry) isNamed(name string) bool {
	return strings.EqualFold(strings.TrimSpace(e.name), strings.TrimSpace(name))
}

// Read returns a sheet of an XLSX file, chosen by name or by number. If
// none is chosen, just one visible sheet may hold a table. The flag is the
// one that chooses.
func Read(ctx context.Context, data, file, sheet, flag string) (*table.Table, error) {
	w := &workbook{ctx: ctx, file: file}
	if err := w.open(data); err != nil {
		return nil, w.blame(err)
	}
	t, err := w.choose(sheet, flag)
	return t, w.blame(err)
}

// ReadExact returns the sheet of that name, or nil if there is none. Its cells are not trimmed.
func ReadExact(ctx context.Context, data, file, sheet string) (*table.Table, error) {
	w := &workbook{ctx: ctx, file: file, exact: true}
	if err := w.open(data); err != nil {
		return nil, w.blame(err)
	}
	for _, entry := range w.sheets {
		if entry.isNamed(sheet) {
			t, err := w.readSheet(entry)
			return t, w.blame(err)
		}
	}
	return nil, nil
}

// blame turns an error of the archive or of its XML into one of the file.
func (w *workbook) blame(err error) error {
	if err != nil && !errors.Is(err, model.ErrInvalid) && !errors.Is(err, w.ctx.Err()) {
		return w.errorf("the workbook is damaged or cut short (%v)", err)
	}
	return err
}

func (w *workbook) errorf(format string, args ...any) error {
	return input.Errorf(w.file, 0, 0, format, args...)
}

func (w *workbook) open(data string) (err error) {
	w.packed = int64(len(data))
	w.archive, err = zip.NewReader(strings.NewReader(data), w.packed)
	if err != nil {
		return err
	}
	return w.readIndex()
}

func (w *workbook) choose(sheet, flag string) (*table.Table, error) {
	var names []string
	for _, entry := range w.sheets {
		if entry.isNamed(sheet) {
			return w.readSheet(entry)
		}
		names = append(names, input.Quote(entry.name))
	}
	if n, err := strconv.Atoi(sheet); err == nil && n >= 1 && n <= len(w.sheets) {
		return w.readSheet(w.sheets[n-1])
	}
	choice := "choose one of " + strings.Join(names[:min(len(names), 20)], ", ") + " with " + flag
	if sheet != "" {
		return nil, w.errorf("there is no sheet %s; %s", input.Quote(sheet), choice)
	}
	return w.onlyTable(choice)
}

// onlyTable passes over hidden sheets, and prefers one with several columns to those with
// a single column of notes.
func (w *workbook) onlyTable(choice string) (*table.Table, error) {
	var tables, notes []*table.Table
	for _, entry := range w.sheets {
		if entry.hidden || len(tables) > 1 {
			continue
		}
		t, err := w.readSheet(entry)
		switch {
		case err != nil:
			return nil, err
		case t.Wide:
			tables = append(tables, t)
		case t.Rows > 0:
			notes = append(notes, t)
		}
	}
	if tables == nil {
		tables = notes
	}
	switch len(tables) {
	case 0:
		return nil, w.errorf("no visible sheet holds anything")
	case 1:
		return tables[0], nil
	}
	return nil, w.errorf("several sheets hold data; %s", choice)
}

func (w *workbook) readStrings(part string) error {
	var text strings.Builder
	return w.walk(part, func(e *element) error {
		switch {
		case e.isText():
			text.Write(e.text)
		case e.name == "si":
			w.strings = append(w.strings, w.cellText(text.String()))
			text.Reset()
		}
		return nil
	})
}

func (w *workbook) find(part string) *zip.File {
	unescaped, err := url.PathUnescape(part)
	if err != nil {
		unescaped = part
	}
	for _, f := range w.archive.File {
		name := strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/")
		if strings.EqualFold(name, part) || strings.EqualFold(name, unescaped) {
			return f
		}
	}
	return nil
}

// element is an XML element whose end has been read.
type element struct {
	name       string
	attributes []xml.Attr
	text       []byte
	parent     *element
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// isText reports a piece of a cell's text, as opposed to its pronunciation.
func (e *element) isText() bool {
	for above := e.parent; above != nil && e.name == "t"; above = above.parent {
		if above.name == "rPh" {
			return false
		}
	}
	return e.name == "t"
}

// walk visits the elements of a part, each after its children.
func (w *workbook) walk(part string, visit func(*element) error) error {
	f := w.find(part)
	if f == nil {
		return w.errorf("the workbook is damaged: it lacks %s", input.Quote(part))
	}
	// archive/zip fails if a part holds more than it declares.
	w.unpacked += int64(min(f.UncompressedSize64, input.MaxBytes+1))
	if err := input.CheckUnpacked(w.file, w.packed, w.unpacked); err != nil {
		return err
	}
	content, err := f.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	return w.walkTokens(xml.NewDecoder(content), visit)
}

func (w *workbook) walkTokens(decoder *xml.Decoder, visit func(*element) error) error {
	var open [maxDepth + 1]element
	for depth, count := 0, 0; ; count++ {
		if count%input.CheckEvery == 0 && w.ctx.Err() != nil {
			return w.ctx.Err()
		}
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			if depth > maxDepth {
				return w.errorf("the workbook nests deeper than %d levels, which is the limit",
					maxDepth)
			}
			open[depth] = element{token.Name.Local, token.Attr, open[depth].text[:0], &open[depth-1]}
		case xml.CharData:
			open[depth].text = append(open[depth].text, token...)
		case xml.EndElement:
			err = visit(&open[depth])
			depth--
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
