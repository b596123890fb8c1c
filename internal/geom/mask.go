package geom

import "math"

// Mask records which parts of a rectangle hold ink, to the nearest point, so
// that labels and legends can be put where there is none.
type Mask struct {
	area          Rect
	columns, rows int
	taken         []bool
}

// NewMask returns an empty mask over area.
func NewMask(area Rect) *Mask {
	columns, rows := int(area.Width())+1, int(area.Height())+1
	return &Mask{area, columns, rows, make([]bool, columns*rows)}
}

// cells returns the inclusive range of cells that r touches; it may be empty.
func (m *Mask) cells(r Rect) (left, right, bottom, top int) {
	index := func(v float64, n int) int { return int(math.Floor(Clamp(v, -1, float64(n)))) }
	low, high := r.Min.Sub(m.area.Min), r.Max.Sub(m.area.Min)
	return max(0, index(low.X, m.columns)), min(m.columns-1, index(high.X, m.columns)),
		max(0, index(low.Y, m.rows)), min(m.rows-1, index(high.Y, m.rows))
}

// AddRect marks a rectangle.
func (m *Mask) AddRect(r Rect) {
	left, right, bottom, top := m.cells(r)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			m.taken[row*m.columns+column] = true
		}
	}
}

// AddSpot marks the square of the given radius round p.
func (m *Mask) AddSpot(p Point, radius float64) { m.AddRect(Rect{p, p}.Grown(radius)) }

// AddLine marks the cells along a polyline.
func (m *Mask) AddLine(line []Point) {
	for i := 1; i < len(line); i++ {
		a, b, ok := m.area.ClipSegment(line[i-1], line[i])
		if !ok {
			continue
		}
		steps := math.Ceil(a.Distance(b)) + 1
		for s := 0.0; s <= steps; s++ {
			m.taken[m.cell(a.Toward(b, s/steps))] = true
		}
	}
}

func (m *Mask) cell(p Point) int {
	return int(p.Y-m.area.Min.Y)*m.columns + int(p.X-m.area.Min.X)
}

// Count returns the number of marked cells that r touches.
func (m *Mask) Count(r Rect) int {
	left, right, bottom, top := m.cells(r)
	n := 0
	for row := bottom; row <= top && left <= right; row++ {
		for _, taken := range m.taken[row*m.columns+left : row*m.columns+right+1] {
			if taken {
				n++
			}
		}
	}
	return n
}

// Free reports whether q lies within the mask's area and on no ink.
func (m *Mask) Free(q Quad) bool {
	if !m.area.Contains(q[:]...) {
		return false
	}
	across, up := math.Ceil(q[0].Distance(q[1]))+1, math.Ceil(q[0].Distance(q[3]))+1
	for j := 0.0; j <= up; j++ {
		from, to := q[0].Toward(q[3], j/up), q[1].Toward(q[2], j/up)
		for i := 0.0; i <= across; i++ {
			if m.taken[m.cell(from.Toward(to, i/across))] {
				return false
			}
		}
	}
	return true
}
