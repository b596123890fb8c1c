package vec

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(v []float64) {
	// It is only advice: a refusal changes nothing but speed.
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&v[0])), 8*len(v)), unix.MADV_HUGEPAGE)
}
