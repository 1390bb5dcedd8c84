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
	largestHint = 1 << 30
)

var heapPrepared sync.Once

// The collector's percentages: a small heap may trade memory for time.
const (
	relaxedCollector = 200
	thriftyCollector = 60
)

// setCollector leaves the user's own choice alone.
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
