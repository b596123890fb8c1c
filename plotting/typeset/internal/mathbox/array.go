package mathbox

import (
	"slices"

	"optreport/plotting/typeset/internal/otf"
	"optreport/plotting/typeset/internal/texparse"
)

// grid is an array whose rows are set, but not yet stacked.
type grid struct {
	lines  []gridLine
	width  float64
	starts []float64 // of each column, and of one more
}

// gridLine is a row, or one line of a row that has a broken cell.
type gridLine struct {
	box
	cells       []box
	firstColumn int
	row         texparse.Row
	first, last bool // of its row
}

func (s setter) grid(a texparse.Array) grid {
	var g grid
	var widths []float64
	for _, row := range a.Rows {
		line := gridLine{row: row, first: true}
		for column, cell := range row.Cells {
			if column == len(widths) {
				widths = append(widths, 0)
			}
			for i, b := range s.cell(a, column, cell) {
				if i > 0 {
					g.lines = append(g.lines, line)
					line = gridLine{row: row, firstColumn: column}
				}
				line.cells = append(line.cells, b)
				widths[column] = max(widths[column], b.Width)
			}
		}
		line.last = true
		g.lines = append(g.lines, line)
	}

	x, gap := a.Margin*s.size(), a.ColumnGap*s.size()
	g.width = 2 * x
	for column, width := range widths {
		g.starts = append(g.starts, x)
		x += width
		g.width = x + a.Margin*s.size()
		if !a.Paired || column%2 == 1 {
			x += gap
		}
	}
	g.starts = append(g.starts, x)

	for i := range g.lines {
		line := &g.lines[i]
		line.Width = g.width
		for k, cell := range line.cells {
			column := line.firstColumn + k
			slack := widths[column] - cell.Width
			switch a.Align[column%len(a.Align)] {
			case 'l':
				slack = 0
			case 'c':
				slack /= 2
			}
			line.Place(cell, g.starts[column]+slack, 0)
		}
	}
	return g
}

// cell sets a cell, in several lines of one width if it is too wide.
func (s setter) cell(a texparse.Array, column int, list texparse.List) []box {
	if a.Paired && column%2 == 1 {
		list = slices.Concat(texparse.List{{Nucleus: texparse.List{}}}, list) // so that a leading relation has its space
	}
	inner := s.in(a.Style)
	if s.style >= texparse.ScriptStyle {
		inner.style = max(a.Style, s.style)
	}
	inner.cramped = false
	pieces := inner.pieces(list)
	if s.cellWidth == 0 || !a.Wraps {
		b := join(pieces)
		if a.Wraps && s.widestCell != nil {
			*s.widestCell = max(*s.widestCell, b.Width)
		}
		return []box{b}
	}
	return breakLines(pieces, s.cellWidth, inner.size())
}

// rowGap returns the space between the ink of two lines.
func rowGap(above, below box, layout texparse.Layout, em float64) float64 {
	return max(layout.Pitch*em-above.Depth-below.Height, layout.RowGap*em)
}

func (s setter) array(a texparse.Array) box {
	g := s.grid(a)
	em := s.size()
	thickness := s.length(otf.FractionRuleThickness)
	strutHeight, strutDepth := 0.0, 0.0
	if a.Style < texparse.ScriptStyle {
		strutHeight, strutDepth = 0.7*min(a.Pitch, 1.3)*em, 0.3*min(a.Pitch, 1.3)*em
	}

	b := box{Width: g.width}
	bottom := 0.0 // of the ink so far, with the top of the array at 0
	floor := 0.0  // the same, with struts
	for i, line := range g.lines {
		baseline := -max(line.Height, strutHeight)
		if i > 0 {
			baseline = bottom - rowGap(g.lines[i-1].box, line.box, a.Layout, em) - line.Height
		}
		if line.first && line.row.RuleAbove {
			floor = min(floor, bottom-min(float64(i), 1)*a.RowGap*em) - thickness
			b.AddRule(0, floor, g.width, thickness)
			baseline = floor - max(line.Height+a.RowGap*em, strutHeight)
		}
		if len(line.cells) == 0 {
			continue
		}
		b.Place(line.box, 0, baseline)
		bottom, floor = baseline-line.Depth, baseline-max(line.Depth, strutDepth)
		if line.last && i+1 < len(g.lines) {
			bottom, floor = bottom-line.row.Gap*em, floor-line.row.Gap*em
		}
	}
	for i, column := range a.Rules {
		x := g.starts[min(column, len(g.starts)-1)] - a.ColumnGap*em/2 - thickness/2
		if i > 0 && a.Rules[i-1] == column {
			x += 0.2 * em
		}
		b.AddRule(min(max(x, 0), g.width-thickness), floor, thickness, -floor)
	}
	b.Height, b.Depth = 0, -floor
	return b.Raised(s.length(otf.AxisHeight) - floor/2)
}
