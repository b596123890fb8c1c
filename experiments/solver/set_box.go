package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"optreport/experiments/internal/numerics/vec"
)

// Box is the set of points with Lower[i] ≤ x[i] ≤ Upper[i]. Each side has n numbers, or one for every coordinate.
// They may be infinite.
type Box struct{ Lower, Upper []float64 }

func (b Box) check(n int) error {
	err := cmp.Or(checkPoint("bounds", "the lower bound", b.Lower, n), checkPoint("bounds", "the upper bound", b.Upper, n))
	if err != nil {
		return err
	}
	for i := range max(len(b.Lower), len(b.Upper)) {
		lower, upper := b.Lower[min(i, len(b.Lower)-1)], b.Upper[min(i, len(b.Upper)-1)]
		if !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return &Error{
				Key: "bounds", Message: fmt.Sprintf("no x%d lies between the bounds %g and %g", i+1, lower, upper),
				Hint: "write the lower bound first",
			}
		}
	}
	return nil
}

func (b Box) region(team *vec.Team) region {
	nearZero := func(v float64) bool { return v != 0 && math.Abs(v) < negligibleCoordinate }
	return &box{
		team: team, lower: vec.Compact(b.Lower), upper: vec.Compact(b.Upper),
		nearZero: slices.ContainsFunc(b.Lower, nearZero) || slices.ContainsFunc(b.Upper, nearZero),
	}
}

type box struct {
	team         *vec.Team
	lower, upper vec.Values
	nearZero     bool
}

func (b *box) project(x []float64) { b.team.Clamp(x, x, b.lower, b.upper) }

func (b *box) endsNearZero() bool { return b.nearZero }

func (b *box) direction(d, x, g []float64, gamma float64) (slope, stationarity, gradSquared float64) {
	slope, squared, gradSquared := b.team.BoxDirection(d, x, g, gamma, b.lower, b.upper)
	if vec.Accurate(squared) {
		return slope, math.Sqrt(squared), gradSquared
	}
	for i := range x {
		stationarity = math.Hypot(stationarity, min(max(-g[i], b.lower.At(i)-x[i]), b.upper.At(i)-x[i]))
	}
	return slope, stationarity, gradSquared
}

func (b *box) face(x, g []float64) face {
	var held boxFace
	for i := range x {
		// A coordinate that merely rests on its bound while −g points inward is free.
		if lower := b.lower.At(i); x[i]-g[i] <= lower {
			x[i], held = lower, append(held, i)
		} else if upper := b.upper.At(i); x[i]-g[i] >= upper {
			x[i], held = upper, append(held, i)
		}
	}
	if held == nil {
		return nil
	}
	return held
}

// boxFace lists the coordinates that are held at a bound.
type boxFace []int

func (f boxFace) tangent(v, _ []float64) {
	for _, i := range f {
		v[i] = 0
	}
}

func (boxFace) bending(_, _ []float64) float64 { return 0 }
