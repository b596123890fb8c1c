package kernel

import "golang.org/x/sys/cpu"

func nativeWidth() width {
	switch {
	// VBMI2 is not used. It marks the processors that keep their clock speed under AVX-512.
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2:
		return avx512
	case cpu.X86.HasAVX2:
		return avx2
	}
	return single
}

//go:noescape
func jump(code uintptr, streams [][]float64, scalars []float64, count int)
