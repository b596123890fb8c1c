package plotting

import (
	"bytes"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	stock "gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func plotters(items ...plot.Plotter) Gonum { return Gonum{Plotters: items} }

// plotterFunc is a user's own plotter.
type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

// ripple is a plotter.GridXYZ.
type ripple struct{}

func (ripple) Dims() (c, r int)   { return 24, 16 }
func (ripple) X(c int) float64    { return float64(c) / 4 }
func (ripple) Y(r int) float64    { return float64(r) / 4 }
func (ripple) Z(c, r int) float64 { return math.Sin(float64(c)/4) * float64(r) }

func errorBars(points stock.XYs, below, above float64) *stock.YErrorBars {
	errors := slices.Repeat(stock.YErrors{{Low: below, High: above}}, len(points))
	return &stock.YErrorBars{XYs: points, YErrors: errors, LineStyle: stock.DefaultLineStyle, CapWidth: 5}
}

func gonumExamples() []example {
	random := rand.New(rand.NewPCG(1, 2))
	sample := stock.Values(sequence(400, func(float64) float64 { return random.NormFloat64() }))
	histogram := must(stock.NewHist(sample, 16))
	histogram.Normalize(1)
	histogram.FillColor = rgb(0xa5c5d8)
	density := stock.NewFunction(func(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) })
	density.Color = seriesColors[0]
	points := stock.XYs{{X: 1, Y: 1}, {X: 2, Y: 4}, {X: 3, Y: 9}, {X: 4, Y: 16}}
	line, markers := must(stock.NewLine(points)), must(stock.NewScatter(points))
	names := must(stock.NewLabels(stock.XYLabels{XYs: points, Labels: []string{"$x_1$", "", "", `$\sqrt{y} = 4$`}}))
	names.Offset = vg.Point{X: 5}
	heat := stock.NewHeatMap(ripple{}, palette.Heat(12, 1))
	raster := *heat
	raster.Rasterized = true
	pair, log := Axis{Categories: []string{"first", "second"}}, Axis{Scale: LogScale}
	decay := stock.XYs{{X: 0, Y: 1}, {X: 1, Y: 1e-2}, {X: 2, Y: 1e-5}, {X: 3, Y: 0}}
	return []example{
		{"gonum", figureOf(
			Panel{Title: "Histogram", Plot: Gonum{[]plot.Plotter{histogram, density}, []string{"sample", `$\varphi(x)$`}}},
			Panel{Title: "Labels", X: Axis{Label: "$n$"}, Plot: Gonum{
				[]plot.Plotter{stock.NewGrid(), line, markers, errorBars(points, 1, 2), names}, []string{1: "squares", "squares"}}},
			Panel{Title: "Boxes", X: pair, Plot: plotters(
				must(stock.NewBoxPlot(20, 0, sample)), must(stock.NewBoxPlot(20, 1, sample[:20])))},
			Panel{Title: "Heat map", Plot: plotters(heat, stock.NewContour(ripple{}, []float64{-5, 5}, nil))},
			Panel{Title: "Image", Plot: plotters(&raster)},
			Panel{Title: "Function", X: Axis{Min: -5, Max: 5}, Plot: plotters(density)}), nil},
		{"gonum-log", figureOf(
			Panel{Title: "Zero", X: Axis{Label: "$k$"}, Y: log, Plot: plotters(
				stock.NewGrid(), must(stock.NewLine(decay)), must(stock.NewScatter(decay)))},
			Panel{Title: "Bars", X: pair, Y: log, Plot: plotters(must(stock.NewBarChart(stock.Values{3, 2000}, 20)))},
			Panel{Title: "Histogram", Y: log, Plot: plotters(histogram, density)}), nil},
	}
}

func TestGonumRanges(t *testing.T) {
	line := must(stock.NewLine(stock.XYs{{X: 1, Y: -1}, {X: 2, Y: 1e-3}, {X: 3, Y: 10}}))
	tall := must(stock.NewScatter(stock.XYs{{X: 2, Y: 100}}))
	bars := must(stock.NewBarChart(stock.Values{2, 2000}, 10))
	for name, c := range map[string]struct {
		panel     Panel
		low, high float64
	}{
		"every range":      {Panel{Plot: plotters(line, tall)}, -1, 100},
		"fixed limits":     {Panel{Y: Axis{Min: 2, Max: 5}, Plot: plotters(line, tall)}, 2, 5},
		"positive values":  {Panel{Y: Axis{Scale: LogScale}, Plot: plotters(line)}, 1e-3, 10},
		"the shortest bar": {Panel{Y: Axis{Scale: LogScale}, Plot: plotters(bars)}, 2, 2000},
		"a lone function":  {Panel{X: Axis{Min: 4, Max: 100}, Plot: plotters(stock.NewGrid(), stock.NewFunction(math.Sqrt))}, 2, 10},
		"no plotters":      {Panel{Plot: Gonum{}}, 0, 1},
	} {
		y := laidOut(t, figureOf(c.panel)).cells[0].y
		if low, high := y.share(c.low), y.share(c.high); low < 0 || low > 0.05 || high < 0.95 || high > 1 {
			t.Errorf("%s: the axis runs from %g to %g, want just beyond %g and %g", name, y.low, y.high, c.low, c.high)
		}
	}
}

func TestGonumLabelsGetRoomAndOurType(t *testing.T) {
	labels := must(stock.NewLabels(stock.XYLabels{
		XYs: stock.XYs{{}, {X: 1, Y: 1}}, Labels: []string{"first of all", `last of all, $\alpha$`},
	}))
	labels.TextStyle[0].XAlign = draw.XRight
	f := figureOf(Panel{Plot: plotters(labels)})
	frame, found := laidOut(t, f).cells[0].frame, 0
	for _, bound := range drawChecked(t, f, Theme{}).Drawing.TextBounds() {
		if !strings.Contains(bound.Text, "of all") {
			continue
		}
		found++
		if !frame.Contains(geom.FromVG(bound.Corners[0]), geom.FromVG(bound.Corners[2])) || strings.Contains(bound.Text, "$") {
			t.Errorf("%q at %v should be typeset within %v", bound.Text, bound.Corners, frame)
		}
	}
	if found != 2 || labels.TextStyle[0].Handler != plot.DefaultTextHandler {
		t.Errorf("found %d of 2 labels, and the user's own have the handler %T", found, labels.TextStyle[0].Handler)
	}
}

// redPixels returns the bounds, in points, of what the figure draws in pure red.
func redPixels(t *testing.T, f Figure) geom.Rect {
	t.Helper()
	var file bytes.Buffer
	if err := typeset.WritePNG(&file, drawChecked(t, f, Theme{}).Drawing, 144); err != nil {
		t.Fatal(err)
	}
	picture, all := must(png.Decode(&file)), geom.Nowhere()
	size := picture.Bounds().Size()
	for k := range size.X * size.Y {
		if x, y := k%size.X, k/size.X; color.NRGBAModel.Convert(picture.At(x, y)) == rgb(0xff0000) {
			all = all.Include(geom.Pt(float64(x)+0.5, float64(size.Y-y)-0.5).Times(0.5))
		}
	}
	return all
}

func TestGonumIsClippedToTheFrame(t *testing.T) {
	f := figureOf(Panel{Plot: plotters(plotterFunc(func(c draw.Canvas, _ *plot.Plot) {
		c.Pop()
		c.SetColor(rgb(0xff0000))
		c.Fill(geom.RectAt(-500, -500, 2000, 2000).VG().Path())
		c.Push()
		c.Scale(9, 9)
	}))})
	frame, red := laidOut(t, f).cells[0].frame, redPixels(t, f)
	if !frame.Contains(red.Min, red.Max) || red.Width() < frame.Width()-2 {
		t.Errorf("the ink covers %v, want the frame %v", red, frame)
	}
}

func TestGonumHistogramRisesFromZero(t *testing.T) {
	histogram := &stock.Histogram{Bins: []stock.HistogramBin{{Max: 1, Weight: 2}}, FillColor: rgb(0xff0000)}
	f := figureOf(Panel{Y: Axis{Min: -1, Max: 3}, Plot: plotters(histogram)})
	frame, red := laidOut(t, f).cells[0].frame, redPixels(t, f)
	if math.Abs(red.Min.Y-frame.At(geom.Pt(0, 0.25)).Y) > 1.5 || math.Abs(red.Max.Y-frame.At(geom.Pt(0, 0.75)).Y) > 1.5 {
		t.Errorf("the bar covers %v, want the middle half of %v", red, frame)
	}
}

func TestGonumPlottersSeeOurTicks(t *testing.T) {
	var seen []plot.Tick
	spy := plotterFunc(func(_ draw.Canvas, p *plot.Plot) { seen = p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) })
	drawChecked(t, figureOf(Panel{X: Axis{Scale: LogScale, Min: 1e-6, Max: 1}, Plot: plotters(spy)}), Theme{})
	if !slices.ContainsFunc(seen, func(t plot.Tick) bool { return t.Label == "$10^{-4}$" && math.Abs(t.Value/1e-4-1) < 1e-9 }) {
		t.Errorf("the ticks are %v", seen)
	}
}

func TestGonumLegendJoinsEqualLabels(t *testing.T) {
	points := stock.XYs{{}, {X: 1, Y: 1}}
	line, markers := must(stock.NewLine(points)), must(stock.NewScatter(points))
	markers.Radius = 2
	g := Gonum{[]plot.Plotter{stock.NewGrid(), line, markers, markers, line}, []string{"grid", "both", "both", "markers"}}
	keys := laidOut(t, figureOf(Panel{Plot: g})).keys
	if len(keys) != 2 || keys[0].label != "both" || keys[1].label != "markers" {
		t.Fatalf("the keys are %v", keys)
	}
	both, alone := keys[0].thumbnail.Bounds().Size(), keys[1].thumbnail.Bounds().Size()
	if both.X < sampleLength || both.Y != alone.Y {
		t.Errorf("the shared thumbnail measures %v, and the marker's %v", both, alone)
	}
}

// faulty panics in the named method.
type faulty string

func (f faulty) in(method string) {
	if string(f) == method {
		panic("in " + method)
	}
}

func (f faulty) Plot(draw.Canvas, *plot.Plot)          { f.in("Plot") }
func (f faulty) Thumbnail(*draw.Canvas)                { f.in("Thumbnail") }
func (f faulty) GlyphBoxes(*plot.Plot) []plot.GlyphBox { f.in("GlyphBoxes"); return nil }
func (f faulty) DataRange() (_, _, _, _ float64)       { f.in("DataRange"); return 0, 1, 0, 1 }

func TestGonumErrors(t *testing.T) {
	panels := map[string]Panel{
		"plotter 1 (<nil>)":             {Plot: plotters(nil)},
		"plotter 1 (*plotter.Labels)":   {Plot: plotters((*stock.Labels)(nil))},
		"has 1 labels for 0 plotters":   {Plot: Gonum{Labels: []string{"a"}}},
		"must lie above zero; use a li": {X: Axis{Scale: LogScale}, Plot: plotters(stock.NewHeatMap(ripple{}, palette.Heat(3, 1)))},
	}
	for _, method := range []string{"Plot", "Thumbnail", "GlyphBoxes", "DataRange"} {
		panels["plotter 2 (plotting.faulty) panicked: in "+method] = Panel{
			Plot: Gonum{[]plot.Plotter{stock.NewGrid(), faulty(method)}, []string{"", "a"}},
		}
	}
	for want, panel := range panels {
		if _, err := figureOf(panel).Draw(Theme{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestGonumDrawsAnyValues(t *testing.T) {
	values := []float64{0, -1, 1, 1e-320, 1e308, -1e308, math.Inf(1), math.NaN()}
	for k := range len(values) * len(values) * 2 {
		a, b, axis := values[k/2%len(values)], values[k/2/len(values)], Axis{Scale: LinearScale + Scale(k%2)}
		points := stock.XYs{{X: a, Y: b}, {X: b, Y: a}, {X: a, Y: a}}
		g := plotters(stock.NewGrid(), &stock.Line{XYs: points, LineStyle: stock.DefaultLineStyle, FillColor: midGrey},
			&stock.Scatter{XYs: points, GlyphStyle: stock.DefaultGlyphStyle}, errorBars(points, 1, 1), stock.NewFunction(math.Log))
		r := drawChecked(t, figureOf(Panel{X: axis, Y: axis, Plot: g}), Theme{})
		if err := typeset.WriteSVG(io.Discard, r.Drawing); err != nil {
			t.Errorf("%g and %g: %v", a, b, err)
		}
	}
}

func TestGonumCSV(t *testing.T) {
	points := stock.XYs{{X: 1, Y: 4}}
	g := Gonum{[]plot.Plotter{stock.NewGrid(), must(stock.NewLine(points)), errorBars(points, 1, 2)}, []string{1: `$\alpha$`}}
	var got strings.Builder
	if err := figureOf(Panel{Plot: g}).WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	if want := "series,x,y,low,high\nα,1,4,,\n,1,4,3,6\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
