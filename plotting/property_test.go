package plotting

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// chaos makes figures of awkward data.
type chaos struct{ *rand.Rand }

func pick[T any](c chaos, choices ...T) T { return choices[c.IntN(len(choices))] }

func (c chaos) odd() float64 {
	return pick(c, 0, 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, 1e-300, 1e200, 1e15)
}

func (c chaos) values(n int) []float64 {
	constant, size, rate := c.odd(), math.Pow(10, pick(c, 0, 0, 0, -9.0, 7, 150, -200)), pick(c, 0.5, 0.99, -0.9, 30)
	return sequence(n, pick(c,
		func(float64) float64 { return constant },
		func(float64) float64 { return c.odd() },
		func(k float64) float64 { return k },
		func(float64) float64 { return size * c.NormFloat64() },
		func(k float64) float64 { return size * math.Pow(rate, k) },
		func(k float64) float64 { return size * (1 + k*1e-11) },
		func(float64) float64 { return pick(c, c.Float64(), c.Float64(), c.Float64(), c.odd()) },
	))
}

func (c chaos) count() int { return pick(c, 0, 1, 2, 3, 7, 30, 200) }

func (c chaos) text() string {
	return pick(c, "", "$k$", "error", `$\|\nabla f(x_k)\|_2$`, "a rather long label that has to wrap, with $x_0 = (1, 2)$")
}

func (c chaos) axis() Axis {
	a := Axis{Label: c.text(), Scale: Scale(c.IntN(3)), Whole: c.IntN(5) == 0}
	if c.IntN(4) == 0 {
		limits := pick(c, [2]float64{0.5, 2}, [2]float64{math.NaN(), 3}, [2]float64{1e-3, math.NaN()}, [2]float64{1e-200, 1e200})
		a.Min, a.Max = limits[0], limits[1]
	}
	return a
}

func (c chaos) function() *Function {
	constant := c.odd()
	return &Function{pick(c, rosenbrock, camel, barrier,
		func(_, _ float64) float64 { return constant },
		func(x, y float64) float64 { return 1 / (x - y) },
		func(x, y float64) float64 { return math.Exp(300 * x * y) },
		func(x, y float64) float64 { return math.Floor(math.Atan(x) * 3) },
		func(x, y float64) float64 { return 1e9 + math.Abs(x) + math.Abs(y) },
	)}
}

func (c chaos) paths() (paths []Path) {
	for range c.IntN(3) {
		n := c.count()
		paths = append(paths, Path{Label: c.text(), Style: c.IntN(30) - 5, X: c.values(n), Y: c.values(n), Diverged: c.IntN(4) == 0})
	}
	return paths
}

func (c chaos) plot(kind int) Plot {
	stars := pick(c, nil, []Point{{1, 1}}, []Point{{c.odd(), c.odd()}})
	switch kind {
	case 0:
		return Contour{F: c.function(), Paths: c.paths(), Minimizers: stars, Stretch: c.IntN(4) == 0,
			Feasible: pick[Region](c, nil, Disc{0, 0, c.odd()}, Box{c.odd(), 2, -1, math.Inf(1)}),
			Zoom:     pick(c, nil, nil, &Box{}, &Box{0.1, 0.2, -5, 5}), Levels: pick(c, nil, nil, c.values(3))}
	case 1:
		return Surface{F: c.function(), Z: c.axis(), Paths: c.paths(), Minimizers: stars, Azimuth: pick(c, 0, 90, 400*c.Float64()), Elevation: pick(c, 0, 90, 30.0)}
	case 2:
		f := c.function()
		curve := Curve{F: func(x float64) float64 { return f.At(x, 0.3) }, Tangents: c.IntN(2) == 0, Steps: c.count(), Minimizers: c.values(c.IntN(2))}
		for _, p := range c.paths() {
			s := Search{Label: p.Label, Style: p.Style, Iterates: p.X}
			for k := 0; p.Diverged && k < len(p.X); k++ {
				s.Intervals = append(s.Intervals, Interval{p.X[k], p.Y[k]})
			}
			curve.Searches = append(curve.Searches, s)
		}
		return curve
	case 3:
		var bars Bars
		for _, p := range c.paths() {
			bars.Series = append(bars.Series, BarSeries{Label: p.Label, Style: p.Style, Values: p.Y, Hollow: []bool{true}})
		}
		return bars
	case 4:
		heat := HeatMap{Color: c.axis(), Flagged: [][]bool{{true}}}
		for range c.IntN(6) {
			heat.Values = append(heat.Values, c.values(c.IntN(6)))
		}
		return heat
	}
	lines := Lines{Steps: c.IntN(5) == 0, Slopes: pick(c, nil, nil, []Slope{{Value: 0.5}, {Value: 2}})}
	for _, p := range c.paths() {
		lines.Series = append(lines.Series, Series{Label: p.Label, Style: p.Style, X: pick(c, nil, p.X), Y: p.Y, Diverged: p.Diverged,
			Hollow: []bool{false, true}, Low: pick(c, nil, c.values(len(p.Y))), High: pick(c, nil, c.values(len(p.Y)))})
	}
	return lines
}

func TestAwkwardDataDrawsCleanly(t *testing.T) {
	for kind, c := range []struct {
		name   string
		rounds uint64
	}{{"contour", 50}, {"surface", 20}, {"curve", 150}, {"bars", 150}, {"heatmap", 150}, {"lines", 300}} {
		for seed := range c.rounds * *effort {
			t.Run(fmt.Sprint(c.name, seed), func(t *testing.T) {
				random := chaos{rand.New(rand.NewPCG(seed, uint64(kind)))}
				f := Figure{Width: pick(random, 440, 440, 330.0), Height: pick(random, 0, 0, 300.0), Legend: Legend(random.IntN(3))}
				for range pick(random, 1, 1, 2) {
					f.Panels = append(f.Panels, Panel{Title: random.text(), X: random.axis(), Y: random.axis(), Plot: random.plot(kind)})
				}
				if err := f.WriteCSV(io.Discard); err != nil {
					t.Error(err)
				}
				r, err := f.Draw(Theme{})
				if err != nil && strings.Contains(err.Error(), "too small") && len(f.Panels) > 1 {
					return
				}
				if err == nil {
					err = r.Check()
				}
				if err != nil {
					t.Errorf("%.200q", err)
				}
			})
		}
	}
}
