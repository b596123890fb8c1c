package plotting

import (
	"math"
	"slices"
	"testing"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

func textOf(t *testing.T, f Figure) (map[string]typeset.TextBound, []Note) {
	t.Helper()
	r, err := f.Draw(Theme{})
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]typeset.TextBound{}
	for _, b := range r.Drawing.TextBounds() {
		texts[b.Text] = b
	}
	return texts, r.Notes
}

func TestALoneSeriesIsSolidAndHasNoLegend(t *testing.T) {
	a, b := Series{Label: "first", Style: 1, Y: []float64{3, 2}}, Series{Label: "second", Style: 2, Y: []float64{1, 2}}
	for _, series := range [][]Series{{a}, {a, a}, {a, b}} {
		f, rivals := figureOf(Panel{Plot: Lines{Series: series}}), series[len(series)-1].Style != a.Style
		texts, _ := textOf(t, f)
		_, named := texts["first"]
		if look := laidOut(t, f).look(a.Style); named != rivals || (look.dashes != nil) != rivals || (look.hatch != nil) != rivals {
			t.Errorf("with rivals %v: legend %v, look %v", rivals, named, look)
		}
	}
}

func TestALoneStarIsExplainedInWords(t *testing.T) {
	texts, notes := textOf(t, figureOf(Panel{Plot: Curve{F: math.Cosh, Minimizers: []float64{0}}}))
	if _, named := texts["minimizer"]; named || !slices.Contains(notes, noteMinimizer) {
		t.Errorf("legend %v, notes %v", named, notes)
	}
}

func TestALongCurveEndsInAMarker(t *testing.T) {
	y := make([]float64, 500)
	for k := range y {
		y[k] = float64(k)
	}
	s := laidOut(t, figureOf(Panel{Plot: curves(y)}))
	c := s.cells[0]
	end := c.frame.At(geom.Pt(c.x.share(499), c.y.share(499)))
	beyond := geom.RectAt(end.X+1.2, end.Y-0.2, 0.4, 0.4)
	if c.busy.Count(beyond) == 0 {
		t.Error("nothing is drawn round the last point")
	}
}

func TestTheAxisLabelStandsBesideTheCurve(t *testing.T) {
	search := Search{Intervals: slices.Repeat([]Interval{{-1, 1}}, 7)}
	c := laidOut(t, figureOf(Panel{Y: Axis{Label: "value"}, Plot: Curve{F: math.Cosh, Searches: []Search{search}}})).cells[0]
	all, _ := c.lettering()
	if got, want := all[len(all)-1].bounds().Center().Y, c.scaled().Center().Y; math.Abs(got-want) > 1 {
		t.Errorf("the label is at the height %g, and the curve's scale at %g", got, want)
	}
}
