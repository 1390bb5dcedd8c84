package format

import (
	"archive/zip"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// smallPlan has every kind of claim. Nothing here checks that they are true.
func smallPlan() (*model.Instance, *model.Result) {
	added := []model.Offer{{Edge: model.Edge{Right: 1}, Cost: 1200.5}, {Edge: model.Edge{Left: 1}, Cost: 80}}
	in := &model.Instance{
		Left: []string{"Ada", "Ben"}, Right: []string{"Saw", "Weld"}, LeftLabel: "worker", RightLabel: "task",
		Edges: []model.Edge{{}}, Offers: added, Demand: []int32{1, 1}, MaxNew: []int32{1, 2},
	}
	return in, &model.Result{
		Outcome: model.Outcome{Status: model.Feasible, Limit: model.LimitTime, Cost: 1280.5, LowerBound: 900},
		K:       2, Largest: 1, Budget: model.Within(1500), Added: added,
		WeakPoints: []model.Loss{{Right: 1}, {Left: 1}}, WeakPointsBound: 1,
	}
}

// ringPlan buys an edge from each name to the next. Its cost has more digits than a spreadsheet keeps.
func ringPlan(names []string) (*model.Instance, *model.Result) {
	in := &model.Instance{Left: names, Right: names}
	for v := range int32(len(names)) {
		next := model.Edge{Left: v, Right: (v + 1) % int32(len(names))}
		in.Edges = append(in.Edges, model.Edge{Left: v, Right: v})
		in.Offers = append(in.Offers, model.Offer{Edge: next, Cost: 1.0 / 7})
	}
	outcome := model.Outcome{Status: model.Feasible, Cost: 154.42857142857142, LowerBound: 1}
	return in, &model.Result{Outcome: outcome, K: len(names), Largest: len(names), Added: in.Offers}
}

// Plain names stand in their cells as they are, and the others as Go strings.
var (
	plainNames = []string{
		"007", "1e3", " =x", "=1+1", "+1", "-2", "@a", `="007"`, "'=a", "TRUE", "2026-03-02", "50%", "#N/A",
		"_x000D_", "_x005F_", "x", "x ", " ", "a  b", "e\u0301", "é", "\ufeffa", "日本語😀",
		`<&>"`, "Total", "cost",
	}
	quotedNames = []string{"a\rb", "a\nb", "a\tb", "\x00", "\uffff", `'"a\nb"`, "_xD_", "_x005F_x000D_"}
)

func written(t testing.TB, form Form, in *model.Instance, result *model.Result) string {
	t.Helper()
	var out strings.Builder
	must(t, Output{Form: form}.WriteResult(&out, in, result, nil))
	return out.String()
}

// opened gives a workbook to a reader that is not ours.
func opened(t testing.TB, book string) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(strings.NewReader(book))
	must(t, err)
	return f
}

func cellsOf(t testing.TB, f *excelize.File, sheet string) string {
	t.Helper()
	rows, err := f.GetRows(sheet)
	must(t, err)
	lines := writing.Mapped(rows, func(row []string) string { return strings.Join(row, "|") })
	return strings.Join(lines, "\n")
}

// wantReadsAsJSON wants a workbook to give the edges and the claims that the JSON result gives.
func wantReadsAsJSON(t testing.TB, book string, in *model.Instance, result *model.Result) {
	t.Helper()
	got, err := ReadSolution(t.Context(), *source(book), in, Options{})
	must(t, err)
	want, err := ReadSolution(t.Context(), *source(written(t, JSON, in, result)), in, Options{})
	must(t, err)
	want.Losses = &result.Losses // JSON of version 1 leaves them out
	want.Warnings = got.Warnings
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestPlanAsWorkbook(t *testing.T) {
	in, result := smallPlan()
	book := written(t, XLSX, in, result)
	if book != written(t, XLSX, in, result) {
		t.Error("the same plan gives other bytes")
	}
	f := opened(t, book)
	wantEqual(t, fmt.Sprint(f.GetSheetList()), "[Summary Courses Weak points Matrix]")
	wantEqual(t, cellsOf(t, f, "Summary")+"\n", fixture(t, "plan_summary.golden"))
	wantEqual(t, cellsOf(t, f, "Courses"), "worker|task|cost\nAda|Weld|1,200.50\nBen|Saw|80.00")
	wantEqual(t, cellsOf(t, f, "Weak points"), "worker|task\nAda|Weld\nBen|Saw")
	wantEqual(t, cellsOf(t, f, "Matrix"), "worker / task|Saw|Weld\nAda|x|NEW!\nBen|NEW!")
	for sheet, corner := range map[string]string{"Courses": "A2", "Weak points": "A2", "Matrix": "B2"} {
		panes, err := f.GetPanes(sheet)
		must(t, err)
		if !panes.Freeze || panes.TopLeftCell != corner {
			t.Errorf("%s has the panes %+v", sheet, panes)
		}
	}
	if kind, _ := f.GetCellType("Courses", "C2"); kind != excelize.CellTypeUnset {
		t.Errorf("a price has the type %v, and is no number", kind)
	}

	result.Fail = model.FailRight
	result.WeakPoints = []model.Loss{{Left: model.None, Right: 1}}
	wantEqual(t, cellsOf(t, opened(t, written(t, XLSX, in, result)), "Weak points"), "task\nWeld")
}

func TestPlanClaimsWhatJSONDoes(t *testing.T) {
	for _, change := range []func(*model.Instance, *model.Result){
		func(*model.Instance, *model.Result) {},
		func(_ *model.Instance, r *model.Result) { r.Budget = model.Within(math.Inf(1)) },
		func(_ *model.Instance, r *model.Result) { r.Budget = model.Within(1500.0000000000002) },
		func(_ *model.Instance, r *model.Result) { r.Cost = 3e17 + 64 },
		func(_ *model.Instance, r *model.Result) { r.LowerBound = 1e-30 },
		func(_ *model.Instance, r *model.Result) {
			*r = model.Result{Outcome: model.Outcome{Status: model.Infeasible}, K: 2, Losses: model.UpTo(0)}
		},
		func(in *model.Instance, r *model.Result) {
			in.Capacity = []int32{2, 2}
			in.PairCapacity = 2
			in.Scenarios = []model.Scenario{{Name: "Flu", AbsentLeft: []int32{1}, LostPairs: in.Edges}}
			r.Scenarios = []model.Staffing{{K: 2}}
		},
	} {
		in, result := smallPlan()
		change(in, result)
		wantReadsAsJSON(t, written(t, XLSX, in, result), in, result)
	}

	in, result := smallPlan()
	book := written(t, XLSX, in, result)
	in.MaxNew = nil
	in.Demand = []int32{1, 2}
	solution, err := ReadSolution(t.Context(), *source(book), in, Options{})
	must(t, err)
	wantEqual(t, fmt.Sprint(solution.MissingTables, solution.ChangedTables), "[--max-new] [--demand]")
}

func TestPlanKeepsNames(t *testing.T) {
	in, result := ringPlan(slices.Concat(plainNames, quotedNames))
	book := written(t, XLSX, in, result)
	wantReadsAsJSON(t, book, in, result)
	// That is this workbook, after LibreOffice has opened it and saved it again.
	wantReadsAsJSON(t, fixture(t, "workbooks/plan_libreoffice.xlsx"), in, result)

	f := opened(t, book)
	for i, name := range plainNames {
		place := fmt.Sprint("A", i+2)
		for _, sheet := range []string{"Courses", "Matrix"} {
			text, _ := f.GetCellValue(sheet, place)
			kind, _ := f.GetCellType(sheet, place)
			if text != name || kind != excelize.CellTypeSharedString {
				t.Errorf("%q is %q of the type %v on the sheet %s", name, text, kind, sheet)
			}
		}
	}
}

func TestEditedPlan(t *testing.T) {
	in, result := smallPlan()
	result.LowerBound = 900.0000000000001
	book := written(t, XLSX, in, result)
	type edit = func(*excelize.File) error
	set := func(sheet, place string, cells ...any) edit {
		return func(f *excelize.File) error { return f.SetSheetRow(sheet, place, &cells) }
	}
	restate := func(label string, value any) edit {
		return func(f *excelize.File) error {
			places, _ := f.SearchSheet("Summary", label)
			return f.SetCellValue("Summary", "B"+places[0][1:], value)
		}
	}
	for _, c := range []struct {
		edit        edit
		sheet, want string
	}{
		{set("Courses", "A4", " Ben ", "Weld"), "", "[{0 1} {1 0} {1 1}] 900.0000000000001"},
		{set("Courses", "C4", 1280.5), "", "[{0 1} {1 0}] 900.0000000000001"},
		{set("Courses", "A2", "Ben"), "courses", "[{1 1} {1 0}] no claim"},
		{restate("Lower bound", 901), "", "[{0 1} {1 0}] 901"},
		{set("Courses", "A4", "Ben"), "", "second:4: cell B4: on the sheet Courses, a course lacks a name"},
		{set("Courses", "B2", "Paint"), "", `B2: on the sheet Courses, "Paint" is not on the right side`},
		{func(f *excelize.File) error { return f.RemoveRow("Courses", 1) }, "", "must begin with its header"},
		{func(f *excelize.File) error { return f.DeleteSheet("Courses") }, "", "Courses is missing or empty"},
		{restate("Cost", "much"), "", `on the sheet Summary, "much" is not a sum of prices`},
		{restate("Status", "best"), "", `the status is "best"`},
		{restate("Assignment size", 1.5), "", `k is "1.5"`},
		{set("Summary", "A90", "Cost", 1), "", `cell B90: on the sheet Summary, "Cost" comes twice`},
		{restate("rmaopt plan version", 2), "", `has version "2", and this rmaopt reads version 1`},
		{restate("rmaopt plan version", ""), "", "several sheets hold data"},
	} {
		f := opened(t, book)
		must(t, c.edit(f))
		edited, err := f.WriteToBuffer()
		must(t, err)
		solution, err := ReadSolution(t.Context(), Source{Reader: edited, Name: "second", Sheet: c.sheet},
			in, Options{})
		var got string
		switch {
		case !accepted(t, err):
			got = err.Error()
		case solution.LowerBound == nil && solution.Cost == nil:
			got = fmt.Sprint(solution.Added, " no claim")
		default:
			got = fmt.Sprint(solution.Added, *solution.LowerBound)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestMatrixAtTheWidthOfASheet(t *testing.T) {
	for columns, fits := range map[int32]bool{16383: true, 16384: false} {
		in := &model.Instance{Left: []string{"Ada"}, Right: reading.NumberedNames(int(columns))}
		result := &model.Result{
			Outcome: model.Outcome{Status: model.Optimal, Cost: 1, LowerBound: 1},
			Added:   []model.Offer{{Edge: model.Edge{Right: columns - 1}, Cost: 1}},
		}
		book := written(t, XLSX, in, result)
		wantReadsAsJSON(t, book, in, result)
		f := opened(t, book)
		last, _ := f.GetCellValue("Matrix", "XFD2")
		saysSo := strings.Contains(cellsOf(t, f, "Summary"), "The matrix is left out")
		if (last == "NEW") != fits || saysSo == fits {
			t.Errorf("%d columns: the last cell is %q, and the summary's word is %v", columns, last, saysSo)
		}
	}
}

func TestOnlyASoundPlanIsAWorkbook(t *testing.T) {
	in, result := smallPlan()
	output := Output{Form: XLSX}
	wantInvalid(t, output.WriteDiagnosis(io.Discard, in, &model.Diagnosis{}),
		"only a plan can be written as a workbook; choose text, json or csv")
	result.Added = []model.Offer{{Edge: model.Edge{Left: 2}}}
	wantInvalid(t, output.WriteResult(io.Discard, in, result, nil),
		"the answer has vertex 2, which its problem lacks")
}

// FuzzPlan replaces the XML of the summary and of the courses, which checksums guard in the archive.
func FuzzPlan(f *testing.F) {
	in, result := smallPlan()
	book := written(f, XLSX, in, result)
	archive, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	must(f, err)
	parts := map[string]string{}
	for _, file := range archive.File {
		content, err := file.Open()
		must(f, err)
		data, err := io.ReadAll(content)
		must(f, err)
		parts[file.Name] = string(data)
	}
	fuzzed := []string{"xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml", "xl/sharedStrings.xml"}
	f.Add(parts[fuzzed[0]], parts[fuzzed[1]], parts[fuzzed[2]])
	f.Fuzz(func(t *testing.T, summary, courses, texts string) {
		var edited strings.Builder
		out := zip.NewWriter(&edited)
		for _, file := range archive.File {
			content := parts[file.Name]
			if i := slices.Index(fuzzed, file.Name); i >= 0 {
				content = []string{summary, courses, texts}[i]
			}
			w, err := out.CreateHeader(&zip.FileHeader{Name: file.Name})
			must(t, err)
			_, err = io.WriteString(w, content)
			must(t, err)
		}
		must(t, out.Close())
		checkSolution(t, edited.String(), in, Options{})
	})
}

// FuzzPlanNames wants any two names that can be written to read back.
func FuzzPlanNames(f *testing.F) {
	for i, name := range quotedNames {
		f.Add(name, plainNames[i])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		in, result := ringPlan([]string{first, second})
		var book strings.Builder
		if accepted(t, Output{Form: XLSX}.WriteResult(&book, in, result, nil)) {
			wantReadsAsJSON(t, book.String(), in, result)
		}
	})
}
