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

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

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
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		_ = file.Close()
		return nil, nil, usagef("cannot read %q: it is a folder", path)
	}
	if err == nil {
		prepareHeap(info.Size())
	}
	return file, func() { _ = file.Close() }, nil
}

// withoutPath strips the path from an error, for a message that names the file itself.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// readFile gives a file to a parser, and does not outlast the context for long.
func readFile[T any](ctx context.Context, path string,
	parse func(context.Context, io.Reader, string) (T, error)) (T, error) {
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

// readProblem reads a job's file with its second files, prints the warnings, and keeps
// the summary for the output.
func readProblem[T any](ctx context.Context, in *input, j *job, read reader[T]) (T, error) {
	var summary *format.Summary
	parse := func(ctx context.Context, r io.Reader, name string) (problem T, err error) {
		options := in.options
		for _, second := range in.seconds(&options) {
			if second.path == "" && second.sheet != "" {
				return problem, usagef("the sheet %q is for a second file, but none is given; "+
					"--sheet is for the main file", second.sheet)
			}
			if second.path == "" {
				continue
			}
			file, done, err := open(second.path)
			if err != nil {
				return problem, err
			}
			defer done()
			*second.source = &format.Source{Reader: file, Name: nameOf(second.path), Sheet: second.sheet}
		}
		problem, summary, err = read(ctx, r, name, options)
		return problem, err
	}
	problem, err := readFile(ctx, j.path, parse)
	if err == nil {
		warn(summary.Warnings)
		j.Summary = summary
	}
	return problem, err
}

// readSolution reads a solution of the instance, and prints the warnings.
func (in *input) readSolution(ctx context.Context, file secondFile,
	instance *model.Instance) (*format.Solution, error) {
	parse := func(ctx context.Context, r io.Reader, name string) (*format.Solution, error) {
		source := format.Source{Reader: r, Name: name, Sheet: file.sheet}
		return format.ReadSolution(ctx, source, instance, in.options)
	}
	solution, err := readFile(ctx, file.path, parse)
	if err == nil {
		warn(solution.Warnings)
	}
	return solution, err
}

// readDecomposition reads a tree decomposition of g, and returns nil if the path is
// empty. If g is nil, it stands for n vertices that are named 1 to n.
func readDecomposition(ctx context.Context, path string, g *model.Digraph,
	n int) (*model.TreeDecomposition, error) {
	if path == "" {
		return nil, nil
	}
	g = cmp.Or(g, &model.Digraph{})
	for v := len(g.Names); v < n; v++ {
		g.Names = append(g.Names, strconv.Itoa(v+1))
	}
	parse := func(ctx context.Context, r io.Reader, name string) (*model.TreeDecomposition, error) {
		return format.ReadDecomposition(ctx, r, name, g)
	}
	return readFile(ctx, path, parse)
}
