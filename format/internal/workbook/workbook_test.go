package workbook

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestStrictWorkbookAtOtherPaths(t *testing.T) {
	const strict = "http://purl.oclc.org/ooxml/officeDocument/relationships"
	related := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="%s/%s" Target=%q/>`, id, strict, kind, target)
	}
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"_rels/.rels": related("a", "officeDocument", "/book/main.xml"),
		"book/_rels/main.xml.rels": related("a", "worksheet", "../my%20sheet.xml") +
			related("b", "styles", "/styles.xml"),
		"book/main.xml": `<workbook xmlns:r="` + strict + `"><sheet name="S" r:id="a"/></workbook>`,
		"styles.xml":    `<cellXfs><xf/><xf numFmtId="14"/></cellXfs>`,
		"my sheet.xml": `<worksheet><row><c t="inlineStr"><is><t>a_x0041_</t></is></c><c/>` +
			`<c t="d"><v>2026-03-02T00:00:00</v></c><c s="1"><v>59</v></c><c t="e"><v>#N/A</v></c>` +
			`</row><mergeCell ref="A1:B1"/></worksheet>`,
	} {
		w, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(w, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	sheet, err := Read(t.Context(), data.String(), "f", "", "--sheet")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := sheet.Head(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	var dates []bool
	for column := range rows[0].Cells {
		dates = append(dates, rows[0].Format(column).Date)
	}
	const want = "[aA aA 2026-03-02 1900-02-28 #N/A] [false false true true false] [{{1 0} {1 1}}]"
	if got := fmt.Sprint(rows[0].Cells, dates, sheet.Merged); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
