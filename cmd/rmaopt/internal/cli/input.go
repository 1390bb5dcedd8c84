package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// standard is the name of standard input and of standard output.
const standard = "-"

// readingFlag is the annotation of the flags that say how to read a file.
const readingFlag = "reading"

// input holds the flags that say what to read, and how.
type input struct {
	options format.Options

	costs, safe, pairs, vertexCosts, targets secondFile
}

// secondFile is a file that is read beside the main one.
type secondFile struct{ path, sheet string }

func (s *secondFile) addFlags(cmd *cobra.Command, name, help string) {
	addPath(cmd, &s.path, name, "", help)
	s.addSheet(cmd, name+"-sheet", "--"+name)
}

func (s *secondFile) addSheet(cmd *cobra.Command, name, of string) {
	addFlag(cmd, &s.sheet, name, parseText, "the `SHEET` of "+of)
	markReading(cmd, name)
}

func markReading(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, readingFlag, []string{"true"})
	}
}

// addTableFlags adds the flags that every kind of input has.
func (in *input) addTableFlags(cmd *cobra.Command) {
	o, part := &in.options, cmd.Flags()
	known := flagNames(part)
	addFlag(cmd, &o.Sheet, "sheet", parseText, "a workbook's `SHEET`, by name or number")
	addFlag(cmd, &o.Encoding, "encoding", parseText, "the `NAME` of the text's code page",
		"utf-8", "utf-16", "windows-1250", "windows-1251", "windows-1252", "cp850", "macintosh", "shift_jis")
	addFlag(cmd, &o.Delimiter, "delimiter", parseText, "the `CHARACTER` between cells, or tab or space", "tab", "space")
	addChoice(cmd, &o.Decimal, "decimal", "the decimal `MARK`", "point", "comma")
	addChoice(cmd, &o.Layout, "layout", "the table's `LAYOUT`", "list", "grid")
	addFlag(cmd, &o.HeaderRow, "header-row", parsePositive, "the header is in line `N`")
	part.BoolVar(&o.NoHeader, "no-header", false, "the list has no header")
	addFlag(cmd, &o.LeftColumn, "left-column", parseText, "the `COLUMN` of left names or tails, by header or number")
	addFlag(cmd, &o.RightColumn, "right-column", parseText, "the `COLUMN` of right names or heads")
	addFlag(cmd, &o.CostColumn, "cost-column", parseText, "the `COLUMN` of prices")
	addFlag(cmd, &o.LevelColumn, "level-column", parseText, "the `COLUMN` of levels")
	addFlag(cmd, &o.SafeColumn, "safe-column", parseText, "the `COLUMN` that marks what cannot fail")
	part.StringSliceVar(&o.IgnoreColumns, "ignore-columns", nil, "a `LIST` of columns to leave out, with commas")
	part.BoolVar(&o.SkipTotals, "skip-totals", false, "leave out rows and columns of totals")
	part.BoolVar(&o.KeepTotals, "keep-totals", false, `read words such as "Total" as names`)
	addFlag(cmd, &o.MinLevel, "min-level", parseText, "an edge exists from this `LEVEL` up")
	part.StringSliceVar(&o.Levels, "levels", nil, "the `LIST` of levels that are words, lowest first")
	part.BoolVar(&o.GridPrices, "grid-prices", false, "every number in the grid is a price")
	part.StringSliceVar(&o.Exists, "exists", nil, "a `LIST` of words that mean, in place of a price, that the edge exists")
	part.StringSliceVar(&o.NotOffered, "not-offered", nil, "a `LIST` of words that mean, in place of a price, that there is no offer")
	part.BoolVar(&o.KeepZeros, "keep-zeros", false, "the stored zeros of a Matrix Market file are edges")
	markReading(cmd, flagNames(part)[len(known):]...)
}

// flagNames lists flags in the order in which they were added.
func flagNames(flags *pflag.FlagSet) (names []string) {
	flags.SortFlags = false
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

func (in *input) addInstanceFlags(cmd *cobra.Command) {
	in.costs.addFlags(cmd, "costs", "take prices from this `FILE`")
	addFlag(cmd, &in.options.DefaultCost, "default-cost", parseText, "the `PRICE` of the pairs that are not listed, or inf to forbid them", "inf")
	in.safe.addFlags(cmd, "safe", "a `FILE` that lists the edges and vertices that cannot fail")
}

func (in *input) addSteinerFlags(cmd *cobra.Command) {
	in.pairs.addFlags(cmd, "pairs", "a `FILE` of the pairs (source,target) to connect")
	in.vertexCosts.addFlags(cmd, "vertex-costs", "a `FILE` of prices for vertices (vertex,cost)")
	in.addUndirected(cmd)
}

func (in *input) addUndirected(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&in.options.Undirected, "undirected", false, "each row of arcs counts both ways")
}

func (in *input) addCoverFlags(cmd *cobra.Command) {
	in.targets.addFlags(cmd, "targets", "a `FILE` that lists the vertices to reach (default all sinks)")
}

// paths lists the second files, with "" for each that is not given.
func (in *input) paths() []string {
	return []string{in.costs.path, in.safe.path, in.pairs.path, in.vertexCosts.path, in.targets.path}
}

// checkInputs refuses to read standard input twice.
func checkInputs(paths []string) error {
	if at := slices.Index(paths, standard); at >= 0 && slices.Contains(paths[at+1:], standard) {
		return usagef("standard input can be read only once; give the other inputs as files")
	}
	return nil
}

func nameOf(path string) string {
	if path == standard {
		return "standard input"
	}
	return path
}

// open returns a file and the function that closes it.
func open(path string) (*os.File, func(), error) {
	if path == standard {
		return os.Stdin, func() {}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, usagef("cannot read %q: %v", path, withoutPath(err))
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		return nil, nil, usagef("cannot read %q: it is a folder", path)
	} else if err == nil {
		prepareHeap(info.Size())
	}
	return file, func() { _ = file.Close() }, nil
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// readFile gives a file to a parser, and does not outlast the context for long.
func readFile[T any](ctx context.Context, path string, parse func(context.Context, io.Reader, string) (T, error)) (T, error) {
	return abandonable(ctx, func(ctx context.Context) (none T, _ error) {
		file, done, err := open(path)
		if err != nil {
			return none, err
		}
		defer done()
		return parse(ctx, file, nameOf(path))
	})
}

// reader is one of the readers of package format.
type reader[T any] func(context.Context, io.Reader, string, format.Options) (T, *format.Summary, error)

// readProblem reads a job's file with its second files, prints the warnings, and keeps the summary for the output.
func readProblem[T any](ctx context.Context, in *input, j *job, read reader[T]) (T, error) {
	var summary *format.Summary
	problem, err := readFile(ctx, j.path, func(ctx context.Context, r io.Reader, name string) (problem T, err error) {
		options := in.options
		targets := []**format.Source{&options.Costs, &options.Safe, &options.Pairs, &options.VertexCosts, &options.Targets}
		for i, second := range []secondFile{in.costs, in.safe, in.pairs, in.vertexCosts, in.targets} {
			if second.path == "" && second.sheet != "" {
				return problem, usagef("the sheet %q is for a second file, but none is given; --sheet is for the main file", second.sheet)
			}
			if second.path == "" {
				continue
			}
			file, done, err := open(second.path)
			if err != nil {
				return problem, err
			}
			defer done()
			*targets[i] = &format.Source{Reader: file, Name: nameOf(second.path), Sheet: second.sheet}
		}
		problem, summary, err = read(ctx, r, name, options)
		return problem, err
	})
	if err == nil {
		warn(summary.Warnings)
		j.Summary = summary
	}
	return problem, err
}

func (in *input) readSolution(ctx context.Context, file secondFile, instance *model.Instance) (*format.Solution, error) {
	solution, err := readFile(ctx, file.path, func(ctx context.Context, r io.Reader, name string) (*format.Solution, error) {
		return format.ReadSolution(ctx, format.Source{Reader: r, Name: name, Sheet: file.sheet}, instance, in.options)
	})
	if err == nil {
		warn(solution.Warnings)
	}
	return solution, err
}

// readDecomposition returns nil if there is no path. Without names, the n vertices go by their numbers.
func readDecomposition(ctx context.Context, path string, g *model.Digraph, n int) (*model.TreeDecomposition, error) {
	if path == "" {
		return nil, nil
	}
	g = cmp.Or(g, &model.Digraph{})
	for v := len(g.Names); v < n; v++ {
		g.Names = append(g.Names, strconv.Itoa(v+1))
	}
	return readFile(ctx, path, func(ctx context.Context, r io.Reader, name string) (*model.TreeDecomposition, error) {
		return format.ReadDecomposition(ctx, r, name, g)
	})
}
