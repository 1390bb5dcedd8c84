package parallel

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestAPanicReachesTheCaller(t *testing.T) {
	for name, run := range map[string]func(fail func()){
		"Each": func(fail func()) {
			Each(true, 2, func(i int) {
				if i == 0 {
					fail()
				}
			})
		},
		"TakeTurns": func(fail func()) { TakeTurns(1, 2, func(int, func()) { fail() }) },
		"Pull": func(fail func()) {
			next, _ := Pull(true, func(func(int) bool) { fail() })
			next()
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause := recover(); !strings.Contains(fmt.Sprint(cause), "on purpose") {
					t.Errorf("recovered %v", cause)
				}
			}()
			run(func() { panic("on purpose") })
		})
	}
}

func TestTakeTurnsKeepsToItsThreads(t *testing.T) {
	var running, ended atomic.Int32
	TakeTurns(2, 50, func(_ int, pause func()) {
		pause()
		if running.Add(1) > 2 {
			t.Error("more than two tasks ran at once")
		}
		running.Add(-1)
		ended.Add(1)
	})
	if ended.Load() != 50 {
		t.Errorf("%d tasks ended", ended.Load())
	}
}

func TestPullHandsOverWhatWasNotRead(t *testing.T) {
	next, stop := Pull(true, slices.Values([]int{1, 2, 3}))
	first, _ := next()
	unread := stop()
	if first != 1 || !slices.Equal(unread, []int{2, 3}) {
		t.Error("the values are not 1, and then 2 and 3")
	}
}
