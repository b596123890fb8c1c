package kernel

import "golang.org/x/sys/cpu"

func nativeSupported() bool { return cpu.X86.HasAVX2 }

//go:noescape
func jump(code uintptr, streams [][]float64, scalars []float64, count int)
