// Command rmaopt finds the cheapest edges that make a bipartite matching survive
// any single loss. Run "rmaopt --help", or see docs/commands.md.
package main

import (
	"os"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/cli"
)

// version is set by -ldflags "-X main.version=...". Without that, the build info gives it.
var version string

func main() {
	os.Exit(cli.Main(version, os.Args[1:]))
}
