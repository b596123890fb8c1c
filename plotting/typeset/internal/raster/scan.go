package raster

import (
	"cmp"
	"image"
	"math"
	"math/bits"
	"slices"

	"optreport/internal/geom"
)

// A row of pixels is sampled along several lines. On each, the winding rule is
// applied exactly, so overlapping parts of a stroke do not darken its edge.
const (
	fineLines   = 3   // log₂ of the lines in a row, for strokes and text
	coarseLines = 2   // for areas
	xShift      = 24  // fractional bits of an edge's x
	opaque      = 256 // full coverage
)

// edge crosses the sample lines from top up to, but not including, bottom.
type edge struct {
	x, slope    int64
	top, bottom int32
	winding     int32
}

// span is a run of pixels in a row that are covered alike, from 1 to opaque.
type span struct{ from, to, cover int32 }

// scanner turns polygons into spans. Its work grows with the length of their
// edges, not with the size of the image.
type scanner struct {
	window        image.Rectangle
	lineShift     int // fineLines or coarseLines; fixed from the first polygon to the sweep
	edges, active []edge
	steps         []int32  // change of coverage at each pixel of the row
	touched       []uint64 // a bit for each step that may not be zero
	left, right   int      // the range of touched words
	spans         []span
}

func newScanner(width int) *scanner {
	return &scanner{steps: make([]int32, width+2), touched: make([]uint64, width/64+2), left: math.MaxInt}
}

// addPolygon adds a closed polygon, in pixels with y downward.
func (s *scanner) addPolygon(points []geom.Point) {
	if len(points) < 3 {
		return
	}
	from := points[len(points)-1]
	for _, to := range points {
		s.addEdge(from, to)
		from = to
	}
}

func (s *scanner) addEdge(a, b geom.Point) {
	lines := float64(int(1) << s.lineShift)
	winding := int32(1)
	if a.Y > b.Y {
		a, b, winding = b, a, -1
	}
	top, bottom := math.Ceil(a.Y*lines-0.5), math.Ceil(b.Y*lines-0.5)
	if limit := float64(s.window.Min.Y << s.lineShift); top < limit {
		top = limit
	}
	if limit := float64(s.window.Max.Y << s.lineShift); bottom > limit {
		bottom = limit
	}
	if !(top < bottom) {
		return
	}
	slope := (b.X - a.X) / ((b.Y - a.Y) * lines)
	x := a.X + (top+0.5-a.Y*lines)*slope
	if bottom == top+1 {
		slope = 0 // never used, and may be huge
	}
	s.edges = append(s.edges, edge{int64(x * (1 << xShift)), int64(slope * (1 << xShift)), int32(top), int32(bottom), winding})
}

// sweep hands the spans of each row to paint, and forgets the polygons.
func (s *scanner) sweep(evenOdd bool, paint func(y int, spans []span)) {
	inside := int32(-1) // the bits of the winding number that count
	if evenOdd {
		inside = 1
	}
	slices.SortFunc(s.edges, func(a, b edge) int { return int(a.top - b.top) })
	waiting, active := s.edges, s.active[:0]
	lineShift := s.lineShift & 7
	var line int32
	for len(waiting) > 0 || len(active) > 0 {
		if len(active) == 0 {
			line = waiting[0].top
		}
		row := line >> lineShift
		for ; line>>lineShift == row; line++ {
			before := len(active)
			for len(waiting) > 0 && waiting[0].top == line {
				active, waiting = append(active, waiting[0]), waiting[1:]
			}
			sortByX(active, len(active)-before)
			active = s.sample(active, line, inside)
		}
		if spans := s.collect(); len(spans) > 0 {
			paint(int(row), spans)
		}
	}
	s.edges, s.active = s.edges[:0], active
}

// sortByX sorts edges that are nearly in order, but for the last few.
func sortByX(edges []edge, added int) {
	if added > 24 {
		slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.x, b.x) })
		return
	}
	for i := 1; i < len(edges); i++ {
		if edges[i].x >= edges[i-1].x {
			continue
		}
		e, j := edges[i], i
		for ; j > 0 && edges[j-1].x > e.x; j-- {
			edges[j] = edges[j-1]
		}
		edges[j] = e
	}
}

// sample adds the coverage of one line, and returns the edges moved to the next.
func (s *scanner) sample(active []edge, line, inside int32) []edge {
	var winding int32
	kept := 0
	for i := range active {
		e := &active[i]
		was := winding&inside != 0
		winding += e.winding
		if is := winding&inside != 0; is && !was {
			s.step(e.x, 1)
		} else if was && !is {
			s.step(e.x, -1)
		}
		if e.bottom > line+1 {
			e.x += e.slope
			if kept != i {
				active[kept] = *e
			}
			kept++
		}
	}
	return active[:kept]
}

// step begins or ends coverage at x.
func (s *scanner) step(x int64, sign int32) {
	at := min(max(int(x>>(xShift-8)), s.window.Min.X<<8), s.window.Max.X<<8)
	pixel, fraction := at>>8, int32(at&255)
	s.steps[pixel] += sign * (opaque - fraction)
	s.steps[pixel+1] += sign * fraction
	word := pixel >> 6
	s.touched[word] |= 3 << (pixel & 63)
	if pixel&63 == 63 {
		s.touched[word+1] |= 1
	}
	s.left, s.right = min(s.left, word), max(s.right, word+1)
}

// collect sums the steps of a row into spans, and clears them.
func (s *scanner) collect() []span {
	spans := s.spans[:0]
	var sum, from int32
	for word := s.left; word <= s.right; word++ {
		for set := s.touched[word]; set != 0; set &= set - 1 {
			pixel := int32(word<<6 + bits.TrailingZeros64(set))
			if s.steps[pixel] == 0 {
				continue
			}
			if cover := sum >> (s.lineShift & 7); cover > 0 {
				spans = append(spans, span{from, pixel, cover})
			}
			sum, from = sum+s.steps[pixel], pixel
			s.steps[pixel] = 0
		}
		s.touched[word] = 0
	}
	s.left, s.right, s.spans = math.MaxInt, 0, spans
	return spans
}
