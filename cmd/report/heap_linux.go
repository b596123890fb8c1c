package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// ballast is never touched. It only puts off the next collection until a small report is done.
var ballast []byte //nolint:unused // see above

// prepareHeap marks the start of the heap for huge pages. A short build touches little else, and in a virtual machine
// faulting it in by small pages takes a fifth of the time.
func prepareHeap() {
	ballast = make([]byte, 40<<20)
	block := make([]byte, 256<<20) // untouched, so it costs no memory
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE)
	runtime.GC() // hands the block's addresses to later allocations
}
