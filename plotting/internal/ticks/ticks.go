// Package ticks chooses round positions along an axis and writes numbers as
// TeX labels.
package ticks

import (
	"math"

	"gonum.org/v1/plot"
)

// Ruler is a plot.Ticker that knows how much room there is, so that its
// labels never collide.
type Ruler struct {
	// Length is the length of the axis in points.
	Length float64
	// Spacing is the least distance wanted between labelled ticks.
	Spacing float64
	// Extent returns the room that a label needs along the axis, its gap included.
	Extent func(label string) float64
	Log    bool
	// Whole keeps linear ticks on integers, if the range holds any.
	Whole bool
}

// minorSpacing is the least distance between minor ticks, in points.
const minorSpacing = 7.5

// Ticks returns the ticks in [low, high]. Minor ticks have no label.
func (r Ruler) Ticks(low, high float64) []plot.Tick {
	if !(low < high) || math.IsInf(high-low, 0) || r.Log && low <= 0 {
		return nil
	}
	if r.Log {
		return r.logarithmic(low, high)
	}
	return r.linear(low, high)
}

// Fits reports whether the labels of ticks, in ascending order, stay clear of each other.
func (r Ruler) Fits(ticks []plot.Tick, low, high float64) bool {
	position := func(v float64) float64 { return (v - low) / (high - low) }
	if r.Log {
		position = func(v float64) float64 { return (math.Log(v) - math.Log(low)) / (math.Log(high) - math.Log(low)) }
	}
	end := math.Inf(-1)
	for _, t := range ticks {
		if t.IsMinor() {
			continue
		}
		at, half := r.Length*position(t.Value), r.Extent(t.Label)/2
		if at-half < end {
			return false
		}
		end = at + half
	}
	return true
}

// Step is a round number: 1, 2 or 5 times a power of ten.
type Step struct{ digit, exponent int }

// StepAbove returns the least round number that is at least v > 0.
func StepAbove(v float64) Step {
	s := Step{1, int(math.Floor(math.Log10(max(v, 1e-305))))}
	for s.Times(1) < v*(1-1e-9) {
		s = s.Next()
	}
	return s
}

// Next returns the next larger round number.
func (s Step) Next() Step {
	switch s.digit {
	case 1:
		return Step{2, s.exponent}
	case 2:
		return Step{5, s.exponent}
	}
	return Step{1, s.exponent + 1}
}

// Times returns k steps. Dividing by the power of ten makes 3 × 0.1 exactly 0.3.
func (s Step) Times(k float64) float64 {
	if s.exponent < 0 {
		return k * float64(s.digit) / math.Pow10(-s.exponent)
	}
	return k * float64(s.digit) * math.Pow10(s.exponent)
}

// Multiples returns the multiples of s in [low, high].
func (s Step) Multiples(low, high float64) []float64 {
	const slack, most = 1e-9, 2000
	first := math.Ceil(low/s.Times(1) - slack)
	count := math.Floor(high/s.Times(1)+slack) - first + 1
	var values []float64
	for i := 0.0; i < min(count, most); i++ {
		if v := s.Times(first + i); i == 0 || v > values[len(values)-1] {
			values = append(values, v)
		}
	}
	return values
}

func (r Ruler) linear(low, high float64) []plot.Tick {
	span := high - low
	step := StepAbove(span * min(max(r.Spacing/r.Length, 0.105), 0.25))
	// Two ticks are too few to read a scale by, so try a closer step.
	if len(step.Multiples(low, high)) < 3 {
		step = StepAbove(step.Times(0.39))
	}
	if r.Whole = r.Whole && math.Ceil(low) <= high; r.Whole && step.exponent < 0 {
		step = Step{1, 0}
	}
	var ticks []plot.Tick
	for ; ; step = step.Next() {
		values := step.Multiples(low, high)
		if len(values) == 0 {
			return ticks[:min(1, len(ticks))]
		}
		ticks = ticks[:0]
		for _, v := range values {
			ticks = append(ticks, plot.Tick{Value: v, Label: stepLabel(v, step, max(-low, high))})
		}
		if r.Fits(ticks, low, high) {
			break
		}
	}
	minor := Step{5, step.exponent - 1}
	if step.digit != 1 {
		minor = Step{1, step.exponent}
	}
	if r.Log || r.Whole && minor.exponent < 0 || minor.Times(1)/span*r.Length < minorSpacing {
		return ticks
	}
	for _, v := range minor.Multiples(low, high) {
		if share := v / step.Times(1); math.Abs(share-math.Round(share)) > 0.1 {
			ticks = append(ticks, plot.Tick{Value: v})
		}
	}
	return ticks
}

func (r Ruler) logarithmic(low, high float64) []plot.Tick {
	from, to := math.Log10(low), math.Log10(high)
	first, last := int(math.Ceil(from-1e-9)), int(math.Floor(to+1e-9))
	decade := r.Length / (to - from)
	if to-from < 0.8 {
		return r.linear(low, high)
	}
	if last-first < 1 || to-from < 1.7 {
		if ticks := subdivided(low, high, true); r.Fits(ticks, low, high) {
			return ticks
		}
	}
	var ticks []plot.Tick
	for _, stride := range []int{1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 1000} {
		if float64(stride)*decade < min(0.7*r.Spacing, r.Length/3) {
			continue
		}
		ticks = ticks[:0]
		for e := first; e <= last; e++ {
			switch {
			case e%stride == 0:
				ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: Power(e)})
			case decade >= 3:
				ticks = append(ticks, plot.Tick{Value: math.Pow10(e)})
			}
		}
		if !r.Fits(ticks, low, high) {
			continue
		}
		// The ticks at 9 and 10 are a twentieth of a decade apart.
		if stride == 1 && decade >= 24 {
			return subdivided(low, high, false)
		}
		break
	}
	return ticks
}

// subdivided returns ticks at 1, 2, ..., 9 times each power of ten, labelled
// at the powers, or at 1, 2 and 5 if dense.
func subdivided(low, high float64, dense bool) []plot.Tick {
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(low))); e <= int(math.Ceil(math.Log10(high))); e++ {
		for digit := 1; digit <= 9; digit++ {
			t := plot.Tick{Value: Step{1, e}.Times(float64(digit))}
			switch {
			case !(t.Value >= low*(1-1e-9) && t.Value <= high*(1+1e-9)):
				continue
			case dense && (digit <= 2 || digit == 5):
				t.Label = Number(t.Value, 1)
			case digit == 1:
				t.Label = Power(e)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}
