package plotting

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

func curves(ys ...[]float64) Lines {
	var l Lines
	for i, y := range ys {
		l.Series = append(l.Series, Series{Label: panelLetters(i), Style: i, Y: y})
	}
	return l
}

// laidOut returns the figure's state after its panels are drawn.
func laidOut(t *testing.T, f Figure) *sheet {
	t.Helper()
	s, err := newSheet(f, Theme{})
	if err != nil {
		t.Fatal(err)
	}
	if s.drawPanels(0); s.err != nil {
		t.Fatal(s.err)
	}
	return s
}

func TestErrors(t *testing.T) {
	line, f := curves([]float64{1, 1e-5}), &Function{rosenbrock}
	one := []Panel{{Plot: line}}
	for want, figure := range map[string]Figure{
		"no panels":                      {},
		"over the limit of 100; select":  {Panels: make([]Panel, 101)},
		"within the limit of 3000":       {Panels: one, Width: math.NaN()},
		"too small":                      {Panels: one, Height: 25},
		"panel 2: the panel has no plot": figureOf(one[0], Panel{}),
		"x limits must be finite":        figureOf(Panel{Plot: line, X: Axis{Max: math.Inf(1)}}),
		"y limits 2 and 1 are in the":    figureOf(Panel{Plot: line, Y: Axis{Min: 2, Max: 1}}),
		"must be positive on a log":      figureOf(Panel{Plot: line, Y: Axis{Scale: LogScale, Max: 1}}),
		`in the label "$\\nosuch$"`:      figureOf(Panel{Plot: line, Title: `$\nosuch$`}),
		"has 1 x values and 0 y values":  figureOf(Panel{Plot: Lines{Series: []Series{{X: []float64{1}}}}}),
		"reference slope -1":             figureOf(Panel{Plot: Lines{Series: line.Series, Slopes: []Slope{{Value: -1}}}}),
		"no function":                    figureOf(Panel{Plot: Contour{}}),
		"levels is over the limit":       figureOf(Panel{Plot: Contour{F: f, LevelCount: 101}}),
		"the zoom must be":               figureOf(Panel{Plot: Contour{F: f, Zoom: &Box{1, 0, 0, 1}}}),
		"elevation from 0 to 90":         figureOf(Panel{Plot: Surface{F: f, Elevation: -5}}),
	} {
		if _, err := figure.Draw(Theme{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := figureOf(one...).Draw(Theme{Size: -1}); err == nil || !strings.Contains(err.Error(), "text size") {
		t.Errorf("got %v, want an error about the text size", err)
	}
}

func TestBarsOfCountsHaveNoDecadeBelowOne(t *testing.T) {
	bars := Bars{[]BarSeries{{Values: []float64{1, 14, 163}}}}
	y := laidOut(t, figureOf(Panel{Y: Axis{Whole: true}, Plot: bars})).cells[0].y
	if !y.log || y.low <= 0.1 || y.low >= 1 {
		t.Errorf("the axis begins at %g (logarithmic: %t), want between 0.1 and 1", y.low, y.log)
	}
}

func TestASlopePrefersParallelToNear(t *testing.T) {
	curve := [][]geom.Point{{geom.Pt(0, 100), geom.Pt(100, 100), geom.Pt(200, 70)}}
	nearTheHead := misfit(curve, geom.Pt(10, 96), geom.Pt(50, 84))
	alongTheTail := misfit(curve, geom.Pt(130, 66), geom.Pt(170, 54))
	if alongTheTail >= nearTheHead {
		t.Errorf("the misfit is %g along the tail, and %g askew at the head", alongTheTail, nearTheHead)
	}
}

func TestAutomaticScales(t *testing.T) {
	for _, c := range []struct {
		name       string
		series     Series
		logX, logY bool
	}{
		{"history", Series{Y: []float64{1, 1e-3, 1e-9, 0}}, false, true},
		{"negative values", Series{Y: []float64{1, 1e-6, -1}}, false, false},
		{"sizes", Series{X: []float64{4, 10, 50, 100}, Y: []float64{20, 25, 30, 40}}, true, false},
		{"seconds", Series{X: sequence(50, func(k float64) float64 { return 1e-6 + k*1e-3 }), Y: make([]float64, 50)}, false, false},
	} {
		cell := laidOut(t, figureOf(Panel{Plot: Lines{Series: []Series{c.series}}})).cells[0]
		if cell.x.log != c.logX || cell.y.log != c.logY {
			t.Errorf("%s: logarithmic x, y = %t, %t", c.name, cell.x.log, cell.y.log)
		}
	}
}

func TestPanelsShareAxesUnlessThatFlattensOne(t *testing.T) {
	decay := func(n int, end float64) Lines {
		return curves(sequence(n, func(k float64) float64 { return math.Pow(end, k/float64(n-1)) }))
	}
	s := laidOut(t, figureOf(history("", decay(10000, 1e-6)), history("", decay(20, 1e-10))))
	slow, fast := s.cells[0], s.cells[1]
	if !slow.y.matches(fast.y) || !fast.y.hideTicks || slow.x.matches(fast.x) {
		t.Error("want a shared y axis and separate x axes")
	}
	short := history("", decay(20, 1e-10))
	s = laidOut(t, figureOf(short, short, history("", decay(10000, 1e-6)), short))
	if s.cells[0].x.hideTicks || s.cells[1].x.hideTicks {
		t.Error("a row should label all its x axes or none")
	}
}

func TestMarksAtTheEdge(t *testing.T) {
	for want, y := range map[Note][]float64{
		NoteExactZero: {1, 1e-4, 0},
		NoteNegative:  {1, -1e-17, 1e-4},
		NoteOffScale:  {1, math.Inf(1), 1e-4},
	} {
		f := figureOf(Panel{Y: Axis{Scale: LogScale}, Plot: curves(y)})
		if r := drawChecked(t, f, Theme{}); !slices.Equal(r.Notes, []Note{want}) || want.String() == "" {
			t.Errorf("%v: notes %q, want %q", y, r.Notes, want)
		}
		if axis := laidOut(t, f).cells[0].y; axis.low < 1e-5 || axis.high > 10 {
			t.Errorf("%v: the axis runs from %g to %g", y, axis.low, axis.high)
		}
	}
}

func TestDivergenceLeavesTheRestReadable(t *testing.T) {
	runaway := sequence(400, func(k float64) float64 { return math.Pow(10, k) })
	lines := curves([]float64{1, 1e-8}, runaway)
	lines.Series[1].Diverged = true
	if high := laidOut(t, figureOf(history("", lines))).cells[0].y.high; high > 1e8 {
		t.Errorf("the axis reaches %g", high)
	}
	contour := Contour{F: &Function{rosenbrock}, Minimizers: []Point{{}}, Paths: []Path{{X: runaway, Y: runaway, Diverged: true}}}
	s := laidOut(t, figureOf(plane("", contour)))
	if high := s.cells[0].x.high; high > 5 || !s.notes[NoteLeftWindow] {
		t.Errorf("the window reaches %g, with notes %q", high, s.notes.list())
	}
}

func TestContourPanelsShareOneFieldOnEqualAxes(t *testing.T) {
	f := &Function{rosenbrock}
	paths := valleyPaths(true)
	s := laidOut(t, figureOf(plane("", Contour{F: f, Paths: paths[:1]}), plane("", Contour{F: f, Paths: paths[1:]})))
	if len(s.fields) != 1 {
		t.Errorf("traced %d fields, want 1", len(s.fields))
	}
	c := s.cells[1]
	if x, y := c.frame.Width()/(c.x.high-c.x.low), c.frame.Height()/(c.y.high-c.y.low); math.Abs(x/y-1) > 1e-6 {
		t.Errorf("%g points per unit across, %g up", x, y)
	}
	if len(s.audit.labels) < 10 {
		t.Errorf("only %d contour labels", len(s.audit.labels))
	}
}

func TestLongPathsAreThinned(t *testing.T) {
	path := minimize(rosenbrock, -1.2, 1, false, 10000, 0, "")
	s := laidOut(t, figureOf(plane("", Contour{F: &Function{rosenbrock}, Paths: []Path{path}})))
	drawn := slices.Concat(s.audit.ink...)
	if len(path.X) < 5000 || len(drawn) > len(path.X)/10 {
		t.Errorf("drew %d of %d points", len(drawn), len(path.X))
	}
	c := s.cells[0]
	for k := range path.X {
		p, nearest := c.frame.At(geom.Pt(c.x.share(path.X[k]), c.y.share(path.Y[k]))), math.Inf(1)
		for i := 1; i < len(drawn); i++ {
			nearest = min(nearest, p.SegmentDistance(drawn[i-1], drawn[i]))
		}
		if nearest > thinning {
			t.Fatalf("iterate %d is %g points from the line", k, nearest)
		}
	}
}

func TestLongNoisyCurvesStaySmall(t *testing.T) {
	const n = 100_000
	noise := sequence(n, func(k float64) float64 { return math.Exp(3 * math.Sin(k*k)) })
	flicker := sequence(n, func(k float64) float64 { return 1e-16 * math.Floor(math.Mod(k, 5)/2) })
	s := laidOut(t, figureOf(history("", curves(noise, flicker))))
	if drawn := len(slices.Concat(s.audit.ink...)); drawn > n/4 {
		t.Errorf("drew %d of %d points", drawn, 2*n)
	}
}

func TestLegendGoesInsideOnlyWhereThereIsRoom(t *testing.T) {
	inside := func(l Lines) bool {
		return slices.ContainsFunc(drawChecked(t, figureOf(history("", l)), Theme{}).audit.labels, func(l innerLabel) bool { return l.text == "the legend" })
	}
	if !inside(curves([]float64{3, 2, 1}, []float64{2, 1, 0.5})) {
		t.Error("the legend left a panel with free corners")
	}
	if inside(curves(sequence(300, math.Sin), sequence(300, math.Cos))) {
		t.Error("the legend lies in a full panel")
	}
}

func TestLooksDifferInGrey(t *testing.T) {
	theme := Theme{Colors: seriesColors}
	for i := range 24 {
		for j := range i {
			if a, b := (&sheet{Theme: theme}).look(i), (&sheet{Theme: theme}).look(j); a.marker == b.marker && slices.Equal(a.dashes, b.dashes) {
				t.Errorf("styles %d and %d differ only by colour", j, i)
			}
		}
	}
}

func TestDrawingIsDeterministic(t *testing.T) {
	for _, e := range gallery() {
		var encoded [2][]byte
		for i := range encoded {
			r, err := e.figure.Draw(Theme{})
			if err == nil {
				encoded[i], err = r.Drawing.MarshalBinary()
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		if !bytes.Equal(encoded[0], encoded[1]) {
			t.Errorf("%s differs between two drawings", e.name)
		}
	}
}

func TestCheckFindsFaults(t *testing.T) {
	d := typeset.NewDrawing(40, 20)
	d.DrawBox(typeset.Text("first", typeset.Style{}), vg.Point{X: 10, Y: 5})
	d.DrawBox(typeset.Text("second", typeset.Style{}), vg.Point{X: 20, Y: 5})
	wrong := laidOut(t, figureOf(plane("", Contour{F: &Function{rosenbrock}}))).audit.fields[0]
	wrong.at = camel
	err := Rendered{Drawing: d, audit: audit{
		labels: []innerLabel{{"third", geom.RectAt(0, 0, 9, 9).Quad(), geom.RectAt(0, 0, 5, 5)}},
		ink:    [][]geom.Point{{{X: -1, Y: 2}, {X: 12, Y: 2}}},
		fields: []*field{wrong},
	}}.Check()
	for _, want := range []string{"leaves the drawing", `"second" overlaps`, "leaves its frame", "lies on the data", "a vertex of the contour"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault with %q", err, want)
		}
	}
	if (Rendered{}).Check() == nil {
		t.Error("no drawing passes the check")
	}
}

func TestWriteCSV(t *testing.T) {
	f := figureOf(
		Panel{Title: "Cost", Plot: Lines{Series: []Series{{Label: "=SUM(A1)", Y: []float64{-0.1, math.NaN()}}}}},
		Panel{X: Axis{Categories: []string{"a, b"}}, Plot: Bars{[]BarSeries{{Values: []float64{1e-20}, Hollow: []bool{true}}}}})
	var got strings.Builder
	if err := f.WriteCSV(&got); err != nil {
		t.Fatal(err)
	}
	const want = "panel,series,x,y,converged\n(a) Cost,'=SUM(A1),0,-0.1,\n(a) Cost,'=SUM(A1),1,,\n(b),,\"a, b\",1e-20,false\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestSourceHashCoversEveryPackage(t *testing.T) {
	for _, name := range []string{"contour.go", "internal/levelset/trace.go", "internal/ticks/ticks.go"} {
		if _, err := source.ReadFile(name); err != nil {
			t.Error(err)
		}
	}
	if len(SourceHash()) != 64 {
		t.Errorf("hash = %q", SourceHash())
	}
}

func TestANarrowSweepLabelsEveryOtherValue(t *testing.T) {
	steps := []float64{1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2}
	panel := Panel{X: Axis{Scale: LogScale}, Plot: Lines{Series: []Series{{X: steps, Y: []float64{1, 2, 3, 4, 5, 6, 7}}}}}
	rendered, err := Figure{Panels: []Panel{panel}, Width: 150, ExactWidth: true}.Draw(Theme{})
	if err != nil {
		t.Fatal(err)
	}
	var labels []string
	for _, bound := range rendered.Drawing.TextBounds() {
		if power, ok := strings.CutPrefix(bound.Text, "10"); ok && power != "" {
			labels = append(labels, strings.TrimLeft(power, "^(−-"))
		}
	}
	if want := []string{"14", "10", "6", "2"}; !slices.Equal(labels, want) {
		t.Errorf("the negative powers are %q, want %q", labels, want)
	}
}
