//go:build !unix

package crosscheck

import (
	"context"
	"os/exec"
)

// shell returns a command whose Cancel kills only the shell.
func shell(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "powershell", "-NoProfile", "-Command", line)
}

func quoted(path string) string { return `"` + path + `"` }
