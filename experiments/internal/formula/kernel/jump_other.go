//go:build !amd64

package kernel

func nativeWidth() width { return single }

// jump is never reached, as no code is emitted for this processor.
func jump(uintptr, [][]float64, []float64, int) {}
