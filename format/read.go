package format

import (
	"context"
	"io"

	"github.com/rmaopt/rmaopt/format/internal/decomposition"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/load"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// ReadInstance reads an edge list or a grid (CSV, TSV or XLSX), a Matrix Market
// file or JSON, any of which may be packed with gzip. Vertices are numbered in
// the order in which they first appear. An error that blames a file is a [*ParseError].
func ReadInstance(
	ctx context.Context, r io.Reader, name string, options Options,
) (*model.Instance, *Summary, error) {
	in, summary, err := load.Instance(ctx, r, name, reading.Options(options))
	return in, (*Summary)(summary), err
}

// ParseBudget reads an amount as a price is written, such as "1200.50" or "€1,200.50", or "inf"
// (--budget). Of the options it heeds Decimal. An error wraps [model.ErrInvalid].
func ParseBudget(text string, options Options) (model.Budget, error) {
	return load.Budget(text, reading.Options(options))
}

// Solution is someone's answer to an instance. Nothing in it has been checked
// but the names. A claim that the file does not make is nil or empty.
type Solution struct {
	// Added are the edges to buy, as listed.
	Added []model.Edge

	// Cost is the file's total, or the sum of its prices if each edge has one.
	Cost, LowerBound *float64
	Status           model.Status
	K                *int
	Fail             *model.Failure
	Losses           *model.Losses

	// Budget is the one that a plan was made for, and it claims to leave so many weak points.
	Budget                      model.Budget
	WeakPoints, WeakPointsBound *int

	// MissingTables names the flags of the counts and scenarios that a result was made
	// with, and that the instance lacks. ChangedTables names those that it was made without,
	// or with other totals. With either, the file's claims are about another problem.
	MissingTables, ChangedTables []string

	Warnings []string
}

// ReadSolution reads a result as JSON or as a workbook, a JSON array of pairs, a Matrix
// Market pattern, or an edge list with or without a header and prices. Of the options
// it heeds those that apply to second files, so those of the instance will do.
// With the sheet "Courses" of a workbook, it reads the edges and no claim.
func ReadSolution(
	ctx context.Context, source Source, in *model.Instance, options Options,
) (*Solution, error) {
	solution, err := load.Solution(ctx, source, in, reading.Options(options))
	return (*Solution)(solution), err
}

// ReadCertificate reads what [WriteCertificate] wrote. It does not check the proof.
func ReadCertificate(ctx context.Context, r io.Reader, name string) (*model.Certificate, error) {
	return jsonfile.ReadCertificate(ctx, r, name)
}

// ReadDigraph reads a table of arcs (tail, head), a square Matrix Market file,
// in which an entry is an arc from its row to its column, a SteinLib or PACE
// file, or JSON. The arcs have no costs.
func ReadDigraph(
	ctx context.Context, r io.Reader, name string, options Options,
) (*model.Digraph, *Summary, error) {
	g, summary, err := load.Digraph(ctx, r, name, reading.Options(options))
	return g, (*Summary)(summary), err
}

// ReadConnection is [ReadDigraph] for a file that may have offers. If some arcs have a price
// and others have none, the former are the offers. Otherwise all arcs exist, and offers is nil.
func ReadConnection(
	ctx context.Context, r io.Reader, name string, options Options,
) (g *model.Digraph, offers []model.Arc, summary *Summary, err error) {
	g, offers, read, err := load.Connection(ctx, r, name, reading.Options(options))
	return g, offers, (*Summary)(read), err
}

// ReadCover is [ReadDigraph] with targets: those in Options.Targets, or else
// those of a JSON file or the terminals of a SteinLib file, apart from its Root.
func ReadCover(
	ctx context.Context, r io.Reader, name string, options Options,
) (*model.CoverProblem, *Summary, error) {
	problem, summary, err := load.Cover(ctx, r, name, reading.Options(options))
	return problem, (*Summary)(summary), err
}

// ReadSteiner reads a SteinLib .stp file, a PACE .gr file or JSON. It also reads
// a table of arcs (tail, head, cost) or a square matrix of costs, which need
// Options.Pairs. Pairs and VertexCosts replace those of the main file.
//
// An arc without a price is free. If nothing has a price, each arc costs 1.
func ReadSteiner(
	ctx context.Context, r io.Reader, name string, options Options,
) (*model.SteinerProblem, *Summary, error) {
	problem, summary, err := load.Steiner(ctx, r, name, reading.Options(options))
	return problem, (*Summary)(summary), err
}

// ReadDecomposition reads a tree decomposition of g from a PACE .td file, or
// from the section at the end of a PACE .gr file. It checks the numbers, and
// leaves it to the algorithm to check that the bags fit the arcs.
//
// If the vertices of g are named 1 to n, in any order, a number in a bag is the
// vertex of that name. Otherwise the number i is g.Names[i-1]: in a table of
// arcs, the i-th name to appear, counting each tail before its head.
func ReadDecomposition(
	ctx context.Context, r io.Reader, name string, g *model.Digraph,
) (*model.TreeDecomposition, error) {
	return decomposition.Read(ctx, r, name, g)
}
