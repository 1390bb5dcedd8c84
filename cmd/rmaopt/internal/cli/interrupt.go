package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// started is as close to the start of the process as Go code gets.
var started = time.Now()

// untilInterrupt returns a context that the first Ctrl-C or SIGTERM ends. A second one
// ends the process.
func untilInterrupt() context.Context {
	// Tools such as timeout signal the process and then its group, which is one request.
	const echo = 50 * time.Millisecond
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for range signals {
			if time.Since(first) > echo {
				os.Exit(exitOther)
			}
		}
	}()
	return ctx
}

// abandonable returns soon after the context ends, even if the work is blocked
// on a terminal or a pipe. The work gets a grace period to finish in, so that a
// small file has an answer under any time limit.
func abandonable[T any](ctx context.Context, work func(context.Context) (T, error)) (T, error) {
	const gracePeriod = 250 * time.Millisecond
	graceCtx, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	var value, none T
	done := make(chan error, 1)
	go func() {
		done <- guarded(func() (err error) {
			value, err = work(graceCtx)
			return err
		})
	}()
	unregister := context.AfterFunc(ctx, func() { time.AfterFunc(gracePeriod, stop) })
	defer unregister()
	select {
	case err := <-done:
		if err == nil || graceCtx.Err() == nil {
			return value, err
		}
	case <-graceCtx.Done():
	}
	return none, ctx.Err()
}
