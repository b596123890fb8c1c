package solver

import (
	"math"
	"slices"
)

// measureOrder fits eₖ₊₁ = C·eₖᵖ to the tail of the errors above the floor. It returns p, and the geometric mean of
// eₖ₊₁/eₖ there; both are NaN if the errors do not show convergence.
//
// The usual estimate from the last three errors swings wildly when a method zigzags. A least-squares line through the
// points (log eₖ, log eₖ₊₁) agrees with it on three errors, and is steady on many.
func measureOrder(errors []float64, floor float64) (order, rate float64) {
	none := math.NaN()
	logs := tail(usableLogs(errors, floor))
	steps := len(logs) - 1
	if steps < 2 || !keepsFalling(logs) {
		return none, none
	}
	order = slopeOf(logs[:steps], logs[1:])
	if !(order > 0) {
		return none, none
	}
	return order, math.Exp((logs[steps] - logs[0]) / float64(steps))
}

// usableLogs returns the logarithms of the errors up to the last that is above the floor. An error below it that comes
// earlier is luck, as when a midpoint meets the minimizer, and is left out.
func usableLogs(errors []float64, floor float64) []float64 {
	var logs []float64
	for _, e := range errors {
		if e > floor && finite(e) {
			logs = append(logs, math.Log(e))
		}
	}
	return logs
}

// tail returns the asymptotic part of a run: at most its second half, and of that what covers the last nine tenths of
// the fall, which for a fast method is a few steps. It keeps three errors if there are so many.
func tail(logs []float64) []float64 {
	last := len(logs) - 1
	if last < 2 {
		return logs
	}
	level := logs[last] + 0.9*(slices.Max(logs)-logs[last])
	first := last - 2
	for first > last/2 && logs[first-1] <= level {
		first--
	}
	return logs[first:]
}

// keepsFalling tells errors that converge from errors that have levelled off.
func keepsFalling(logs []float64) bool {
	const leastFall, leastShare = 1e-3, 0.1
	half := len(logs) / 2
	fall := logs[0] - logs[len(logs)-1]
	return fall > leastFall && logs[half]-logs[len(logs)-1] > leastShare*fall
}

// slopeOf returns the slope of the least-squares line through the points (x[i], y[i]).
func slopeOf(x, y []float64) float64 {
	var meanX, meanY, xx, xy float64
	for i := range x {
		meanX += x[i] / float64(len(x))
		meanY += y[i] / float64(len(x))
	}
	for i := range x {
		xx += float64((x[i] - meanX) * (x[i] - meanX))
		xy += float64((x[i] - meanX) * (y[i] - meanY))
	}
	return xy / xx
}
