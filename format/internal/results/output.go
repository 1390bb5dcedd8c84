// Package results writes the answers of solve, tradeoff, check, verify and the digraph commands as
// text, JSON or CSV, and a plan as a workbook too. Each kind of answer has a file, with a method
// for each form.
package results

import (
	"bytes"
	"io"

	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// Output mirrors format.Output, which documents it.
type Output struct {
	Form    reading.Form
	File    string
	Summary *reading.Summary
}

// answer is something that can be written in each form.
type answer interface {
	text(*page)
	json(jsonfile.Head) any
	csv(*csvfile.Sheet)
}

// sidesOf chooses the words for the sides. Text speaks of a grid's rows and
// columns, and a table for many files cannot have the labels of just one.
func (o Output) sidesOf(in *model.Instance) *sides {
	names := &sides{Instance: in}
	switch {
	case o.Form == reading.CSV && o.File != "":
		plain := *in
		plain.LeftLabel = ""
		plain.RightLabel = ""
		names.Instance = &plain
	case o.Form != reading.CSV && o.Summary != nil && o.Summary.Grid:
		names.unlabelled = [2]string{"row", "column"}
	}
	return names
}

// WriteResult writes the answer of a solve. The explanation may be nil.
// CSV lists the edges to buy, and so has no rows if the instance is infeasible.
func (o Output) WriteResult(
	w io.Writer, in *model.Instance, result *model.Result, explanation *model.Explanation,
) error {
	if in == nil || result == nil {
		return errNothingToWrite
	}
	s, err := newSolved(o.sidesOf(in), result, explanation)
	if err != nil {
		return err
	}
	return o.write(w, s, &s.lookup)
}

// WriteDiagnosis writes the answer of a check. CSV lists the critical edges or vertices.
func (o Output) WriteDiagnosis(w io.Writer, in *model.Instance, diagnosis *model.Diagnosis) error {
	if in == nil || diagnosis == nil {
		return errNothingToWrite
	}
	c, err := newChecked(o.sidesOf(in), diagnosis, model.Budget{})
	if err != nil {
		return err
	}
	return o.write(w, c, &c.lookup)
}

// WriteVerdict writes what the verifier found, beside the claims of the solution, which may be nil.
func (o Output) WriteVerdict(
	w io.Writer, in *model.Instance, verdict *model.Verdict, solution *reading.Solution,
) error {
	if in == nil || verdict == nil {
		return errNothingToWrite
	}
	if solution == nil {
		solution = &reading.Solution{}
	}
	c, err := newChecked(o.sidesOf(in), &verdict.Diagnosis, solution.Budget)
	if err != nil {
		return err
	}
	return o.write(w, &verified{c, verdict, solution}, &c.lookup)
}

// WriteSteiner writes the arcs that solve a Steiner problem.
func (o Output) WriteSteiner(w io.Writer, problem *model.SteinerProblem, result *model.DigraphResult) error {
	if problem == nil {
		return errNothingToWrite
	}
	return o.writeDigraph(w, &digraphAnswer{
		g:        &problem.Digraph,
		result:   result,
		kind:     steinerAnswer,
		required: len(problem.Pairs),
	})
}

// WriteCover writes the sources that solve a cover problem.
func (o Output) WriteCover(w io.Writer, problem *model.CoverProblem, result *model.DigraphResult) error {
	if problem == nil {
		return errNothingToWrite
	}
	return o.writeDigraph(w, &digraphAnswer{
		g:        &problem.Digraph,
		result:   result,
		kind:     coverAnswer,
		required: len(problem.Targets),
	})
}

// WriteConnection writes the new arcs that make a digraph strongly connected.
func (o Output) WriteConnection(w io.Writer, g *model.Digraph, result *model.DigraphResult) error {
	kind := connectAnswer
	if o.Summary != nil && o.Summary.Offers > 0 {
		kind = pricedConnectAnswer
	}
	return o.writeDigraph(w, &digraphAnswer{g: g, result: result, kind: kind})
}

func (o Output) writeDigraph(w io.Writer, a *digraphAnswer) error {
	if a.g == nil || a.result == nil {
		return errNothingToWrite
	}
	return o.write(w, a, &a.lookup)
}

// WriteError writes the line that stands for a bad file among many. In CSV it
// writes nothing, since the error is no row of the table.
func (o Output) WriteError(w io.Writer, err error) error {
	if err == nil {
		return errNothingToWrite
	}
	return o.write(w, failure{err}, &lookup{})
}

// failure is the answer for a file that could not be read or solved.
type failure struct{ error }

func (f failure) text(p *page) { p.line("Error: %s", f.Error()) }

func (failure) csv(*csvfile.Sheet) {}

func (f failure) json(h jsonfile.Head) any {
	return struct {
		jsonfile.Head
		Status string `json:"status"`
		Error  string `json:"error"`
	}{h, "error", f.Error()}
}

// write renders the answer in memory, so that nothing is written if a vertex is out of range.
func (o Output) write(w io.Writer, a answer, names *lookup) error {
	var out bytes.Buffer
	var err error
	switch o.Form {
	case reading.Text, "":
		p := &page{Buffer: &out, summary: o.Summary}
		if o.File != "" {
			p.line("== %s", o.File)
		}
		a.text(p)
	case reading.JSON:
		err = jsonfile.Write(&out, a.json(jsonfile.Head{Version: jsonfile.Version, File: o.File}))
	case reading.CSV:
		a.csv(&csvfile.Sheet{Buffer: &out, File: o.File})
	case reading.XLSX:
		err = writeWorkbook(&out, a, o.Summary)
	default:
		err = writing.Invalidf("an answer cannot be written as %q; choose text, json or csv", o.Form)
	}
	if err == nil {
		err = names.err
	}
	if err == nil {
		_, err = out.WriteTo(w)
	}
	return err
}

var errNothingToWrite = writing.Invalidf("there is nothing to write")

// lookup names vertices, and remembers one that is not there.
type lookup struct{ err error }

func (l *lookup) name(names []string, v int32) string {
	if v < 0 || int(v) >= len(names) {
		l.err = writing.Invalidf("the answer has vertex %d, which its problem lacks", v)
		return ""
	}
	return names[v]
}

func (l *lookup) all(names []string, vertices []int32) []string {
	return writing.Mapped(vertices, func(v int32) string { return l.name(names, v) })
}
