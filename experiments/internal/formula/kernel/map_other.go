//go:build !unix && !windows

package kernel

import "errors"

// mapCode fails, which selects the portable path.
func mapCode([]byte) (address uintptr, unmap func(), err error) {
	return 0, nil, errors.ErrUnsupported
}
