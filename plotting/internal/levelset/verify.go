package levelset

import (
	"fmt"
	"math"
	"slices"

	"optreport/internal/geom"
)

// Verify reports a vertex of the sets' lines near which f does not pass its
// level. Near is a ten-thousandth of the square, so a jump passes too.
func Verify(f func(x, y float64) float64, sets []Set) error {
	const near = 1e-4
	for _, set := range sets {
		for _, p := range slices.Concat(set.Lines...) {
			// A spike may be seen at a node alone.
			probes := []geom.Point{p, node{int(math.Round(p.X * fine)), int(math.Round(p.Y * fine))}.point()}
			if probes[1].Distance(p) > near {
				probes = probes[:1]
			}
			for _, d := range []float64{near, -near, near / 8, -near / 8} {
				probes = append(probes, geom.Pt(p.X+d, p.Y), geom.Pt(p.X, p.Y+d))
			}
			below, above := false, false
			for _, q := range probes {
				v := f(q.X, q.Y)
				below, above = below || v <= set.Level, above || !(v < set.Level)
			}
			if !below || !above {
				return fmt.Errorf("a vertex of the contour at %g lies where f is %g", set.Level, f(p.X, p.Y))
			}
		}
	}
	return nil
}
