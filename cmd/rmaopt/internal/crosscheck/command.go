package crosscheck

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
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

// Task is what a rival is asked to solve.
type Task struct {
	// Path names the instance's file, whose extension tells its form.
	Path string
	// K is the size to keep, summed over the instance's Scenarios.
	K, Scenarios int
	Fail         model.Failure
	Losses       model.Losses
	Budget       model.Budget
}

// Rival solves a task. An error means that it could not be run, or that the context
// ended; any other fault belongs in the reply.
type Rival func(context.Context, Task) (Reply, error)

// Command returns the rival that gives a line to the shell, with the quoted path for {}, and
// the requirement for {k}, {fail}, {losses} and {budget}. Nothing that it starts outlives its run.
func Command(line string) (Rival, error) {
	if !strings.Contains(line, "{}") {
		return nil, fmt.Errorf("%w: the command needs {} where the instance's file goes, "+
			"as in './solver {}'", model.ErrInvalid)
	}
	return func(ctx context.Context, task Task) (Reply, error) {
		if err := checkPlaceholders(line, task); err != nil {
			return Reply{}, err
		}
		file := quoted(task.Path)
		// Quotes that the user put around {} go with it, since the path brings its own.
		placeholders := strings.NewReplacer(
			`"{}"`, file,
			`'{}'`, file,
			"{}", file,
			"{k}", strconv.Itoa(task.K),
			"{fail}", task.Fail.String(),
			"{losses}", strconv.Itoa(task.Losses.Count()),
			"{budget}", budgetArgument(task.Budget.Most),
		)
		return runShell(ctx, placeholders.Replace(line))
	}, nil
}

// budgetArgument writes a budget so that it reads one way: 1.125 could be a thousand and more.
func budgetArgument(most float64) string {
	if math.IsInf(most, 1) {
		return "inf"
	}
	text := strconv.FormatFloat(most, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 {
		return text + "0"
	}
	return text
}

// checkPlaceholders refuses a line that would pose another problem than the task.
func checkPlaceholders(line string, task Task) error {
	switch {
	case task.Losses.Count() != 1 && !strings.Contains(line, "{losses}"):
		return fmt.Errorf("%w: the command would not learn that %d are lost at once; put {losses} in it, "+
			"as in './solver {} --losses {losses}'", model.ErrInvalid, task.Losses.Count())
	case task.Budget.Given != strings.Contains(line, "{budget}"):
		return fmt.Errorf("%w: --budget and {budget} in the command go together, "+
			"as in './solver {} --budget {budget}'", model.ErrInvalid)
	case task.Scenarios > 1 && strings.Contains(line, "{k}"):
		return fmt.Errorf("%w: each of the %d scenarios must be staffed in full, so there is no one k; "+
			"take {k} out of the command", model.ErrInvalid, task.Scenarios)
	default:
		return nil
	}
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
