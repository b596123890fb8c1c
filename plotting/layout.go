package plotting

import (
	"errors"
	"math"
	"slices"

	"optreport/internal/geom"
)

const (
	columnGap = 9
	rowGap    = 7
	// pageHeight is the most that a figure of suited height takes, to leave room for its caption.
	pageHeight = 560
	leastFrame = 20
)

func suitedColumns(panels int, width float64) int {
	most := max(1, int(width/135))
	if panels == 4 {
		return min(2, most)
	}
	return min(3, most)
}

// margins is the room round the frames, for each column and row of the grid.
type margins struct{ left, right, below, above []float64 }

func sum(lists ...[]float64) float64 {
	total := 0.0
	for _, v := range slices.Concat(lists...) {
		total += v
	}
	return total
}

// layOut gives every cell its frame and ticks, and returns the size of the
// whole. Ticks depend on the frames' size and that on the ticks' labels, so
// margins grow until they hold their labels.
func (s *sheet) layOut(height float64) geom.Point {
	columns := s.figure.Columns
	rows := (len(s.cells) + columns - 1) / columns
	m := margins{make([]float64, columns), make([]float64, columns), make([]float64, rows), make([]float64, rows)}
	var slot, spare geom.Point
	for round, grown := 0, true; grown; round++ {
		spare = geom.Pt(sum(m.left, m.right)+columnGap*float64(columns-1), sum(m.below, m.above)+rowGap*float64(rows-1))
		if round == 0 {
			spare = spare.Add(geom.Pt(2*s.Size*float64(columns+1), 3*s.Size*float64(rows)))
		}
		offer := geom.Pt((s.figure.Width-spare.X)/float64(columns), (height-spare.Y)/float64(rows))
		if offer.X < leastFrame || height > 0 && offer.Y < leastFrame {
			s.fail(errors.New("the figure is too small for its panels and labels; make it larger or use fewer panels in a row"))
			return geom.Pt(1, 1)
		}
		if height == 0 {
			offer = s.suitedSlot(offer.X, max(6*s.Size, (pageHeight-spare.Y)/float64(rows)))
		}
		slot = s.fitFrames(offer)
		grown = s.growMargins(m) || round == 0
	}
	size := geom.Pt(spare.X+slot.X*float64(columns), spare.Y+slot.Y*float64(rows))
	for i, c := range s.cells {
		column, row := i%columns, i/columns
		x := sum(m.left[:column+1], m.right[:column]) + float64(column)*(slot.X+columnGap)
		top := size.Y - sum(m.above[:row+1], m.below[:row]) - float64(row)*(slot.Y+rowGap)
		w, h := c.frame.Width(), c.frame.Height()
		c.frame = geom.RectAt(x+(slot.X-w)/2, top-h, w, h)
	}
	return size
}

// suitedSlot returns the size that the plots ask for within the given limits.
func (s *sheet) suitedSlot(width, most float64) geom.Point {
	var slot geom.Point
	for _, c := range s.cells {
		w, h := c.plotter.shape(width)
		slot = geom.Pt(max(slot.X, w), max(slot.Y, h))
	}
	if s.figure.ExactWidth || len(s.cells) > 1 {
		slot.X = width
	}
	return geom.Pt(slot.X, geom.Clamp(slot.Y, leastFrame, most))
}

// fitFrames sizes and rules the frames, and returns the size of the largest.
func (s *sheet) fitFrames(offer geom.Point) (slot geom.Point) {
	for _, c := range s.cells {
		w, h := offer.X, offer.Y
		if f, ok := c.plotter.(fitter); ok {
			w, h = f.fit(w, h)
		}
		c.frame = geom.RectAt(0, 0, w, h)
		slot = geom.Pt(max(slot.X, w), max(slot.Y, h))
		if !c.frameless {
			c.x.rule(s, w, true)
			c.y.rule(s, h, false)
		}
	}
	columns := s.figure.Columns
	for i, c := range s.cells {
		if i%columns > 0 && !s.cells[i-1].frameless {
			left := s.cells[i-1]
			c.y.hideLabel, c.y.hideTicks = c.y.Label == left.y.Label, c.y.matches(left.y) && c.frame == left.frame
		}
		// Above a short last row, all panels keep their labels, as some must.
		if (i/columns+2)*columns <= len(s.cells) && !s.cells[i+columns].frameless {
			below := s.cells[i+columns]
			c.x.hideLabel, c.x.hideTicks = c.x.Label == below.x.Label, c.x.matches(below.x) && c.frame == below.frame
		}
	}
	// Beside a panel with tick labels, one without would seem to share them.
	for row := range slices.Chunk(s.cells, columns) {
		if slices.ContainsFunc(row, func(c *cell) bool { return !c.x.hideTicks }) {
			for _, c := range row {
				c.x.hideTicks = false
			}
		}
	}
	return slot
}

// growMargins widens the margins to hold each cell's lettering, and reports whether any grew.
func (s *sheet) growMargins(m margins) (grown bool) {
	columns := s.figure.Columns
	gutters := make([]float64, columns)
	for i, c := range s.cells {
		c.lettering()
		gutters[i%columns] = max(gutters[i%columns], c.tickWidth)
	}
	grow := func(margin *float64, need float64) {
		if need > *margin {
			*margin, grown = math.Ceil(need), true
		}
	}
	for i, c := range s.cells {
		c.gutter = gutters[i%columns]
		_, outer := c.lettering()
		// The break in an axis sticks out of the frame.
		outer = outer.Include(c.frame.Max.Add(geom.Pt(2.5, 2.5)))
		grow(&m.left[i%columns], -outer.Min.X)
		grow(&m.right[i%columns], outer.Max.X-c.frame.Max.X)
		grow(&m.below[i/columns], -outer.Min.Y)
		grow(&m.above[i/columns], outer.Max.Y-c.frame.Max.Y)
	}
	return grown
}

// graphShape is the frame for a plot of y against x: wide when large, nearer square when small.
func graphShape(width float64) (w, h float64) {
	w = min(width, 285)
	return w, min(0.95*w, 70+0.38*w)
}
