package levelset

import (
	"math"
	"slices"
	"testing"

	"optreport/internal/geom"
)

// centred returns f on [−size, size]², as a function on the unit square.
func centred(size float64, f func(x, y float64) float64) func(u, v float64) float64 {
	return func(u, v float64) float64 { return f(size*(2*u-1), size*(2*v-1)) }
}

func rosenbrock(x, y float64) float64 { return 100*(y-x*x)*(y-x*x) + (1-x)*(1-x) }

func area(set Set) float64 {
	total := 0.0
	for _, loop := range set.Loops {
		for i, p := range loop {
			q := loop[(i+1)%len(loop)]
			total += (p.X*q.Y - q.X*p.Y) / 2
		}
	}
	return total
}

func TestAreas(t *testing.T) {
	for _, c := range []struct {
		name         string
		f            func(u, v float64) float64
		level, area  float64
		loops, lines int
	}{
		{"disc", centred(1, math.Hypot), 0.5, math.Pi / 16, 1, 1},
		{"ring", centred(1, func(x, y float64) float64 { return math.Abs(math.Hypot(x, y) - 0.5) }), 0.1, math.Pi * 0.05, 2, 2},
		{"half", func(u, _ float64) float64 { return u }, 0.3, 0.3, 1, 1},
		{"domain", centred(1, func(x, y float64) float64 { return math.Sqrt(0.25 - x*x - y*y) }), math.Inf(1), math.Pi / 16, 1, 0},
		// A shear of an ellipse, far thinner than the coarse grid.
		{"valley floor", centred(2, rosenbrock), 0.01, math.Pi * 0.001 / 16, 1, 1},
	} {
		set := Sample(c.f).Trace([]float64{c.level}, 1e-5)[0]
		if got := area(set); math.Abs(got-c.area) > 0.02*c.area || len(set.Loops) != c.loops || len(set.Lines) != c.lines {
			t.Errorf("%s: area %g in %d loops with %d lines, want %g, %d, %d", c.name, got, len(set.Loops), len(set.Lines), c.area, c.loops, c.lines)
		}
	}
}

func TestVerticesLieOnTheirLevel(t *testing.T) {
	f := centred(2, rosenbrock)
	field := Sample(f)
	vertices := 0
	for _, set := range field.Trace(field.Levels(9), 2e-4) {
		for _, p := range slices.Concat(set.Lines...) {
			if vertices++; math.Abs(f(p.X, p.Y)-set.Level) > 1e-4*set.Level {
				t.Fatalf("f = %g on the level %g", f(p.X, p.Y), set.Level)
			}
		}
	}
	if vertices < 200 || vertices > 2500 {
		t.Errorf("%d vertices, want a few hundred to 2500", vertices)
	}
}

func TestLevels(t *testing.T) {
	for _, c := range []struct {
		name string
		f    func(u, v float64) float64
		want []float64
	}{
		{"valley", centred(2, rosenbrock), []float64{0.3, 1, 3, 10, 30, 100, 300, 1000}},
		{"saddle", centred(2, func(x, y float64) float64 { return x*x - y*y }), []float64{-3, -2, -1, 0, 1, 2, 3}},
		{"sunken bowl", centred(2, func(x, y float64) float64 { return x*x + y*y - 5 }), []float64{-4.97, -4.95, -4.85, -4.7, -4.5, -4, -3, 0}},
		{"constant", func(_, _ float64) float64 { return 7 }, nil},
		{"undefined", func(_, _ float64) float64 { return math.NaN() }, nil},
	} {
		if got := Sample(c.f).Levels(8); !slices.Equal(got, c.want) {
			t.Errorf("%s: levels %v, want %v", c.name, got, c.want)
		}
	}
}

func TestNoiseCostsABoundedEffort(t *testing.T) {
	calls := 0
	field := Sample(func(u, v float64) float64 {
		calls++
		_, noise := math.Modf(math.Abs(math.Sin(12989.8*u+78233*v)) * 43758.5453)
		return noise
	})
	set := field.Trace([]float64{0.5}, 2e-4)[0]
	if calls > 1_000_000 || len(set.Loops) == 0 {
		t.Errorf("%d calls gave %d loops", calls, len(set.Loops))
	}
	if !geom.RectAt(0, 0, 1, 1).Contains(slices.Concat(set.Loops...)...) {
		t.Error("a loop leaves the square")
	}
}
