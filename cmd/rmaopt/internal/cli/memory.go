package cli

import (
	"os"
	"runtime/debug"
	"sync"
)

const (
	// largeFile is the size from which a graph no longer fits in the processor's caches.
	largeFile = 16 << 20
	// heapPerByte is about the memory that solving takes for each byte of input.
	heapPerByte = 8
	// largestHint limits the bytes for which huge pages are asked.
	largestHint = 1 << 30
)

var heapPrepared sync.Once

// The garbage collector's percentages, as for GOGC: a small heap may trade memory for time.
const (
	relaxedCollector = 200
	thriftyCollector = 60
)

// setCollector sets the garbage collector's percentage, unless the user has set GOGC.
func setCollector(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// prepareHeap asks for huge pages before a large file is read. Searches in a
// large graph jump all over the memory, and spend much of their time on page tables.
func prepareHeap(fileSize int64) {
	if fileSize >= largeFile {
		heapPrepared.Do(func() {
			setCollector(thriftyCollector)
			adviseHugePages(int(min(heapPerByte*fileSize, largestHint)))
		})
	}
}
