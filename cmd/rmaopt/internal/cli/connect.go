package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// connection is a digraph to make strongly connected. Without offers, any arc costs 1.
type connection struct {
	g      *model.Digraph
	offers []model.Arc
}

func readConnection(
	ctx context.Context, r io.Reader, name string, options format.Options,
) (connection, *format.Summary, error) {
	g, offers, summary, err := format.ReadConnection(ctx, r, name, options)
	return connection{g, offers}, summary, err
}

func connect(ctx context.Context, c connection, options rmaopt.Options) (*model.DigraphResult, error) {
	switch {
	case c.offers != nil:
		return rmaopt.ConnectCheapest(ctx, c.g, c.offers, options)
	case options.Method != rmaopt.Auto:
		return nil, usagef("--method %s needs a file with offers; leave the flag out", options.Method)
	}
	return rmaopt.Connect(ctx, c.g)
}

func connectCommand() *cobra.Command {
	r := &digraphRun[connection]{
		read:    readConnection,
		solve:   connect,
		digraph: func(c connection) *model.Digraph { return c.g },
		write: func(o format.Output, w io.Writer, c connection, result *model.DigraphResult) error {
			return o.WriteConnection(w, c.g, result)
		},
	}
	cmd := &cobra.Command{
		Use:   "connect FILE...",
		Short: "Find the fewest or cheapest arcs that make a digraph strongly connected",
		Long: `Find the fewest arcs that make a digraph strongly connected, by the algorithm of
Eswaran and Tarjan. If only some arcs have a price, those are offers, and the
cheapest are bought. The exit code is 1 if all offers together are not enough.

FILE is a table of arcs (tail,head,cost), a square matrix, .stp, .gr or JSON.`,
		Example: `  rmaopt connect streets.csv
  rmaopt connect offers.csv --time-limit 1m
  rmaopt connect matrix.mtx -o arcs.csv`,
	}
	r.addUndirected(cmd)
	r.search.addFlags(cmd, rmaopt.Auto, rmaopt.Cuts, rmaopt.Flow, rmaopt.Heuristic)
	return r.complete(cmd)
}
