package kernel

import (
	"runtime"
	"sync"
)

// executable is machine code in memory that is never writable and executable at once.
type executable struct {
	address uintptr
	free    func()
}

func newExecutable(code []byte) (*executable, error) {
	address, unmap, err := mapCode(code)
	if err != nil {
		return nil, err
	}
	x := &executable{address: address, free: sync.OnceFunc(unmap)}
	runtime.AddCleanup(x, func(free func()) { free() }, x.free)
	return x, nil
}

func (x *executable) call(entry int, streams [][]float64, scalars []float64, count int) {
	jump(x.address+uintptr(entry), streams, scalars, count)
	runtime.KeepAlive(x)
}
