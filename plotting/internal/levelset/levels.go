package levelset

import (
	"math"

	"optreport/internal/geom"
	"optreport/plotting/internal/ticks"
)

// Levels returns about count round values, ascending, whose curves spread
// over the square. They are roughly geometric in the height above the least
// value where the function has a basin, and evenly spaced where it has none.
func (f *Field) Levels(count int) []float64 {
	if len(f.sorted) == 0 {
		return nil
	}
	// Halved, so that differences cannot overflow.
	const limit = math.MaxFloat64 / 4
	quantile := func(share float64) float64 {
		return geom.Clamp(f.sorted[int(share*float64(len(f.sorted)-1))], -limit, limit)
	}
	lowest := f.pits[0]
	floor, low, median, top := max(-limit, lowest.value), quantile(0.004), quantile(0.5), quantile(0.99)
	// A pole would otherwise take the place of the basin.
	if low-floor > 3*(median-low) {
		floor, low = low, quantile(0.02)
	}
	if top-floor <= 1e-13*max(math.Abs(top), math.Abs(floor)) || top-floor < 1e-290 {
		return nil
	}
	onEdge := lowest.i%fine == 0 || lowest.j%fine == 0
	skew := (median - floor) / (top - floor)
	if skew > 0.5 || onEdge && skew > 0.36 {
		return evenLevels(floor, top, count)
	}
	nearest := max(low-floor, (median-floor)*1e-5, (top-floor)*1e-30)
	if math.Abs(floor) <= nearest {
		return ladderLevels(floor+nearest, top, floor, count)
	}
	return offsetLevels(floor, nearest, top-floor, count)
}

func evenLevels(low, high float64, count int) []float64 {
	step := ticks.StepAbove((high - low) / (1.5 * float64(count)))
	margin := 0.1 * step.Times(1)
	return step.Multiples(low+margin, high)
}

// ladderLevels returns the ladder (such as 1, 3, 10, 30, ...) that has nearest
// to count rungs from about low to high.
func ladderLevels(low, high, floor float64, count int) []float64 {
	low = max(low, (low-floor)/2)
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	var best []float64
	for _, ladder := range []struct {
		rungs  []float64
		stride int
	}{
		{[]float64{1, 2, 5}, 1}, {[]float64{1, 3}, 1}, {[]float64{1}, 1}, {[]float64{1, 2, 3, 5, 7}, 1},
		{[]float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 8}, 1}, {[]float64{1}, 2}, {[]float64{1}, 3}, {[]float64{1}, 5},
	} {
		var levels []float64
		for e := first; e <= last; e++ {
			for _, rung := range ladder.rungs {
				v := ticks.StepAbove(math.Pow10(e)).Times(rung)
				if e%ladder.stride == 0 && v >= 0.8*low && v > floor && v <= high {
					levels = append(levels, v)
				}
			}
		}
		if miss := func(l []float64) float64 { return math.Abs(float64(len(l) - count)) }; miss(levels) < miss(best) {
			best = levels
		}
	}
	return best
}

// offsetLevels returns round values near floor + h, for heights h in geometric
// progression from nearest to farthest.
func offsetLevels(floor, nearest, farthest float64, count int) []float64 {
	ratio := math.Pow(farthest/nearest, 1/float64(count))
	leeway := math.Pow(ratio, 0.3)
	var levels []float64
	for k := range count {
		h := nearest * math.Pow(ratio, float64(k)+0.5)
		if v := roundest(floor+h/leeway, floor+h*leeway); len(levels) == 0 || v > levels[len(levels)-1] {
			levels = append(levels, v)
		}
	}
	return levels
}

// roundest returns the number of [low, high] that takes the fewest digits.
func roundest(low, high float64) float64 {
	if !(low < high) {
		return low
	}
	for e := int(math.Ceil(math.Log10(max(-low, high)))); e > -300; e-- {
		for _, size := range []float64{1, 0.5} {
			if values := ticks.StepAbove(size*math.Pow10(e)).Multiples(low, high); len(values) > 0 {
				return values[len(values)/2]
			}
		}
	}
	return low
}
