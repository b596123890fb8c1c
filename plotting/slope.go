package plotting

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"optreport/internal/geom"
	"optreport/plotting/internal/ticks"
)

// Slope is a reference line: y ∝ Value^x on semilog axes, y ∝ x^Value on
// log-log axes, and of plain slope Value on others. It is drawn in free room
// beside the curve that it is most like.
type Slope struct {
	Value float64
	// Label defaults to the formula.
	Label string
}

// slopeOf returns the slope on the page, and the label.
func (s stage) slopeOf(ref Slope) (slope float64, label string) {
	number := strings.Trim(ticks.Number(ref.Value, 5), "$")
	slope, label = ref.Value, "slope $"+number+"$"
	switch {
	case s.y.log && s.x.log:
		label = `$\propto ` + variableOf(s.x.Label, "x") + "^{" + number + "}$"
		label = strings.Replace(label, "^{1}", "", 1)
	case s.y.log:
		if strings.Contains(number, "^") {
			number = "(" + number + ")"
		}
		slope, label = math.Log10(ref.Value), `$\propto `+number+"^{"+variableOf(s.x.Label, "k")+"}$"
	}
	if ref.Label != "" {
		label = ref.Label
	}
	area := s.scaled()
	return slope * (area.Height() / (s.y.to - s.y.from)) / (area.Width() / (s.x.to - s.x.from)), label
}

// variableOf returns the symbol with which an axis label such as "step $h$" ends.
func variableOf(label, fallback string) string {
	if parts := strings.Split(label, "$"); len(parts) == 3 && parts[2] == "" && !strings.ContainsAny(parts[1], " ^/+-") {
		return parts[1]
	}
	return fallback
}

func (s stage) drawSlopes(slopes []Slope, curves []graph) {
	for i, ref := range slopes {
		if !geom.Finite(ref.Value) || s.y.log && !s.x.log && ref.Value <= 0 {
			s.fail(fmt.Errorf("the reference slope %g cannot be drawn; on semilog axes give the positive factor per step, such as 0.5", ref.Value))
			return
		}
		slope, label := s.slopeOf(ref)
		if math.IsNaN(slope) {
			continue
		}
		angle, style := math.Atan(slope), solid(darkGrey, 0.6)
		text := s.label(label, 1.1*s.Theme.Size) // what it says is in the exponent
		spot, free := s.placeSlope(angle, geom.Pt(text.Width, text.Height+text.Depth), curves)
		if free {
			s.annotate(text, darkGrey, spot.label, spot.labelAngle)
		} else {
			style.Dashes = []vg.Length{vg.Length(2 + 3*i), 1.5}
			s.addKey(key{label: label, line: style, symbol: true})
		}
		pieces, _ := s.scaled().Clip([]geom.Point{spot.from, spot.to})
		s.stroke(style, pieces...)
		s.busy.AddLine([]geom.Point{spot.from, spot.to})
	}
}

type slopeSpot struct {
	from, to, label geom.Point
	labelAngle      float64
}

// placeSlope finds free room for a line at the given angle with a label of
// the given size beside it, as parallel and close to a curve as can be.
func (s stage) placeSlope(angle float64, label geom.Point, curves []graph) (best slopeSpot, free bool) {
	const grid, clearance = 28, 3.5
	area := s.scaled().Grown(-2)
	along, normal := geom.Polar(1, angle), geom.Polar(1, angle+math.Pi/2)
	full := min(0.36*area.Width()/along.X, 0.45*area.Height()/max(1e-9, math.Abs(along.Y)))
	best = slopeSpot{from: area.Center().Sub(along.Times(full / 2)), to: area.Center().Add(along.Times(full / 2))}
	var outlines [][]geom.Point
	for _, g := range curves {
		var outline []geom.Point
		for i := 0; i < len(g.points); i += 1 + len(g.points)/40 {
			if g.standing[i] == onScale {
				outline = append(outline, g.points[i])
			}
		}
		outlines = append(outlines, outline)
	}
	// A steep label is hard to read, so it stays level.
	labelAngle, reach := angle, label.Y/2
	if math.Abs(angle) > 0.3*math.Pi {
		labelAngle, reach = 0, (label.X*math.Abs(normal.X)+label.Y*math.Abs(normal.Y))/2
	}
	labelRoom := geom.Rect{Min: label.Times(-0.5), Max: label.Times(0.5)}.Grown(2).Quad()
	for _, length := range []float64{full, full / 2} {
		lineRoom := geom.RectAt(-length/2, -clearance, length, 2*clearance).Quad()
		least := math.Inf(1)
		for k := range grid * grid {
			centre := area.At(geom.Pt((float64(k%grid)+0.5)/grid, (float64(k/grid)+0.5)/grid))
			spot := slopeSpot{from: centre.Sub(along.Times(length / 2)), to: centre.Add(along.Times(length / 2)), labelAngle: labelAngle}
			cost := misfit(outlines, spot.from, centre, spot.to)
			if cost >= least || !area.Contains(spot.from, spot.to) || !s.busy.Free(lineRoom.Placed(centre, angle)) {
				continue
			}
			for _, side := range []float64{1, -1} {
				spot.label = centre.Add(normal.Times(side * (reach + 3)))
				if s.busy.Free(labelRoom.Placed(spot.label, labelAngle)) {
					best, least, free = spot, cost, true
					break
				}
			}
		}
		if free {
			break
		}
	}
	return best, free
}

// misfit tells how badly the points of a line fit the curve that suits them best. It is their greatest distance from
// the curve, plus a penalty for unequal distances: a parallel line some way off is a better guide than a near one
// that is askew.
func misfit(curves [][]geom.Point, points ...geom.Point) float64 {
	const remote, askew = 1e6, 4
	best := remote
	for _, curve := range curves {
		least, most := remote, 0.0
		for _, p := range points {
			nearest := remote
			for i := 1; i < len(curve); i++ {
				nearest = min(nearest, p.SegmentDistance(curve[i-1], curve[i]))
			}
			if least, most = min(least, nearest), max(most, nearest); most >= best {
				break
			}
		}
		best = min(best, most+askew*(most-least))
	}
	return best
}
