package format

import (
	"io"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/results"
	"github.com/rmaopt/rmaopt/model"
)

// Output writes answers. Each method makes one call to its writer, or none if
// it fails. JSON takes one line. Text cuts long lists short, and the others never do.
type Output struct {
	// Form is Text, JSON or CSV, or XLSX for [Output.WriteResult]. Empty means Text.
	Form Form
	// File is the input's name. Set it when one run answers for many files:
	// text gets a heading, JSON a key and CSV a first column.
	File string
	// Summary is optional. It lets text mention the sheet, the grid and stored zeros.
	Summary *Summary
}

func (o Output) writer() results.Output {
	return results.Output{Form: o.Form, File: o.File, Summary: (*reading.Summary)(o.Summary)}
}

// WriteResult writes the answer of a solve. The explanation may be nil.
// CSV lists the edges to buy, and so has no rows if the instance is infeasible. XLSX has a
// summary, the edges to buy, the weak points and the matrix. Neither has the explanation.
func (o Output) WriteResult(
	w io.Writer, in *model.Instance, result *model.Result, explanation *model.Explanation,
) error {
	return o.writer().WriteResult(w, in, result, explanation)
}

// WriteTradeoff writes the points that rmaopt.Tradeoff returns. Text and CSV have a row for
// each, and JSON has each as [Output.WriteResult] writes it, with its edges.
func (o Output) WriteTradeoff(w io.Writer, in *model.Instance, points []*model.Result) error {
	return o.writer().WriteTradeoff(w, in, points)
}

// WriteDiagnosis writes the answer of a check. CSV lists the critical edges or vertices.
func (o Output) WriteDiagnosis(w io.Writer, in *model.Instance, diagnosis *model.Diagnosis) error {
	return o.writer().WriteDiagnosis(w, in, diagnosis)
}

// WriteVerdict writes what the verifier found, beside the claims of the solution, which may be nil.
// For a verdict within a budget, the solution's Budget must be that one.
func (o Output) WriteVerdict(
	w io.Writer, in *model.Instance, verdict *model.Verdict, solution *Solution,
) error {
	return o.writer().WriteVerdict(w, in, verdict, (*reading.Solution)(solution))
}

// WriteSteiner writes the arcs that solve a Steiner problem.
func (o Output) WriteSteiner(w io.Writer, problem *model.SteinerProblem, result *model.DigraphResult) error {
	return o.writer().WriteSteiner(w, problem, result)
}

// WriteCover writes the sources that solve a cover problem.
func (o Output) WriteCover(w io.Writer, problem *model.CoverProblem, result *model.DigraphResult) error {
	return o.writer().WriteCover(w, problem, result)
}

// WriteConnection writes the new arcs that make a digraph strongly connected.
// It adds their prices if the Summary counts offers.
func (o Output) WriteConnection(w io.Writer, g *model.Digraph, result *model.DigraphResult) error {
	return o.writer().WriteConnection(w, g, result)
}

// WriteError writes the line that stands for a bad file among many. In CSV it
// writes nothing, since the error is no row of the table.
func (o Output) WriteError(w io.Writer, err error) error {
	return o.writer().WriteError(w, err)
}
