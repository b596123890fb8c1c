package ticks

import (
	"math"
	"strconv"
	"strings"
)

// Power returns the label of a power of ten.
func Power(exponent int) string { return "$10^{" + strconv.Itoa(exponent) + "}$" }

// Number returns the label of v rounded to the given significant digits,
// without trailing zeros; very large and very small numbers read m × 10ⁿ.
func Number(v float64, digits int) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "NaN"
	case math.IsInf(v, 1):
		return `$\infty$`
	case math.IsInf(v, -1):
		return `$-\infty$`
	case v == 0:
		return "$0$"
	case size >= 1e5 && (size >= 1e12 || digits < 7 || rounded(v, 2) == v) || size < 1e-3:
		return Scientific(v, digits, true)
	}
	return "$" + strconv.FormatFloat(rounded(v, digits), 'f', -1, 64) + "$"
}

// rounded returns v with the given number of significant digits.
func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return v
}

// Scientific returns v as m × 10ⁿ. With trim, trailing zeros and a factor 1 are left out.
func Scientific(v float64, digits int, trim bool) string {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	if trim && strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if exponent == 0 {
		return "$" + mantissa + "$"
	}
	factor := mantissa + `{\times}`
	if trim && strings.TrimPrefix(mantissa, "-") == "1" {
		factor = strings.TrimSuffix(mantissa, "1")
	}
	return "$" + factor + Power(exponent)[1:]
}

// stepLabel writes a multiple of step so that all labels of an axis, whose
// values reach size, have one form and one number of decimals.
func stepLabel(v float64, step Step, size float64) string {
	plain := size < 1e6 && size >= 1e-3
	switch {
	case v == 0 && (!plain || step.exponent >= 0):
		return "$0$"
	case v == 0:
		v = 0 // not −0
	case !plain:
		return Scientific(v, max(1, int(math.Floor(math.Log10(math.Abs(v))+1e-9))-step.exponent+1), true)
	}
	return "$" + strconv.FormatFloat(v, 'f', max(0, -step.exponent), 64) + "$"
}
