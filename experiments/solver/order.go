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
	all := usableLogs(errors, floor)
	logs := tail(all)
	steps := len(logs) - 1
	if steps < 2 || !keepsFalling(logs) || terminates(errors, all, floor) {
		return none, none
	}
	order = slopeOf(logs[:steps], logs[1:])
	if steps <= shortTail && alternates(all) {
		order = strideOrder(all, 2)
	}
	if !(order >= lowestOrder && order <= highestOrder) {
		return none, none
	}
	return order, math.Exp((logs[steps] - logs[0]) / float64(steps))
}

// A fit outside these bounds describes no convergence: the errors are noise, or one lucky step follows a standstill.
const lowestOrder, highestOrder = 0.5, 5

// shortTail is the most steps in the tail of a fast method, which are too few for a fit to average out a zigzag.
const shortTail = 8

// strideOrder is the usual estimate from the last error and those one and two strides before it.
func strideOrder(logs []float64, stride int) float64 {
	last := len(logs) - 1
	ratio := (logs[last] - logs[last-stride]) / (logs[last-stride] - logs[last-2*stride])
	return math.Pow(ratio, 1/float64(stride))
}

// alternates tells whether steps in pairs give a steadier estimate than single steps. In a curved valley, Newton's
// method takes turns at returning to the floor and moving along it, and only a pair of steps shows its order.
func alternates(logs []float64) bool {
	if len(logs) < 6 {
		return false
	}
	swing := func(stride int) float64 {
		return math.Abs(math.Log(strideOrder(logs, stride) / strideOrder(logs[:len(logs)-1], stride)))
	}
	return swing(1) > 0.5 && swing(2) < swing(1)/2
}

// usableLogs returns the logarithms of the errors above the floor.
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

// terminates tells whether the run ends in one leap to the floor that dwarfs all its progress before, as conjugate
// gradients do on a quadratic. The errors before such a leap show no order. logs are those above the floor.
func terminates(errors, logs []float64, floor float64) bool {
	last := logs[len(logs)-1]
	return errors[len(errors)-1] <= floor && last-math.Log(floor) > highestOrder*(slices.Max(logs)-last)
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
