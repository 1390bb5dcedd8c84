package results

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// The lengths at which text cuts a list short.
const (
	longestTable = 50
	longestLine  = 12
)

// page collects text for people.
type page struct {
	*bytes.Buffer
	summary *reading.Summary
	// inWorkbook says that long lists have sheets of their own.
	inWorkbook bool
}

func (p *page) line(format string, args ...any) {
	p.WriteString(input.Printable(fmt.Sprintf(format, args...)))
	p.WriteByte('\n')
}

// table writes the first rows of a list in columns, below a header that may be nil.
func (p *page) table(header []string, count int, row func(i int) []string) {
	columns := tabwriter.NewWriter(p.Buffer, 0, 0, 2, ' ', 0)
	write := func(cells []string) {
		printable := writing.Mapped(cells, input.Printable)
		_, _ = fmt.Fprintln(columns, "  "+strings.Join(printable, "\t")) // a buffer takes everything
	}
	if header != nil {
		write(header)
	}
	for i := range min(count, longestTable) {
		write(row(i))
	}
	_ = columns.Flush()
	if count > longestTable {
		p.line("  ... and %d more; --format json lists all", count-longestTable)
	}
}

// read writes the first line, which says what the input held.
func (p *page) read(parts ...string) {
	from := ""
	if s := p.summary; s != nil {
		if s.Grid {
			from = " from a grid"
		}
		if s.Sheet != "" {
			from += " on the sheet " + input.Quote(s.Sheet)
		}
	}
	p.line("Read %s%s.", andList(parts), from)
	if p.summary != nil && p.summary.StoredZeros > 0 {
		p.line("The matrix has %s; a zero is an edge only with --keep-zeros.",
			vocab.CountOf(p.summary.StoredZeros, "stored zero", "stored zeros"))
	}
}

// proof says how good an answer is.
func (p *page) proof(o model.Outcome) {
	method := methodOf(o)
	if o.Status == model.Optimal {
		p.line("This is proved optimal%s.", method)
		return
	}
	p.line("This is not proved optimal%s. Nothing costs less than %s, so the gap is at most %s.",
		method, amount.Format(o.LowerBound), percent(o.Gap()))
	p.limit(o.Limit)
}

// methodOf returns words to append, such as " (method: cuts)".
func methodOf(o model.Outcome) string {
	if o.Method == "" {
		return ""
	}
	return " (method: " + o.Method + ")"
}

// limit says what ended a search, if anything did.
func (p *page) limit(limit model.Limit) {
	switch limit {
	case model.LimitTime:
		p.line("The search stopped at the time limit.")
	case model.LimitGap:
		p.line("The search stopped at the gap that was asked for.")
	case model.LimitInterrupt:
		p.line("The search was interrupted.")
	case model.LimitPrecision:
		p.line("The prices have more digits than the proof can carry.")
	}
}

// percent rounds up, so that a gap is never understated.
func percent(share float64) string {
	const noise = 1e-9
	hundredths := max(1, math.Ceil(share*1e4-noise))
	return strconv.FormatFloat(hundredths/100, 'f', -1, 64) + "%"
}

// andList joins items as "a, b and c", and cuts a long list short.
func andList(items []string) string {
	if len(items) > longestLine {
		items = append(slices.Clone(items[:longestLine-1]),
			strconv.Itoa(len(items)-longestLine+1)+" more")
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// noun is the user's word for a vertex of one side.
type noun struct{ one, many string }

func (n noun) count(count int) string { return vocab.CountOf(count, n.one, n.many) }

// oneOrMany picks the words that agree with a count.
func oneOrMany(count int, one, many string) string {
	if count == 1 {
		return one
	}
	return many
}

// nounOf forms an English plural where the label allows one.
func nounOf(label, side string) noun {
	last := label[strings.LastIndexByte(label, ' ')+1:]
	stem := label[:max(0, len(label)-1)]
	end := last[max(0, len(last)-2):]
	foreign := vocab.InList(vocab.ForeignLeftWords+vocab.ForeignRightWords, last) ||
		strings.Trim(end, "abcdefghijklmnopqrstuvwxyz") != ""
	switch {
	case label == "":
		return noun{side + " vertex", side + " vertices"}
	case last == "person" || last == "people":
		stem = strings.TrimSuffix(label, last)
		return noun{stem + "person", stem + "people"}
	case last == "staff" || foreign:
		return noun{label, label}
	case vocab.InList(" ss us ch sh ", end) || strings.HasSuffix(end, "x"):
		return noun{label, label + "es"}
	case strings.HasSuffix(end, "s") && vocab.InList(vocab.LeftWords+vocab.RightWords, last[:len(last)-1]):
		// A known word, in the plural already.
		return noun{stem, label}
	case strings.HasSuffix(end, "s") || len(end) < 2:
		return noun{label, label}
	case end[1] == 'y' && !strings.ContainsAny(end[:1], "aeou"):
		return noun{label, stem + "ies"}
	}
	return noun{label, label + "s"}
}
