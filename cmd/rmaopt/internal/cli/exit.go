package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"unicode"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/verify"
)

// The exit codes, from best to worst.
const (
	exitAnswer = iota
	exitNo
	exitUsage
	exitOther
)

// exitStatus ends a command that has said all there is to say.
type exitStatus int

func (s exitStatus) Error() string { return "exit status " + strconv.Itoa(int(s)) }

// errNo goes with an answer that is a clear no.
var errNo error = exitStatus(exitNo)

// noUnless returns nil for a yes, and errNo for a no.
func noUnless(yes bool) error {
	if yes {
		return nil
	}
	return errNo
}

// usageError blames the command line. It wraps [model.ErrInvalid].
type usageError string

func (e usageError) Error() string { return string(e) }

func (usageError) Unwrap() error { return model.ErrInvalid }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// exitCode returns the exit code that an error, or nil, stands for.
func exitCode(err error) int {
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return exitAnswer
	case errors.Is(err, verify.ErrRejected), errors.Is(err, model.ErrInfeasible):
		return exitNo
	case errors.Is(err, model.ErrInvalid),
		errors.Is(err, model.ErrNotApplicable),
		errors.Is(err, solver.ErrUnavailable):
		return exitUsage
	}
	return exitOther
}

// needsMessage says whether an error has yet to be told to the user.
func needsMessage(err error) bool {
	_, told := errors.AsType[exitStatus](err)
	return err != nil && !told
}

// complain prints an error that needs it, and returns its exit code.
func complain(err error) int {
	if needsMessage(err) {
		say("%v", inPlainWords(err))
	}
	return exitCode(err)
}

// inPlainWords replaces the wording of package context.
func inPlainWords(err error) error {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return errors.New("the time limit came before there was an answer; raise --time-limit")
	case errors.Is(err, context.Canceled):
		return errors.New("interrupted before there was an answer")
	}
	return errors.New(strings.TrimPrefix(err.Error(), model.ErrInvalid.Error()+": "))
}

// say writes one line to standard error.
func say(format string, args ...any) {
	_, _ = fmt.Fprintln(os.Stderr, "rmaopt: "+printable(fmt.Sprintf(format, args...)))
}

func warn(warnings []string) {
	for _, warning := range warnings {
		say("warning: %s", warning)
	}
}

// printable escapes what a terminal would obey rather than show.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// guarded turns a panic into an error.
func guarded(work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if os.Getenv("GOTRACEBACK") != "" {
			debug.PrintStack()
		}
		err = fmt.Errorf("internal error: %v; please report it, "+
			"with the trace that GOTRACEBACK=1 prints", cause)
	}()
	return work()
}
