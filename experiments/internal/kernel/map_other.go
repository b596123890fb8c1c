//go:build !unix

package kernel

import "errors"

// mapCode fails on Windows, which therefore takes the portable path.
func mapCode([]byte) (address uintptr, unmap func(), err error) {
	return 0, nil, errors.ErrUnsupported
}
