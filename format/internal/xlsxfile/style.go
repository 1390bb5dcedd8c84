package xlsxfile

import "bufio"

// Style is the look of a cell. Those for text also have the number format "text", so that
// a name such as 007 or =x stays what it is when someone edits its cell.
type Style uint8

// The styles.
const (
	Plain Style = iota
	Title
	Remark
	Header
	// HeaderRight stands above numbers, and HeaderCentred and HeaderUpright above marks.
	HeaderRight
	HeaderCentred
	HeaderUpright
	// Value is a word among numbers.
	Value
	// Whole, Cents and Decimal are for numbers.
	Whole
	Cents
	Decimal
	Mark
	// Highlight is a mark that stands out, also without colour.
	Highlight
)

// The positions of the fonts, fills and borders in [writeStyles], and number formats that are built in.
const (
	boldFont, titleFont, greyFont = 1, 2, 3
	greyFill, yellowFill          = 2, 3
	lineBelow, box                = 1, 2

	generalFormat, wholeFormat, centsFormat, textFormat = 0, 3, 4, 49
)

var styles = [...]struct {
	format, font, fill, border int
	alignment                  string
}{
	Plain:         {format: textFormat},
	Title:         {format: textFormat, font: titleFont},
	Remark:        {format: textFormat, font: greyFont, alignment: `horizontal="left" indent="1"`},
	Header:        {textFormat, boldFont, greyFill, lineBelow, ""},
	HeaderRight:   {textFormat, boldFont, greyFill, lineBelow, `horizontal="right"`},
	HeaderCentred: {textFormat, boldFont, greyFill, lineBelow, `horizontal="center"`},
	HeaderUpright: {textFormat, boldFont, greyFill, lineBelow, `horizontal="center" textRotation="90"`},
	Value:         {format: textFormat, alignment: `horizontal="right"`},
	Whole:         {format: wholeFormat},
	Cents:         {format: centsFormat},
	Decimal:       {format: generalFormat},
	Mark:          {format: textFormat, alignment: `horizontal="center"`},
	Highlight:     {textFormat, boldFont, yellowFill, box, `horizontal="center"`},
}

// position returns that of a style among the cell formats. The first is for cells that are not written.
func (s Style) position() int { return int(s) + 1 }

func writeStyles(out *bufio.Writer) {
	const (
		font  = `<font>%s<sz val="%d"/><color rgb="FF%s"/><name val="Calibri"/><family val="2"/></font>`
		fill  = `<fill><patternFill patternType="solid"><fgColor rgb="FF%s"/></patternFill></fill>`
		blank = `<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`
	)
	put(out, `<styleSheet xmlns="%s"><fonts count="4">`, mainSpace)
	put(out, font, "", 11, "000000")
	put(out, font, "<b/>", 11, "000000")
	put(out, font, "<b/>", 14, "000000")
	put(out, font, "", 11, "555555")
	// A spreadsheet expects these two fills first.
	put(out, `</fonts><fills count="4"><fill><patternFill patternType="none"/></fill>`+
		`<fill><patternFill patternType="gray125"/></fill>`)
	put(out, fill, "EDEDED")
	put(out, fill, "FFE699")
	put(out, `</fills><borders count="3"><border/><border><bottom style="thin"/></border>`+
		`<border><left style="medium"/><right style="medium"/><top style="medium"/><bottom style="medium"/>`+
		`</border></borders>`)
	put(out, `<cellStyleXfs count="1">%s</cellStyleXfs><cellXfs count="%d">%[1]s`, blank, len(styles)+1)
	for _, s := range styles {
		put(out, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0" applyNumberFormat="1" `+
			`applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment %s/></xf>`,
			s.format, s.font, s.fill, s.border, s.alignment)
	}
	put(out, `</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>`+
		`</styleSheet>`)
}
