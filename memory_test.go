//go:build linux

package rmaopt_test

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
)

// residentMegabytes counts C's memory too.
func residentMegabytes(b *testing.B) float64 {
	debug.FreeOSMemory()
	statm, err := os.ReadFile("/proc/self/statm")
	var size, resident int
	if err == nil {
		_, err = fmt.Sscan(string(statm), &size, &resident)
	}
	if err != nil {
		b.Fatal(err)
	}
	return float64(resident*os.Getpagesize()) / 1e6
}

// BenchmarkTenThousandSolves reports how much the process grows from the
// 1,000th solve to the 10,000th, with four at a time on both back ends. The
// allocators take one pass to settle, so run it with -benchtime 4x.
func BenchmarkTenThousandSolves(b *testing.B) {
	needHiGHS(b)
	backends := availableBackends(b)
	instances := []*model.Instance{
		generated(b, "staff", 60, 1), generated(b, "short", 40, 1), generated(b, "staff", 6, 1),
	}
	solve := func(count int) {
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				for i := range count / 4 {
					method := []rmaopt.Method{rmaopt.Auto, rmaopt.Auto, rmaopt.Flow}[i%3]
					options := rmaopt.Options{Solver: backends[i%len(backends)], Method: method}
					if _, err := rmaopt.Solve(b.Context(), instances[i%3], options); err != nil {
						b.Error(err)
					}
				}
			})
		}
		group.Wait()
	}
	for b.Loop() {
		solve(1000)
		before := residentMegabytes(b)
		solve(9000)
		b.ReportMetric(before, "MB-before")
		b.ReportMetric(residentMegabytes(b)-before, "MB-growth")
	}
}
