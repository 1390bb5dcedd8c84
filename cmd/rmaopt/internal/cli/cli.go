// Package cli is the command rmaopt: it turns flags into calls of the library,
// and answers into output and an exit code. docs/commands.md describes it.
package cli

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
)

// Main runs the command and returns its exit code. It takes over the
// standard streams and the signals of the process.
func Main(version string, args []string) int {
	setCollector(relaxedCollector)
	ctx := untilInterrupt()
	root := newRoot(version, args...)
	root.SetArgs(append([]string{}, args...))
	return complain(guarded(func() error { return root.ExecuteContext(ctx) }))
}

// newRoot returns the commands that these arguments may need, or all of them.
func newRoot(version string, args ...string) *cobra.Command {
	var showVersion bool
	root := &cobra.Command{
		Use: "rmaopt",
		Long: `rmaopt finds the cheapest edges to add to a bipartite graph so that a full
assignment survives losses, and proves that nothing is cheaper.

Exit codes: 0 an answer, 1 a clear no, 2 bad input or usage, 3 anything else.`,
		Example: `  rmaopt check skills.csv
  rmaopt solve skills.csv --report plan.html`,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		Args:                       noSuchCommand,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if showVersion {
				_, err := fmt.Print(versions(version))
				return err
			}
			_, _ = fmt.Fprint(os.Stderr, usage(cmd))
			return exitStatus(exitUsage)
		},
	}
	root.Flags().BoolVar(&showVersion, "version", false, "print the versions of rmaopt and its solvers")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return usagef("%v; see '%s --help'", err, cmd.CommandPath())
	})
	root.SetUsageFunc(func(cmd *cobra.Command) error {
		_, err := fmt.Fprint(cmd.OutOrStderr(), usage(cmd))
		return err
	})
	cobra.EnableCommandSorting = false
	// Setting up all commands takes about as long as solving a small instance.
	root.AddCommand(solveCommand())
	if len(args) > 0 && args[0] == "solve" {
		return root
	}
	root.AddCommand(tradeoffCommand(), checkCommand(), verifyCommand(), crosscheckCommand(), exportCommand(),
		importCommand(), steinerCommand(), coverCommand(), connectCommand(), convertCommand(),
		generateCommand())
	tightenBuiltIns(root)
	return root
}

// tightenBuiltIns makes an unknown shell or topic a usage error, which cobra does not.
func tightenBuiltIns(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			cmd.Short = "Print the completion script for a shell"
			cmd.Example = "  source <(rmaopt completion bash)\n" +
				"  rmaopt completion fish > ~/.config/fish/completions/rmaopt.fish"
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error {
				return usagef("name a shell: bash, zsh, fish or powershell")
			}
			for _, shell := range cmd.Commands() {
				shell.Args = arguments(0, 0)
			}
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if topic, _, _ := root.Find(args); topic == root {
					return noSuchCommand(root, args)
				}
				return nil
			}
		}
	}
}

// noSuchCommand explains a first argument that names no command.
func noSuchCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return usagef("%q is a file; put a command before it, such as solve or check", args[0])
	}
	if similar := cmd.SuggestionsFor(args[0]); len(similar) > 0 {
		return usagef("there is no command %q; did you mean %s?", args[0], strings.Join(similar, " or "))
	}
	return usagef("there is no command %q; see 'rmaopt --help'", args[0])
}

// arguments accepts from least to most arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least {
			return usagef("an argument is missing; the usage is: %s", cmd.UseLine())
		}
		if len(args) > most {
			return usagef("the argument %q is one too many; the usage is: %s", args[most], cmd.UseLine())
		}
		return nil
	}
}

// versions returns the text of --version.
func versions(version string) string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("rmaopt %s (%s, %s/%s)\n%s\n%s\n",
		version, runtime.Version(), runtime.GOOS, runtime.GOARCH, highs.New().Name(), lpsolve.New().Name())
}

// usage lists the many flags that say how to read a file apart from the command's own.
func usage(cmd *cobra.Command) string {
	var page strings.Builder
	section := func(title, body string) {
		if body != "" {
			fmt.Fprintf(&page, "\n%s:\n%s\n", title, strings.TrimRight(body, "\n"))
		}
	}
	line := cmd.UseLine()
	commands := ""
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			line = cmd.CommandPath() + " COMMAND [flags]"
			commands += fmt.Sprintf("  %-12s%s\n", sub.Name(), sub.Short)
		}
	}
	own, reading := &pflag.FlagSet{}, &pflag.FlagSet{}
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[readingFlag] != nil {
			reading.AddFlag(flag)
		} else {
			own.AddFlag(flag)
		}
	})
	const width = 110
	section("Usage", "  "+line)
	section("Commands", commands)
	section("Examples", cmd.Example)
	section("Flags", own.FlagUsagesWrapped(width))
	section("Flags for reading files (a message names the one that you need)",
		reading.FlagUsagesWrapped(width))
	return strings.TrimPrefix(page.String(), "\n")
}

// action is the work of a command.
type action func(ctx context.Context, args []string) error

func (a action) run(cmd *cobra.Command, args []string) error { return a(cmd.Context(), args) }
