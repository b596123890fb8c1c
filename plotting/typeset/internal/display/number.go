package display

import (
	"math"
	"strconv"
)

// AppendNumber appends v, rounded to at most the given number of decimals (up
// to 6), in its shortest form: 0.50 is ".5".
func AppendNumber(dst []byte, v float64, decimals int) []byte {
	unit := [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}[decimals]
	n := int64(math.Round(v * float64(unit)))
	if n < 0 {
		dst, n = append(dst, '-'), -n
	}
	whole, fraction := n/unit, n%unit
	if whole != 0 || fraction == 0 {
		dst = strconv.AppendInt(dst, whole, 10)
	}
	if fraction != 0 {
		dst = append(dst, '.')
	}
	for ; fraction > 0; fraction %= unit {
		unit /= 10
		dst = append(dst, byte('0'+fraction/unit))
	}
	return dst
}
