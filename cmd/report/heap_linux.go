package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// prepareHeap marks the start of the heap for huge pages. A short build touches little else, and in a virtual machine
// faulting it in by small pages takes a fifth of the time.
func prepareHeap() {
	block := make([]byte, 256<<20) // untouched, so it costs no memory
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE)
	runtime.GC() // hands the block's addresses to later allocations
}
