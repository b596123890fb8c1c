package plotting

import (
	"math"
	"slices"

	"optreport/internal/geom"
	"optreport/internal/lists"
	"optreport/plotting/typeset"
)

// boxHeight is the height of the axes' box, whose floor is the unit square.
const boxHeight = 0.62

// point3 is a point of the axes' box, each coordinate a share of its axis.
type point3 struct{ x, y, z float64 }

// camera is a parallel projection of the box.
type camera struct {
	right, up, eye point3
	origin         geom.Point
	scale          float64
}

func newCamera(azimuth, elevation float64) camera {
	sinA, cosA := math.Sincos(azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(elevation * math.Pi / 180)
	return camera{
		right: point3{cosA, sinA, 0},
		up:    point3{-sinA * sinE, cosA * sinE, cosE},
		eye:   point3{sinA * cosE, -cosA * cosE, sinE},
		scale: 1,
	}
}

func (p point3) dot(q point3) float64 { return p.x*q.x + p.y*q.y + p.z*q.z }

func (c camera) project(p point3) geom.Point {
	p.z *= boxHeight
	return c.origin.Add(geom.Pt(p.dot(c.right), p.dot(c.up)).Times(c.scale))
}

// light returns the brightness of ground with the given slopes, lit from above the viewer's left.
func (c camera) light(dx, dy float64) float64 {
	normal := point3{-dx * boxHeight, -dy * boxHeight, 1}
	facing := (-0.42*normal.dot(c.right) + 0.55*normal.dot(c.up) + 0.72*normal.dot(c.eye)) / math.Sqrt(normal.dot(normal))
	return 0.66 + 0.34*geom.Clamp(math.Abs(facing), 0, 1)
}

// outline returns the bounds of the projected box.
func (c camera) outline() geom.Rect {
	var all []geom.Point
	for k := range 8 {
		all = append(all, c.project(point3{float64(k & 1), float64(k >> 1 & 1), float64(k >> 2)}))
	}
	return geom.Bounds(all...)
}

// boxEdge is an edge of the box that carries an axis.
type boxEdge struct {
	at    func(share float64) point3
	ticks []tick
	label string
	// outward is the direction of its ticks on the page.
	outward geom.Point
}

type boxText struct {
	box   typeset.Box
	at    geom.Point
	angle float64
}

// boxMargin is the room kept round the box and its labels, for ticks and markers.
const boxMargin = 5

// aim points the camera so that the box and its labels fill frame, and returns them with their bounds.
func (p *surfacePlotter) aim(frame geom.Rect) (edges [3]boxEdge, texts []boxText, all geom.Rect) {
	room := frame.Grown(-boxMargin)
	inner := room
	for range 6 {
		c := newCamera(p.Azimuth, p.Elevation)
		unit := c.outline()
		c.scale = max(1, min(inner.Width()/unit.Width(), inner.Height()/unit.Height()))
		c.origin = inner.Center().Sub(unit.Center().Times(c.scale))
		p.camera = c
		edges = p.edges()
		texts = p.edgeTexts(edges)
		box := c.outline()
		all = box
		for _, t := range texts {
			all = all.Union(footprint(t.box, t.at, t.angle, 0.5).Bounds())
		}
		inner = geom.Rect{Min: room.Min.Add(box.Min.Sub(all.Min)), Max: room.Max.Sub(all.Max.Sub(box.Max))}
	}
	return edges, texts, all
}

// fit gives up the width that a lone surface does not need.
func (p *surfacePlotter) fit(width, height float64) (w, h float64) {
	if c := p.cell; len(c.cells) == 1 && !c.figure.ExactWidth {
		_, _, used := p.aim(geom.RectAt(0, 0, width, height))
		width = min(width, max(used.Width()+2*boxMargin+1, height))
	}
	return width, height
}

// drawAxes draws the far walls of the box, and its axes.
func (p *surfacePlotter) drawAxes(s stage) {
	edges, texts, _ := p.aim(s.frame)
	p.drawWalls(s, edges)
	for _, e := range edges {
		s.segment(frameLine, p.camera.project(e.at(0)), p.camera.project(e.at(1)))
		for _, t := range e.ticks {
			at := p.camera.project(e.at(t.share))
			s.segment(frameLine, at, at.Add(e.outward.Times(tickLength)))
		}
	}
	for _, t := range texts {
		if q := footprint(t.box, t.at, t.angle, 0); s.frame.Contains(q[:]...) {
			s.write(t.box, black, t.at, middle(t.box), t.angle)
		}
	}
}

// near returns the sides of the floor, 0 or 1, that face the eye.
func (c camera) near() (x, y float64) {
	if c.eye.x > 0 {
		x = 1
	}
	if c.eye.y > 0 {
		y = 1
	}
	return x, y
}

// edges returns the two near edges of the floor and the leftmost upright.
func (p *surfacePlotter) edges() [3]boxEdge {
	s, c := p.cell, p.camera
	nearX, nearY := c.near()
	left := point3{nearX, 1 - nearY, 0}
	if other := (point3{1 - nearX, nearY, 0}); other.dot(c.right) < left.dot(c.right) {
		left = other
	}
	edges := [3]boxEdge{
		{at: func(t float64) point3 { return point3{t, nearY, 0} }, label: s.x.Label},
		{at: func(t float64) point3 { return point3{nearX, t, 0} }, label: s.y.Label},
		{at: func(t float64) point3 { return point3{left.x, left.y, t} }, label: p.Z.Label},
	}
	centre := c.project(point3{0.5, 0.5, 0.5})
	for i := range edges {
		e := &edges[i]
		from, to := c.project(e.at(0)), c.project(e.at(1))
		length := from.Distance(to)
		if e.outward = geom.Polar(1, to.Sub(from).Angle()+math.Pi/2); e.outward.Dot(from.Sub(centre)) < 0 {
			e.outward = e.outward.Times(-1)
		}
		switch {
		case length < leastFrame:
			e.label = ""
		case i == 2:
			e.ticks = p.heightTicks(length)
		default:
			a := []*axis{s.x, s.y}[i]
			a.rule(s.sheet, length, true)
			e.ticks = a.ticks
		}
		e.ticks = lists.Filter(e.ticks, func(t tick) bool { return t.label != "" })
	}
	return edges
}

// edgeTexts places the tick labels and axis labels, leaving out any that would touch another at a corner.
func (p *surfacePlotter) edgeTexts(edges [3]boxEdge) []boxText {
	s := p.cell
	var texts []boxText
	// add returns how far from the edge the text reaches.
	add := func(box typeset.Box, from, outward geom.Point, distance, angle float64) float64 {
		turned := outward.Rotated(-angle)
		depth := math.Abs(turned.X)*box.Width + math.Abs(turned.Y)*(box.Height+box.Depth)
		t := boxText{box, from.Add(outward.Times(distance + depth/2)), angle}
		if !slices.ContainsFunc(texts, func(o boxText) bool {
			return footprint(o.box, o.at, o.angle, 1).Overlaps(footprint(box, t.at, angle, 1), 0)
		}) {
			texts = append(texts, t)
		}
		return distance + depth
	}
	for i, e := range slices.Backward(edges[:]) {
		reach := 0.0
		for _, t := range e.ticks {
			reach = max(reach, add(s.label(t.label, s.small()), p.camera.project(e.at(t.share)), e.outward, tickLength+1.5, 0))
		}
		label, angle := s.label(e.label, s.Size), 0.0
		if length := p.camera.project(e.at(0)).Distance(p.camera.project(e.at(1))); label.Width > max(length, 6*s.Size) {
			label = label.Scaled(max(length, 6*s.Size) / label.Width)
		}
		if label.Width > 2.5*s.Size {
			angle = upright(e.outward.Angle() - math.Pi/2)
		}
		if i == 2 {
			angle = quarterTurn
		}
		add(label, p.camera.project(e.at(0.5)), e.outward, reach+labelGap+1, angle)
	}
	return texts
}

// drawWalls draws the floor and the two far walls, with grid lines.
func (p *surfacePlotter) drawWalls(s stage, edges [3]boxEdge) {
	nearX, nearY := p.camera.near()
	farX, farY := 1-nearX, 1-nearY
	line := func(points ...point3) []geom.Point { return lists.Map(points, p.camera.project) }
	walls := [][]geom.Point{
		line(point3{0, 0, 0}, point3{1, 0, 0}, point3{1, 1, 0}, point3{0, 1, 0}),
		line(point3{farX, 0, 0}, point3{farX, 1, 0}, point3{farX, 1, 1}, point3{farX, 0, 1}),
		line(point3{0, farY, 0}, point3{1, farY, 0}, point3{1, farY, 1}, point3{0, farY, 1}),
	}
	s.fill(rgb(0xf4f4f4), walls[0])
	s.fill(rgb(0xfafafa), walls[1:]...)
	var grid [][]geom.Point
	for _, t := range edges[0].ticks {
		grid = append(grid, line(point3{t.share, nearY, 0}, point3{t.share, farY, 0}, point3{t.share, farY, 1}))
	}
	for _, t := range edges[1].ticks {
		grid = append(grid, line(point3{nearX, t.share, 0}, point3{farX, t.share, 0}, point3{farX, t.share, 1}))
	}
	for _, t := range edges[2].ticks {
		grid = append(grid, line(point3{nearX, farY, t.share}, point3{farX, farY, t.share}, point3{farX, nearY, t.share}))
	}
	s.stroke(solid(rgb(0xdadada), 0.35), grid...)
	s.strokePath(solid(rgb(0xbdbdbd), 0.4), vgPath(true, walls...))
}
