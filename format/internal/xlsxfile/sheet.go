package xlsxfile

import (
	"bufio"
	"strconv"

	"golang.org/x/text/width"

	"github.com/rmaopt/rmaopt/format/internal/writing"
)

// The size of a worksheet.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// Cell is a text or a number. Column counts from 0.
type Cell struct {
	Column int
	Style  Style

	text    string
	numeric bool
}

// Text returns a cell that holds exactly this text, which must be valid UTF-8.
func Text(column int, text string, style Style) Cell {
	return Cell{Column: column, Style: style, text: text}
}

// Number returns a cell that holds a finite number.
func Number(column int, x float64, style Style) Cell {
	return Cell{Column: column, Style: style, text: strconv.FormatFloat(x, 'f', -1, 64), numeric: true}
}

// Sheet is a worksheet. Its first row is frozen.
type Sheet struct {
	// Name has no quote, and none of the signs that a spreadsheet refuses in one.
	Name string
	// Rows hold their cells from left to right.
	Rows [][]Cell
	// Widths has one for each column, in characters.
	Widths []int
	// HeaderHeight is that of the first row in points, or 0 to leave it to the spreadsheet.
	HeaderHeight int
	// Grid freezes the first column too, and prints the lines between the cells.
	Grid bool
	// Footer is printed on each page. It has no ampersand, which would begin a code.
	Footer string
}

// Add appends a row.
func (s *Sheet) Add(cells ...Cell) { s.Rows = append(s.Rows, cells) }

// Width returns about how many digits are as wide as a text.
func Width(text string) int {
	total := 0
	for _, r := range text {
		total++
		kind := width.LookupRune(r).Kind()
		if kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			total++
		}
	}
	return total
}

func (s *Sheet) checkSize() error {
	if len(s.Rows) > MaxRows {
		return writing.Invalidf("the sheet %s would have %d rows, and the limit is %d; write CSV or JSON",
			s.Name, len(s.Rows), MaxRows)
	}
	return nil
}

// write takes the function that numbers the shared strings. The standard fixes the order of the elements.
func (s *Sheet) write(out *bufio.Writer, share func(string) int) {
	put(out, `<worksheet xmlns="%s"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`, mainSpace)
	corner := columnName(len(s.Widths)-1) + strconv.Itoa(len(s.Rows))
	put(out, `<dimension ref="A1:%s"/>`, corner)
	pane := `ySplit="1" topLeftCell="A2" activePane="bottomLeft"`
	if s.Grid {
		pane = `xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight"`
	}
	put(out, `<sheetViews><sheetView workbookViewId="0"><pane %s state="frozen"/></sheetView>`, pane)
	put(out, `</sheetViews><cols>`)
	for i, characters := range s.Widths {
		put(out, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, characters)
	}
	put(out, `</cols><sheetData>`)
	for i := range s.Rows {
		s.writeRow(out, i, share)
	}
	put(out, `</sheetData>`)
	s.writePrinting(out)
	put(out, `<ignoredErrors><ignoredError sqref="A1:%s" numberStoredAsText="1"/></ignoredErrors>`, corner)
	put(out, `</worksheet>`)
}

func (s *Sheet) writeRow(out *bufio.Writer, i int, share func(string) int) {
	put(out, `<row r="%d"`, i+1)
	if i == 0 && s.HeaderHeight > 0 {
		put(out, ` ht="%d" customHeight="1"`, s.HeaderHeight)
	}
	put(out, `>`)
	for _, c := range s.Rows[i] {
		put(out, `<c r="%s%d" s="%d"`, columnName(c.Column), i+1, c.Style.position())
		if c.numeric {
			put(out, `><v>%s</v></c>`, c.text)
		} else {
			put(out, ` t="s"><v>%d</v></c>`, share(c.text))
		}
	}
	put(out, `</row>`)
}

// writePrinting shrinks the sheet to as few pages across as leave it legible.
func (s *Sheet) writePrinting(out *bufio.Writer) {
	// These many characters fit across a page at about half their size.
	const portrait, landscape = 140, 200
	characters := 0
	for _, w := range s.Widths {
		characters += w
	}
	orientation := "portrait"
	if characters > portrait {
		orientation = "landscape"
	}
	if s.Grid {
		put(out, `<printOptions gridLines="1"/>`)
	}
	put(out, `<pageMargins left="0.6" right="0.6" top="0.7" bottom="0.8" header="0.3" footer="0.4"/>`)
	put(out, `<pageSetup orientation="%s" fitToWidth="%d" fitToHeight="0"/>`,
		orientation, (characters+landscape-1)/landscape)
	put(out, `<headerFooter><oddFooter>%s</oddFooter></headerFooter>`, escape("&L"+s.Footer+"&R&A, &P"))
}

// columnName returns A for 0, Z for 25 and AA for 26.
func columnName(column int) string {
	letter := string(rune('A' + column%26))
	if column < 26 {
		return letter
	}
	return columnName(column/26-1) + letter
}
