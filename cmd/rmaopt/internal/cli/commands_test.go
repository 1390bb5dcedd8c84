package cli

import (
	"fmt"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rmaopt/rmaopt/internal/apirecord"
)

// TestCommandsAndFlags compares what a script can rely on with api/commands.txt.
func TestCommandsAndFlags(t *testing.T) {
	root := newRoot("")
	var lines []string
	for _, cmd := range append(root.Commands(), root) {
		lines = append(lines, cmd.CommandPath())
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			value := ""
			if flag.NoOptDefVal == "" {
				value = " VALUE"
			}
			lines = append(lines, fmt.Sprintf("%s --%s%s", cmd.CommandPath(), flag.Name, value))
			if flag.Shorthand != "" {
				lines = append(lines,
					fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), flag.Shorthand, flag.Name))
			}
		})
	}
	apirecord.Keep(t, "../../../../api/commands.txt", lines)
}
