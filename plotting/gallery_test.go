package plotting

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"optreport/plotting/typeset"
)

var (
	galleryDir = flag.String("gallery", "", "write the gallery's figures as PNG and PDF files to this folder")
	effort     = flag.Uint64("effort", 1, "multiply the number of random figures")
)

type objective = func(x, y float64) float64

func rosenbrock(x, y float64) float64 { return 100*(y-x*x)*(y-x*x) + (1-x)*(1-x) }
func quartic(x, y float64) float64 {
	return x*x*x*x + 2*x*x*x/3 + x*x/2 - 2*x*x*y + 4*y*y/3
}
func himmelblau(x, y float64) float64 {
	a, b := x*x+y-11, x+y*y-7
	return a*a + b*b
}
func camel(x, y float64) float64 {
	return (4-2.1*x*x+x*x*x*x/3)*x*x + x*y + (4*y*y-4)*y*y
}
func barrier(x, y float64) float64 { return x - 2*y - math.Log(1-x*x-y*y) }

// minimize returns the iterates of steepest descent or Newton's method with backtracking.
func minimize(f objective, x, y float64, newton bool, steps, style int, label string) Path {
	const h = 1e-5
	gradient := func(x, y float64) (float64, float64) {
		return (f(x+h, y) - f(x-h, y)) / (2 * h), (f(x, y+h) - f(x, y-h)) / (2 * h)
	}
	p := Path{Label: label, Style: style, X: []float64{x}, Y: []float64{y}}
	for range steps {
		gx, gy := gradient(x, y)
		if math.Hypot(gx, gy) < 1e-6 {
			break
		}
		dx, dy := -gx, -gy
		if newton {
			ax, ay := gradient(x+h, y)
			_, by := gradient(x, y+h)
			a, b, c := (ax-gx)/h, (ay-gy)/h, (by-gy)/h
			dx, dy = (b*gy-c*gx)/(a*c-b*b), (b*gx-a*gy)/(a*c-b*b)
		}
		alpha := 1.0
		for alpha > 1e-12 && !(f(x+alpha*dx, y+alpha*dy) <= f(x, y)+1e-4*alpha*(gx*dx+gy*dy)) {
			alpha /= 2
		}
		x, y = x+alpha*dx, y+alpha*dy
		p.X, p.Y = append(p.X, x), append(p.Y, y)
	}
	return p
}

func sequence(n int, at func(k float64) float64) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = at(float64(k))
	}
	return values
}

func plane(title string, plot Plot) Panel {
	return Panel{Title: title, X: Axis{Label: "$x_1$"}, Y: Axis{Label: "$x_2$"}, Plot: plot}
}

func history(title string, lines Lines) Panel {
	return Panel{Title: title, X: Axis{Label: "iteration $k$"}, Y: Axis{Label: `$\|x_k - x^*\|$`}, Plot: lines}
}

func figureOf(panels ...Panel) Figure { return Figure{Panels: panels} }

type example struct {
	name   string
	figure Figure
	notes  []Note
}

func valleyPaths(newton bool) []Path {
	return []Path{
		minimize(rosenbrock, -1.2, 1, newton, 10000, 0, "$x_0 = (-1.2, 1)$"),
		minimize(rosenbrock, 1.2, 1.2, newton, 10000, 1, "$x_0 = (1.2, 1.2)$"),
	}
}

func planeExamples() []example {
	valley, star := &Function{rosenbrock}, []Point{{1, 1}}
	corners := func(f objective, newton bool, size float64) []Path {
		var paths []Path
		for i, c := range []Point{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}} {
			paths = append(paths, minimize(f, size*c.X, size*c.Y, newton, 2000, i, []string{"sw", "se", "nw", "ne"}[i]))
		}
		return paths
	}
	four := &Function{quartic}
	bowl := func(x, y float64) float64 { return x*x + 10*y*y }
	saddle := func(x, y float64) float64 { return x*x - y*y }
	runaway := Path{Label: "fixed step", Style: 1, Diverged: true,
		X: sequence(60, func(k float64) float64 { return 2 * math.Pow(0.6, k) }),
		Y: sequence(60, func(k float64) float64 { return 0.05 * math.Pow(1.5, k) })}
	return []example{
		{"contour-valley", figureOf(
			plane("Steepest descent", Contour{F: valley, Paths: valleyPaths(false), Minimizers: star}),
			plane("Newton", Contour{F: valley, Paths: valleyPaths(true), Minimizers: star})), nil},
		{"contour-zoom", figureOf(plane("", Contour{F: &Function{bowl}, Minimizers: []Point{{}}, Zoom: &Box{},
			Paths: []Path{minimize(bowl, 10, 1, false, 200, 0, "steepest descent"), minimize(bowl, 10, 1, true, 9, 1, "Newton")}})), nil},
		{"contour-corners", figureOf(
			plane("Backtracking", Contour{F: four, Paths: corners(quartic, false, 3)}),
			plane("Newton", Contour{F: four, Paths: corners(quartic, true, 3)}),
			plane("Himmelblau", Contour{F: &Function{himmelblau}, Paths: corners(himmelblau, false, 4.5)})), nil},
		{"contour-awkward", figureOf(
			plane("Six-hump camel", Contour{F: &Function{camel}, Paths: corners(camel, false, 1.4)[:2]}),
			plane("A saddle", Contour{F: &Function{saddle}, Paths: []Path{runaway}, Minimizers: []Point{{}}}),
			plane("A barrier", Contour{F: &Function{barrier}, Paths: []Path{minimize(barrier, 0.7, -0.6, true, 20, 2, "Newton")}}),
			plane("A disc", Contour{F: valley, Feasible: Disc{0, 0, 1}, Paths: []Path{minimize(rosenbrock, -0.8, -0.4, true, 12, 2, "Newton")}})),
			[]Note{NoteInfeasible, NoteUndefined, NoteLeftWindow}},
		{"contour-box", figureOf(plane("", Contour{F: &Function{bowl}, Feasible: Box{-5.12, 5.12, -5.12, 5.12}, Minimizers: []Point{{}},
			Paths: []Path{minimize(bowl, -5, -5, false, 100, 0, "")}})), []Note{NoteInfeasible}},
		{"surface", figureOf(plane("", Surface{F: valley, Z: Axis{Label: "$f(x)$"}, Paths: valleyPaths(true)[:1], Minimizers: star})), nil},
		{"surface-pair", figureOf(
			plane("Logarithmic height", Surface{F: valley, Z: Axis{Label: "$f(x)$", Scale: LogScale}, Paths: valleyPaths(true), Minimizers: star}),
			plane("Himmelblau", Surface{F: &Function{himmelblau}, Z: Axis{Label: "$f(x)$"}, Paths: corners(himmelblau, false, 4), HidePaths: true})), nil},
	}
}

func lineExamples() []example {
	errorsOf := func(newton bool) (all []Series) {
		for _, p := range valleyPaths(newton) {
			y := sequence(len(p.X), func(k float64) float64 { return math.Hypot(p.X[int(k)]-1, p.Y[int(k)]-1) })
			all = append(all, Series{Label: p.Label, Style: p.Style, Y: y})
		}
		return all
	}
	exact := errorsOf(true)
	exact[0].Y = append(exact[0].Y, 0)
	geometric := func(n int, rate float64) []float64 {
		return sequence(n, func(k float64) float64 { return 3 * math.Pow(rate, k) })
	}
	steps := sequence(7, func(k float64) float64 { return math.Pow10(-2 - 2*int(k)) })
	var vees, many, costs, profile []Series
	random := rand.New(rand.NewPCG(1, 2))
	for i, n := range []float64{1e3, 1e4, 1e5} {
		vees = append(vees, Series{Label: fmt.Sprintf("$n = 10^%d$", i+3), Style: i, X: steps, Hollow: []bool{6: true, 0: i > 0},
			Y: sequence(7, func(k float64) float64 { return math.Sqrt(n) * (steps[int(k)]/2 + 1e-16/steps[int(k)]) })})
		sizes := []float64{4, 10, 50, 100}
		scaled := func(c float64) []float64 {
			return sequence(4, func(k float64) float64 { return c * 1e-4 * math.Pow(sizes[int(k)], 1+float64(i)/2) })
		}
		name := []string{"L-BFGS", "Newton", "BFGS"}[i]
		costs = append(costs, Series{Label: name, Style: i, X: sizes, Y: scaled(1), Low: scaled(0.7), High: scaled(1.5)})
		ratios := sequence(20-2*i, func(float64) float64 { return max(1, math.Exp(random.NormFloat64()+float64(i)/2)) })
		slices.Sort(ratios)
		profile = append(profile, Series{Label: name, Style: i, X: ratios, Y: sequence(len(ratios), func(k float64) float64 { return (k + 1) / 20 })})
	}
	for i := range 12 {
		many = append(many, Series{Label: fmt.Sprintf("memory %d", 2*i+1), Style: i, Y: geometric(200, 0.99-0.011*float64(i))})
	}
	return []example{
		{"convergence", figureOf(history("Steepest descent", Lines{Series: errorsOf(false)}), history("Newton", Lines{Series: exact})), []Note{NoteExactZero}},
		{"divergence", figureOf(history("", Lines{Slopes: []Slope{{Value: 0.5}}, Series: []Series{
			{Label: `$\alpha = 0.1$`, Y: geometric(40, 0.8)}, {Label: `$\alpha = 0.5$`, Style: 1, Y: geometric(35, 0.5)},
			{Label: `$\alpha = 2$`, Style: 2, Y: geometric(40, 9), Diverged: true}}})), []Note{NoteDiverged}},
		{"many", figureOf(history("", Lines{Series: many})), nil},
		{"sweep", figureOf(Panel{X: Axis{Label: "step $h$"}, Y: Axis{Label: "error"}, Plot: Lines{Series: vees, Slopes: []Slope{{Value: 1}, {Value: -1}}}}), []Note{NoteHollow}},
		{"bands-profile", figureOf(
			Panel{Title: "Cost", X: Axis{Label: "$n$"}, Y: Axis{Label: "time (s)"}, Plot: Lines{Series: costs}},
			Panel{Title: "Performance profile", X: Axis{Label: `$\tau$`, Scale: LogScale}, Y: Axis{Label: "share of problems solved", Min: 0, Max: 1.02}, Plot: Lines{Series: profile, Steps: true}}), nil},
		{"grid", figureOf(slices.Repeat([]Panel{history("Chained Rosenbrock, $n = 100$, far start", Lines{Series: many[:3]}), history("Wood", Lines{Series: many[1:5]})}, 3)[:5]...), nil},
	}
}

func otherExamples() []example {
	dip := func(x float64) float64 { return -(math.Log(x) - 2*(x-1)/(x+1)) / ((x - 1) * (x - 1)) }
	shrink := func(label string, style int, keep float64) Search {
		s := Search{Label: label, Style: style, Intervals: []Interval{{1.5, 4.5}}}
		for k := range 20 {
			in := s.Intervals[k]
			if w := keep * (in.High - in.Low); 2.1887 < (in.Low+in.High)/2 {
				in.High = in.Low + w
			} else {
				in.Low = in.High - w
			}
			s.Intervals = append(s.Intervals, in)
		}
		return s
	}
	newton := func(x float64, style int) []Search {
		s := Search{Style: style, Iterates: []float64{x}}
		for range 7 {
			x -= math.Sinh(2*x) / 2
			s.Iterates = append(s.Iterates, x)
		}
		return []Search{s}
	}
	line := func(title, y string, c Curve) Panel {
		return Panel{Title: title, X: Axis{Label: "$x$"}, Y: Axis{Label: y}, Plot: c}
	}
	problems := Axis{Categories: []string{"Chained Rosenbrock", "Wood", "Powell singular"}}
	bars := Bars{[]BarSeries{
		{Label: "steepest descent", Values: []float64{10000, 5213, 10000}, Hollow: []bool{true, false, true}},
		{Label: "Newton", Style: 1, Values: []float64{22, 9, 31}}, {Label: "BFGS", Style: 2, Values: []float64{140, 61, 75}}}}
	heat := HeatMap{Color: Axis{Label: "error"}, Flagged: [][]bool{6: {true, true, true}}}
	var steps []string
	for e := 2; e <= 14; e += 2 {
		h := math.Pow10(-e)
		steps = append(steps, fmt.Sprintf("$10^{-%d}$", e))
		heat.Values = append(heat.Values, sequence(3, func(k float64) float64 { return math.Pow(10, 1.5+k/2) * (h/2 + 1e-16/h) }))
	}
	heat.Values[0][2] = math.NaN()
	heatPanel := Panel{X: Axis{Label: "$n$", Categories: []string{"$10^3$", "$10^4$", "$10^5$"}}, Y: Axis{Label: "$h$", Categories: steps}, Plot: heat}
	softAbs := func(x float64) float64 { return math.Log(2 * math.Cosh(x)) }
	return []example{
		{"intervals", figureOf(
			line("Golden section", "$f(x)$", Curve{F: dip, Searches: []Search{shrink("", 0, 0.618)}, Minimizers: []float64{2.1887}}),
			line("Both", "$f(x)$", Curve{F: dip, Searches: []Search{shrink("golden section", 0, 0.618), shrink("bisection", 1, 0.5)}})), nil},
		{"tangents", figureOf(
			line("$x_0 = 1.08$", "$f'(x)$", Curve{F: math.Tanh, Tangents: true, Searches: newton(1.08, 0)}),
			line("$x_0 = 1.1$", "$f'(x)$", Curve{F: math.Tanh, Tangents: true, Searches: newton(1.1, 1)}),
			line("$x_0 = 1.08$", "$f(x)$", Curve{F: softAbs, Searches: newton(1.08, 0), Minimizers: []float64{0}}),
			line("$x_0 = 1.1$", "$f(x)$", Curve{F: softAbs, Searches: newton(1.1, 1), Minimizers: []float64{0}})), []Note{NoteLeftWindow, noteMinimizer}},
		{"bars", figureOf(Panel{X: problems, Y: Axis{Label: "iterations"}, Plot: bars}), []Note{NoteHollow}},
		{"bars-slanted", figureOf(
			Panel{X: Axis{Categories: []string{"steepest-descent", "modified-newton", "truncated-newton", "bfgs", "nelder-mead"}}, Y: Axis{Label: "$f$"},
				Plot: Bars{[]BarSeries{{Style: 1, Values: []float64{3.2, -1.1, 0.4, 2, 1.25}}}}},
			Panel{X: problems, Y: Axis{Label: "iterations"}, Plot: Lines{Series: []Series{{Y: []float64{22, 9, 31}}}}}), nil},
		{"heatmap", figureOf(heatPanel), []Note{NoteFlagged}},
		{"heatmap-pair", figureOf(heatPanel, heatPanel), []Note{NoteFlagged}},
	}
}

func gallery() []example {
	return slices.Concat(planeExamples(), lineExamples(), otherExamples(), gonumExamples())
}

func TestGallery(t *testing.T) {
	for _, e := range gallery() {
		t.Run(e.name, func(t *testing.T) {
			r := drawChecked(t, e.figure, Theme{})
			if !slices.Equal(r.Notes, e.notes) {
				t.Errorf("notes = %q, want %q", r.Notes, e.notes)
			}
			var pdf bytes.Buffer
			if err := typeset.WritePDF(&pdf, typeset.Document{Pages: []typeset.Page{{Drawing: r.Drawing}}}); err != nil {
				t.Fatal(err)
			}
			if most := 150_000 * len(e.figure.Panels); pdf.Len() > most {
				t.Errorf("the PDF takes %d bytes, want at most %d", pdf.Len(), most)
			}
			if *galleryDir != "" {
				var png bytes.Buffer
				if err := typeset.WritePNG(&png, r.Drawing, 200); err != nil {
					t.Fatal(err)
				}
				for name, data := range map[string][]byte{".pdf": pdf.Bytes(), ".png": png.Bytes()} {
					if err := os.WriteFile(filepath.Join(*galleryDir, e.name+name), data, 0o644); err != nil {
						t.Fatal(err)
					}
				}
			}
			e.figure.Width, e.figure.Height, e.figure.Legend = 400, 340, LegendBelow
			if r := drawChecked(t, e.figure, Theme{Family: typeset.Times(), Size: 10}); r.Drawing.Height > 340.01 {
				t.Errorf("height = %g, want at most 340", r.Drawing.Height)
			}
		})
	}
}

func drawChecked(t *testing.T, f Figure, theme Theme) Rendered {
	t.Helper()
	r, err := f.Draw(theme)
	if err != nil {
		t.Fatal(err)
	}
	if err := r.Check(); err != nil {
		t.Error(err)
	}
	if f.Width > 0 && r.Drawing.Width > f.Width+0.01 {
		t.Errorf("width = %g, want at most %g", r.Drawing.Width, f.Width)
	}
	return r
}

func BenchmarkGallery(b *testing.B) {
	for _, e := range gallery() {
		b.Run(e.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := e.figure.Draw(Theme{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
