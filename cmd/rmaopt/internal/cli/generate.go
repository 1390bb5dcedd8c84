package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/internal/generate"
	"github.com/rmaopt/rmaopt/model"
)

// draw holds the flags that pick an instance of a family.
type draw struct {
	size int
	seed uint64
}

func (d *draw) addFlags(cmd *cobra.Command, size int, seedHelp string) {
	d.size = size
	d.seed = 1
	addFlag(cmd, &d.size, "size", parsePositive,
		fmt.Sprintf("the size `N`, as the family counts it (default %d)", size))
	addFlag(cmd, &d.seed, "seed", func(text string) (uint64, error) {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			err = errors.New("give a whole number from 0 up")
		}
		return seed, err
	}, seedHelp+" (default 1)")
}

// families lists the names of the families, and a table that describes them.
func families() (names []string, table string) {
	var rows strings.Builder
	for _, family := range generate.Families() {
		names = append(names, family.Name)
		fmt.Fprintf(&rows, "  %-20s%s\n", family.Name, family.Description)
	}
	return names, rows.String()
}

// generateRun is a run of generate.
type generateRun struct {
	output
	draw draw
}

func generateCommand() *cobra.Command {
	r := &generateRun{}
	names, table := families()
	cmd := &cobra.Command{
		Use:   "generate [FAMILY]",
		Short: "Write a seeded instance",
		Long: `Write an instance of a family. The same family, size and seed always give the
same instance. A roster is written as JSON; say with --fail and --losses what it
must survive when you solve it. Without a family, list them:

` + table,
		Example: `  rmaopt generate staff --size 1000 --seed 7 -o staff.csv
  rmaopt generate stations --size 500 | rmaopt solve - --fail left --losses 3
  rmaopt generate set-cover --size 20 | rmaopt crosscheck -`,
		Args:      arguments(0, 1),
		ValidArgs: names,
		RunE: action(func(ctx context.Context, args []string) error {
			if len(args) == 1 {
				return r.write(ctx, args[0])
			}
			_, err := fmt.Print(table)
			return err
		}).run,
	}
	cmd.PreRunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 && cmd.Flags().NFlag() > 0 {
			return usagef("the family is missing; choose from %s", strings.Join(names, ", "))
		}
		return nil
	}
	r.draw.addFlags(cmd, 100, "the `SEED`")
	r.addFlags(cmd, format.CSV, format.JSON, format.MatrixMarket)
	return cmd
}

func (r *generateRun) write(ctx context.Context, family string) error {
	if generate.IsRoster(family) {
		r.forms = []format.Form{format.JSON, format.CSV, format.MatrixMarket}
	}
	if err := r.prepare(nil); err != nil {
		return err
	}
	if generate.IsRoster(family) && r.form != format.JSON {
		return usagef("%s has counts or scenarios, which only JSON can hold; "+
			"give --format json, or end the file's name in .json", family)
	}
	in, err := abandonable(ctx, func(context.Context) (*model.Instance, error) {
		return generate.New(family, r.draw.size, r.draw.seed)
	})
	if err != nil {
		return err
	}
	return writeTo(r.path, func(w io.Writer) error { return format.WriteInstance(w, r.form, in) })
}
