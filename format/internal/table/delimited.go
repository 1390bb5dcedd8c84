package table

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rmaopt/rmaopt/format/internal/input"
)

// maxColumns limits a row.
const maxColumns = 1 << 20

// Delimited returns the table in text such as CSV. If the delimiter is 0, it is
// the one of a "sep=" line, or the one that fits the first rows best, or else
// the fallback. A space as the delimiter stands for any run of spaces.
func Delimited(ctx context.Context, text, file string, delimiter, fallback byte) *Table {
	start := scanner{text: text, file: file, line: 1}
	if end := strings.IndexAny(text[:min(len(text), 32)], "\r\n"); end > 0 {
		first := strings.Trim(text[:end], `"`)
		if len(first) > 4 && strings.EqualFold(first[:4], "sep=") {
			start.at = input.AfterLineEnd(text, end)
			start.line = 2
			if delimiter == 0 {
				delimiter = first[4]
			}
		}
	}
	if delimiter == 0 {
		delimiter = start.sniff(ctx, fallback)
	}
	t := start.table(delimiter)
	t.Rows = min(strings.Count(text, "\n"), len(text)/len("a,b\n")) + 1
	return t
}

func (s scanner) table(delimiter byte) *Table {
	s.delimiter = delimiter
	return &Table{Delimiter: delimiter, Scan: s.each}
}

// sniff returns the delimiter that splits the most rows, and the most into the same number
// of cells. The comma loses a tie, because it also occurs in names and numbers.
func (s scanner) sniff(ctx context.Context, fallback byte) byte {
	const sampleRows, sampleBytes = 40, 1 << 20
	s.text = s.text[:min(len(s.text), sampleBytes)]
	best := fallback
	bestScore := 0
	for _, delimiter := range []byte("\t;|,") {
		if strings.IndexByte(s.text, delimiter) < 0 {
			continue
		}
		// A wrong delimiter may well end in an error, and the rows up to it still count.
		rows, _ := s.table(delimiter).Head(ctx, sampleRows)
		widths := map[int]int{}
		split := 0
		alike := 0
		for _, row := range rows {
			if width := len(row.Cells); width > 1 {
				widths[width]++
				split++
				alike = max(alike, widths[width])
			}
		}
		if score := 1 + split + alike; score > bestScore && (split > 0 || delimiter == ',') {
			best = delimiter
			bestScore = score
		}
	}
	return best
}

// scanner is a position in delimited text. A copy of it starts a new pass.
type scanner struct {
	text, file string
	delimiter  byte
	at, line   int
}

func (s scanner) each(ctx context.Context, visit func(*Row) error) error {
	var row Row
	// bare marks the bytes that need neither trimming, unquoting nor cleaning.
	var bare [256]bool
	for c := byte('('); c <= '~'; c++ {
		bare[c] = c != s.delimiter && c != '='
	}
	for checked := s.at; s.at < len(s.text); {
		if s.at-checked > 1<<16 {
			checked = s.at
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		var err error
		filled := s.scanBareRow(&row, &bare)
		row.Bare = filled
		if !filled {
			filled, err = s.scanRow(&row)
		}
		if err == nil && filled {
			err = visit(&row)
		}
		if err != nil {
			return err
		}
		row.AfterGap = !filled
	}
	return nil
}

// scanBareRow is the quick way through a row that a program wrote. It reports
// false, and reads nothing, if the row is any other.
func (s *scanner) scanBareRow(row *Row, bare *[256]bool) bool {
	const longest = 4096
	text := s.text[s.at:min(len(s.text), s.at+longest)]
	cells := row.Cells[:0]
	for at, start := 0, 0; at < len(text); at++ {
		c := text[at]
		switch {
		case bare[c]:
		case c == s.delimiter && c != ' ':
			cells = append(cells, text[start:at])
			start = at + 1
		case c == ' ' && c != s.delimiter && at > start && at+1 < len(text) && bare[text[at+1]]:
			// One space within a cell needs no trimming.
		case (c == '\n' || c == '\r') && at > len(cells):
			// The line ends, and holds more than its delimiters.
			cells = append(cells, text[start:at])
			row.Cells = cells
			row.Line = s.line
			row.Unended = false
			s.at = input.AfterLineEnd(s.text, s.at+at)
			s.line++
			return true
		default:
			return false
		}
	}
	return false
}

// scanRow reads any row, and reports whether it has a cell that is not empty.
func (s *scanner) scanRow(row *Row) (filled bool, err error) {
	text := s.text
	at := s.at
	delimiter := s.delimiter
	cells := row.Cells[:0]
	row.Line = s.line
	for {
		start := at
		for at < len(text) {
			if c := text[at]; c == delimiter || c <= '\r' && (c == '\n' || c == '\r') {
				break
			}
			at++
		}
		cell := text[start:at]
		if cell != "" && (mayBeBlankOrQuote(cell[0]) || mayBeBlankOrQuote(cell[len(cell)-1])) {
			cell, at, err = s.unwrapCell(start, at)
			if err != nil {
				return false, err
			}
		}
		if cell != "" || delimiter != ' ' {
			cells = append(cells, cell)
			filled = filled || cell != ""
		}
		if at == len(text) || text[at] != delimiter {
			break
		}
		at++
		if len(cells) == maxColumns {
			return false, input.Errorf(s.file, row.Line, 0,
				"the row has more than %d cells, which is the limit", maxColumns)
		}
	}
	if at-s.at > input.MaxLineBytes {
		return false, input.LongLine(s.file, row.Line)
	}
	row.Cells = cells
	row.Unended = at == len(text)
	s.at = input.AfterLineEnd(text, at)
	s.line++
	return filled, nil
}

// mayBeBlankOrQuote says that a byte could be part of a blank or a quote.
func mayBeBlankOrQuote(c byte) bool { return c <= '"' || c >= utf8.RuneSelf }

// Trim removes blanks from both ends of a cell, also those without width.
func Trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b'
	})
}

// unwrapCell reads a cell that may have blanks or quotes around it, and returns where it ends.
func (s *scanner) unwrapCell(start, end int) (string, int, error) {
	if cell := Trim(s.text[start:end]); !strings.HasPrefix(cell, `"`) {
		return cell, end, nil
	}
	start += strings.IndexByte(s.text[start:], '"') + 1
	for end = start; ; end += 2 {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			return "", 0, input.Errorf(s.file, s.line, 0,
				"a quote is opened and never closed; is the file cut short?")
		}
		end += next
		if !strings.HasPrefix(s.text[end:], `""`) {
			break
		}
	}
	cell := s.text[start:end]
	end++ // the closing quote
	for ; end < len(s.text) && !s.endsCell(s.text[end]); end++ {
		if s.text[end] != ' ' && s.text[end] != '\t' {
			return "", 0, input.Errorf(s.file, s.line, 0,
				"text follows the closing quote of %s; put the whole cell in quotes, "+
					"and double those inside it", input.Quote(cell))
		}
	}
	if strings.IndexByte(cell, '\n') >= 0 || strings.IndexByte(cell, '\r') >= 0 {
		s.line += input.LineAt(cell, len(cell)) - 1
	}
	return Trim(strings.ReplaceAll(cell, `""`, `"`)), end, nil
}

func (s *scanner) endsCell(c byte) bool { return c == s.delimiter || c == '\n' || c == '\r' }
