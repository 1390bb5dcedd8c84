package format

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const neverWorkedOut = "the formula was never worked out; open the workbook in a spreadsheet, " +
	"recalculate all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it"

func TestWorkbookStandard(t *testing.T) {
	const crew = "Ines-Paint Ines-Saw Omar-Drill Pia-Drill Pia-Saw *=1"
	for _, c := range []struct{ file, level, want string }{
		{"workbook_at_root", "", crew},
		{"phonetic_run", "", "Omar-Drill Pia-Drill Pia-Saw 山田-Paint 山田-Saw *=1"},
		{"dates_1904", "",
			"Ines-2026-03-02 Ines-2026-03-04 Omar-2026-03-03 Pia-2026-03-02 Pia-2026-03-03 *=1"},
		{"percent", "0.75", crew},
		{"percent", "75", crew},
		{"percent", "75%", crew},
		{"percent", "1", `f:2: cell B2: "100%" is a percentage; say --min-level 100% or --min-level 1%`},
		{"xlsxwriter_formula", "", "f:4: cell C4: " + neverWorkedOut},
		{"mixed_currency", "",
			`f:5: cell C5: the price "200" is in ¥, but an earlier price is in $; use one currency`},
		{"colour_only", "", "f:2: cell B2: the grid is marked by colour alone; " +
			"colours are not read, so type an x in each cell that counts"},
	} {
		options := Options{MinLevel: c.level}
		if c.level != "" {
			options.Layout = "grid"
		}
		book := fixture(t, "workbooks/"+c.file+".xlsx")
		if strings.HasPrefix(c.want, "f:") {
			wantRefused(t, book, options, c.want)
			continue
		}
		in, _ := readText(t, book, options)
		wantEqual(t, meaning(in), c.want)
	}
}

func TestFormulaThatStoresZero(t *testing.T) {
	book := func(calculated bool, prices string) string {
		return workbookOf(t, "worker,task,cost\n"+prices, func(f *excelize.File) error {
			must(t, f.SetCellFormula("Sheet1", "C2", "D2*2"))
			must(t, f.SetCellFormula("Sheet1", "C3", "D3*2"))
			return f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(!calculated)})
		})
	}
	in, summary := readText(t, book(true, "a,x,0\nb,x,0"), Options{})
	wantEqual(t, meaning(in)+strings.Join(summary.Warnings, ""), "a-x=0 b-x=0")
	wantRefused(t, book(false, "a,x,0\nb,x,0"), Options{}, "f:2: cell C2: "+neverWorkedOut)
	_, summary = readText(t, book(false, "a,x,40\nb,x,0"), Options{})
	if !strings.Contains(strings.Join(summary.Warnings, ""), "cell C3: the formula's result") {
		t.Errorf("the warnings are %q", summary.Warnings)
	}
}

func TestCurrencyInTheFormat(t *testing.T) {
	for code, currency := range map[string]string{
		`#,##0.00\ "€"`: "€", `[$THB]\ 0`: "THB", `0\ \k\r`: "kr", `_-[$£-809]* #,##0_-`: "£",
		`[$-409]0.00`: "", `#,##0\ _€`: "", `0 "h"`: "", `_("$"* #,##0_)`: "",
	} {
		book := workbookOf(t, "worker,task,cost\na,x,$30\nb,x,40",
			styling("C3", excelize.Style{CustomNumFmt: &code}))
		if currency == "" {
			in, _ := readText(t, book, Options{})
			wantEqual(t, meaning(in), "a-x=30 b-x=40")
			continue
		}
		wantRefused(t, book, Options{}, `f:3: cell C3: the price "40" is in `+currency+
			", but an earlier price is in $; use one currency")
	}
}

func TestGridWithoutMarksGetsAWarning(t *testing.T) {
	_, summary := readText(t, "worker,Saw,Drill\nAda,,\nBen,,\n", Options{Layout: "grid"})
	if !strings.Contains(strings.Join(summary.Warnings, ""), "no mark at all") {
		t.Errorf("the warnings are %q", summary.Warnings)
	}
}
