package cli

import (
	"context"
	"io"
	"time"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/report"
)

// marginTime is how long a report may search for its margins.
const marginTime = 2 * time.Second

// writeReport gives the margins a time of their own, so that a run which ends at a limit has them too.
func writeReport(ctx context.Context, w io.Writer, page report.Plan) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), marginTime)
	defer cancel()
	return report.Write(ctx, w, page)
}
