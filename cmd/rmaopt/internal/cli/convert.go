package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/format"
)

func convertCommand() *cobra.Command {
	r := &files{}
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Write a file as it was understood",
		Long: `Write the instance in a file as a clean edge list, as Matrix Market or as JSON, and
say on standard error how its rows, columns and marks were used. That is the way to
check a doubtful file. Only JSON holds counts, scenarios and a default cost, and it is
written for them unless --format or -o asks for another form.`,
		Example: `  rmaopt convert skills.xlsx --min-level 3
  rmaopt convert crew.csv --demand demand.csv -o roster.json`,
		Args: arguments(1, 1),
		RunE: action(func(ctx context.Context, args []string) error { return r.convert(ctx, args[0]) }).run,
	}
	r.addFlags(cmd, format.CSV, format.JSON, format.MatrixMarket)
	r.addInstanceFlags(cmd)
	r.addTableFlags(cmd)
	return cmd
}

func (f *files) convert(ctx context.Context, path string) error {
	anyForm := f.form == "" && f.path == standard
	if err := f.prepare(append(f.paths(), path)); err != nil {
		return err
	}
	j := &job{path: path}
	in, err := readProblem(ctx, &f.input, j, format.ReadInstance)
	if err != nil {
		return err
	}
	hasTables := in.Capacity != nil || in.Demand != nil || in.PairCapacity > 1 || len(in.Scenarios) > 0
	if anyForm && (hasTables || in.MaxNew != nil || f.options.DefaultCost != "") {
		f.form = format.JSON
	}
	for _, use := range j.Summary.Uses {
		f.note("%s", use)
	}
	f.note("left names: %d, right names: %d, existing edges: %d, offers: %d",
		len(in.Left), len(in.Right), len(in.Edges), len(in.Offers))
	return writeTo(f.path, func(w io.Writer) error { return format.WriteInstance(w, f.form, in) })
}
