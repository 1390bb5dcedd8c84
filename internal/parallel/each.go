// Package parallel shares work among goroutines in ways that leave results
// unchanged. A panic in one of them is raised again in the caller.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// group is a set of goroutines. It keeps the first panic among them, for wait to raise.
type group struct {
	running sync.WaitGroup
	failure atomic.Pointer[string]
}

func (g *group) start(task func()) {
	g.running.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				g.failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		task()
	})
}

func (g *group) wait() {
	g.running.Wait()
	if cause := g.failure.Swap(nil); cause != nil {
		panic(*cause)
	}
}

// Each calls task with 0 to count-1, at the same time if together is set, and waits for all.
func Each(together bool, count int, task func(i int)) {
	var g group
	defer g.wait()
	for i := range count {
		if together && i < count-1 {
			g.start(func() { task(i) })
		} else {
			task(i)
		}
	}
}
