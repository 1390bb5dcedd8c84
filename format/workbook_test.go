package format

import (
	"archive/zip"
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbookOf saves a table without quotes on Sheet1, with its numbers as numbers.
func workbookOf(t testing.TB, table string, change func(*excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	for i, line := range strings.Split(table, "\n") {
		for j, text := range strings.Split(line, ",") {
			place, err := excelize.CoordinatesToCellName(j+1, i+1)
			must(t, err)
			if x, err := strconv.ParseFloat(text, 64); err == nil {
				must(t, f.SetCellValue("Sheet1", place, x))
			} else if text != "" {
				must(t, f.SetCellValue("Sheet1", place, text))
			}
		}
	}
	if change != nil {
		must(t, change(f))
	}
	data, err := f.WriteToBuffer()
	must(t, err)
	return data.String()
}

func addingSheet(name string, cells ...any) func(*excelize.File) error {
	return func(f *excelize.File) error {
		if _, err := f.NewSheet(name); err != nil {
			return err
		}
		return f.SetSheetRow(name, "A1", &cells)
	}
}

func setting(place string, value any) func(*excelize.File) error {
	return func(f *excelize.File) error { return f.SetCellValue("Sheet1", place, value) }
}

func styling(place string, style excelize.Style) func(*excelize.File) error {
	return func(f *excelize.File) error {
		id, err := f.NewStyle(&style)
		if err != nil {
			return err
		}
		return f.SetCellStyle("Sheet1", place, place, id)
	}
}

func TestWorkbooksReadLikeTheCleanFile(t *testing.T) {
	list, grid := fixture(t, "list.csv"), fixture(t, "grid.csv")
	merging := func(from, to string) func(*excelize.File) error {
		return func(f *excelize.File) error { return f.MergeCell("Sheet1", from, to) }
	}
	for name, book := range map[string]string{
		"list":           workbookOf(t, list, nil),
		"grid":           workbookOf(t, grid, nil),
		"gzip":           gzipped(workbookOf(t, grid, nil)),
		"sheet of notes": workbookOf(t, list, addingSheet("Read me", "Ask the office")),
		"TRUE":           workbookOf(t, grid, setting("B2", true)),
		"price as text":  workbookOf(t, list, setting("C3", " 120,50 € ")),
		"rounding noise": workbookOf(t, list, func(f *excelize.File) error {
			return f.SetCellDefault("Sheet1", "C3", "120.49999999999999")
		}),
		"currency style": workbookOf(t, list,
			styling("C5", excelize.Style{CustomNumFmt: new(`[$€-407] #,##0.00 "a day"`)})),
		"merged title": workbookOf(t, "Skills\n"+grid, merging("A1", "D1")),
		"merged name":  workbookOf(t, strings.Replace(list, "Ada,Weld", ",Weld", 1), merging("A2", "A3")),
		"rich text": workbookOf(t, list, func(f *excelize.File) error {
			return f.SetCellRichText("Sheet1", "A2", []excelize.RichTextRun{{Text: "A"}, {Text: "da"}})
		}),
	} {
		t.Run(name, func(t *testing.T) {
			in, _ := readText(t, book, Options{})
			wantEqual(t, meaning(in), clean)
		})
	}
}

func TestSheets(t *testing.T) {
	book := workbookOf(t, listStart+"Ben,Saw,", addingSheet("Prices", "Ada", "Saw", 1.125))
	wantRefused(t, book, Options{},
		`f: several sheets hold data; choose one of "Sheet1", "Prices" with --sheet`)
	wantRefused(t, book, Options{Sheet: "Plan"},
		`f: there is no sheet "Plan"; choose one of "Sheet1", "Prices" with --sheet`)
	costs := source(book)
	costs.Sheet = "prices"
	in, summary := readText(t, book, Options{Sheet: "1", Costs: costs})
	wantEqual(t, meaning(in)+" on "+summary.Sheet, "Ada-Lathe Ada-Saw=1.125 Ben-Saw on Sheet1")
}

// rawWorkbook wraps the XML of one sheet.
func rawWorkbook(t testing.TB, sheet string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range [][2]string{
		{"xl/workbook.xml", `<workbook><sheet name="S" id="a"/></workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationship Id="a" Type="x/worksheet" Target="s.xml"/>`},
		{"xl/s.xml", sheet},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		must(t, err)
		_, err = io.WriteString(w, part[1])
		must(t, err)
	}
	must(t, archive.Close())
	return out.String()
}

func TestWorkbookRefusals(t *testing.T) {
	list := fixture(t, "list.csv")
	wantRefused(t, workbookOf(t, list, func(f *excelize.File) error {
		return f.SetCellFormula("Sheet1", "C2", "C3*2")
	}), Options{},
		"f:2: cell C2: "+neverWorkedOut)
	wantRefused(t, workbookOf(t, list, styling("C5", excelize.Style{NumFmt: 14})), Options{},
		`f:5: cell C5: "1903-04-14" is a date; `+
			`mend it, or use --exists any-date if a date means that the edge exists`)
	wantRefused(t, workbookOf(t, list, nil)[:500], Options{},
		"f: the workbook is damaged or cut short (zip: not a valid zip file)")
	wantRefused(t, rawWorkbook(t, strings.Repeat("<a>", 100)), Options{},
		"f: the workbook nests deeper than 64 levels, which is the limit")
	wantRefused(t, rawWorkbook(t, `<row><c r="A9999999999"><v>1</v></c></row>`), Options{},
		`f: the workbook is damaged: the cell "A9999999999" is outside the sheet`)

	// The last entry of the archive's directory has its unpacked size at this offset.
	bomb := []byte(rawWorkbook(t, "<a/>"))
	copy(bomb[bytes.LastIndex(bomb, []byte("PK\x01\x02"))+24:], "\x00\x00\x00\x40")
	wantRefused(t, string(bomb), Options{},
		"f: the file unpacks to over 64 MiB and over 100 times its size, which is the limit; "+
			"if that is right, give it as plain text")
}
