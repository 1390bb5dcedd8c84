package crosscheck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/rmaopt/rmaopt/model"
)

// Reply is what a rival printed, and how it ended.
type Reply struct {
	Output []byte
	// Code is the exit code, or -1 after a signal. Remark is the last line on standard error.
	Code   int
	Remark string
}

// Rival solves the instance in a CSV file. An error means that it could not be
// run, or that the context ended; any other fault belongs in the reply.
type Rival func(ctx context.Context, path string, k int, fail model.Failure) (Reply, error)

// Command returns the rival that gives a line to the shell, with the quoted path
// for {}, and the requirement for {k} and {fail}. Nothing that it starts outlives its run.
func Command(line string) (Rival, error) {
	if !strings.Contains(line, "{}") {
		return nil, fmt.Errorf("%w: the command needs {} where the instance's file goes, "+
			"as in './solver {}'", model.ErrInvalid)
	}
	return func(ctx context.Context, path string, k int, fail model.Failure) (Reply, error) {
		file := quoted(path)
		// Quotes that the user put around {} go with it, since the path brings its own.
		placeholders := strings.NewReplacer(
			`"{}"`, file,
			`'{}'`, file,
			"{}", file,
			"{k}", strconv.Itoa(k),
			"{fail}", fail.String(),
		)
		return runShell(ctx, placeholders.Replace(line))
	}, nil
}

// The bytes that are kept of a rival's standard output and standard error.
const (
	mostOutput  = 256 << 20
	mostRemarks = 4096
)

// The exit codes with which a shell says that it could not start the command.
const (
	notRunnable = 126
	notFound    = 127
)

// runShell runs a command line, and ends whatever that leaves behind.
func runShell(ctx context.Context, line string) (Reply, error) {
	output := &capped{limit: mostOutput}
	remarks := &tail{limit: mostRemarks}
	cmd := shell(ctx, line)
	cmd.Stdout = output
	cmd.Stderr = remarks
	cmd.WaitDelay = 500 * time.Millisecond // for a child in the background that holds the pipes
	if err := cmd.Start(); err != nil {
		return Reply{}, err
	}
	err := cmd.Wait()
	_ = cmd.Cancel()
	if ctx.Err() != nil {
		return Reply{}, ctx.Err()
	}
	_, exited := errors.AsType[*exec.ExitError](err)
	if err != nil && !exited && !errors.Is(err, exec.ErrWaitDelay) {
		return Reply{Code: -1, Remark: err.Error()}, nil
	}
	reply := Reply{Output: output.kept, Code: cmd.ProcessState.ExitCode(), Remark: remarks.lastLine()}
	if reply.Code == notRunnable || reply.Code == notFound {
		return reply, fmt.Errorf("%w: the shell cannot run the command: %s", model.ErrInvalid, reply.Remark)
	}
	return reply, nil
}

// capped refuses what goes beyond its limit.
type capped struct {
	kept  []byte
	limit int
}

func (c *capped) Write(p []byte) (int, error) {
	if len(c.kept)+len(p) > c.limit {
		return 0, fmt.Errorf("it printed more than %d bytes", c.limit)
	}
	c.kept = append(c.kept, p...)
	return len(p), nil
}

// tail keeps the end of what it is given.
type tail capped

func (t *tail) Write(p []byte) (int, error) {
	t.kept = append(t.kept, p...)
	t.kept = t.kept[max(0, len(t.kept)-t.limit):]
	return len(p), nil
}

func (t *tail) lastLine() string {
	text := bytes.TrimSpace(t.kept)
	return string(text[bytes.LastIndexByte(text, '\n')+1:])
}
