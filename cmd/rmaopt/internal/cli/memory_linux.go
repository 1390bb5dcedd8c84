package cli

import (
	"runtime"
	"syscall"
)

// adviseHugePages marks a stretch of the heap and frees it untouched, for later
// allocations to reuse.
func adviseHugePages(bytes int) {
	// A kernel that declines only leaves things as they were.
	_ = syscall.Madvise(make([]byte, bytes), syscall.MADV_HUGEPAGE)
	runtime.GC()
}
