package intern

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks for large pages under a large table, whose random
// look-ups otherwise miss the translation cache as well as the data cache.
func adviseHugePages(slots []slot) {
	const hugePageBytes, advice = 2 << 20, 14 // MADV_HUGEPAGE
	if size := len(slots) * int(unsafe.Sizeof(slot{})); size >= 2*hugePageBytes {
		memory := unsafe.Slice((*byte)(unsafe.Pointer(&slots[0])), size)
		_ = syscall.Madvise(memory, advice) // only a hint
	}
}
