package geom

import "sort"

// ClipSegment returns the part of the segment ab that lies in r.
func (r Rect) ClipSegment(a, b Point) (from, to Point, ok bool) {
	if r.Contains(a, b) {
		return a, b, true
	}
	if !a.Finite() || !b.Finite() {
		return a, b, false
	}
	d := b.Sub(a)
	enter, leave := 0.0, 1.0
	for _, side := range [4]struct{ speed, room float64 }{
		{-d.X, a.X - r.Min.X}, {d.X, r.Max.X - a.X}, {-d.Y, a.Y - r.Min.Y}, {d.Y, r.Max.Y - a.Y},
	} {
		switch {
		case side.speed < 0:
			enter = max(enter, side.room/side.speed)
		case side.speed > 0:
			leave = min(leave, side.room/side.speed)
		case side.room < 0:
			return a, b, false
		}
	}
	if enter > leave {
		return a, b, false
	}
	from, to = a, b
	if !r.Contains(a) {
		from = r.Nearest(a.Toward(b, enter))
	}
	if !r.Contains(b) {
		to = r.Nearest(a.Toward(b, leave))
	}
	return from, to, true
}

// Exit is a place where a polyline leaves a rectangle, and its heading there.
type Exit struct {
	At    Point
	Angle float64
}

// Clip returns the pieces of the polyline inside r and the places where it
// leaves. A point that is not finite breaks the line.
func (r Rect) Clip(line []Point) (pieces [][]Point, exits []Exit) {
	if len(line) > 1 && r.Contains(line...) {
		return [][]Point{line}, nil
	}
	joined := false
	for i := 1; i < len(line); i++ {
		from, to, ok := r.ClipSegment(line[i-1], line[i])
		if !ok {
			joined = false
			continue
		}
		if !joined {
			pieces = append(pieces, []Point{from})
		}
		last := len(pieces) - 1
		pieces[last] = append(pieces[last], to)
		if joined = to == line[i]; !joined {
			exits = append(exits, Exit{to, line[i].Sub(line[i-1]).Angle()})
		}
	}
	return pieces, exits
}

// Track is a polyline addressed by the distance along it.
type Track struct {
	points []Point
	along  []float64
}

// NewTrack measures a polyline of at least two points.
func NewTrack(line []Point) Track {
	along := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		along[i] = along[i-1] + line[i].Distance(line[i-1])
	}
	return Track{line, along}
}

// Length returns the length of the polyline.
func (t Track) Length() float64 { return t.along[len(t.along)-1] }

// segment returns the index of the end of the segment that holds distance s.
func (t Track) segment(s float64) int {
	return max(1, min(len(t.along)-1, sort.SearchFloat64s(t.along, s)))
}

// At returns the point at distance s.
func (t Track) At(s float64) Point {
	i := t.segment(s)
	length := t.along[i] - t.along[i-1]
	if length == 0 {
		return t.points[i]
	}
	return t.points[i-1].Toward(t.points[i], Clamp((s-t.along[i-1])/length, 0, 1))
}

// Between returns the part of the polyline between two distances, from <= to.
func (t Track) Between(from, to float64) []Point {
	part := append([]Point{t.At(from)}, t.points[t.segment(from):t.segment(to)]...)
	return append(part, t.At(to))
}
