package plotting

import (
	"fmt"
	"math"
	"strings"

	"optreport/internal/geom"
	"optreport/plotting/typeset"
)

type labelKey struct {
	text string
	size float64
}

// label sets one line. A mistake in its TeX is kept as the figure's error.
func (s *sheet) label(text string, size float64) typeset.Box {
	key := labelKey{text, size}
	box, ok := s.labels[key]
	if !ok {
		var err error
		if box, err = typeset.Label(text, typeset.Style{Family: s.Family, Size: size}); err != nil {
			s.fail(fmt.Errorf("in the label %q: %w", text, err))
		}
		s.labels[key] = box
	}
	return box
}

// small is the size of ticks and legends.
func (t Theme) small() float64 { return t.Size * 8 / 9 }

// tiny is the size of labels among the data.
func (t Theme) tiny() float64 { return t.Size * 6.5 / 9 }

// block is a few lines of text, each centred.
type block struct {
	lines         []typeset.Box
	size          float64
	width, height float64
}

// above and below give a line the same room whatever its letters, so that
// neighbouring labels share a baseline.
func (b block) above(line typeset.Box) float64 { return max(line.Height, 0.85*b.size) }
func (b block) below(line typeset.Box) float64 { return max(line.Depth, 0.27*b.size) }

// wrap breaks text into lines of at most the given width, shrinking a word that is wider.
func (s *sheet) wrap(text string, size, width float64) block {
	b := block{size: size}
	add := func(line string) {
		box := s.label(line, size)
		if box.Width > width {
			box = box.Scaled(width / box.Width)
		}
		b.lines = append(b.lines, box)
		b.width, b.height = max(b.width, box.Width), b.height+b.above(box)+b.below(box)
	}
	rest := words(text)
	for len(rest) > 0 {
		n := len(rest)
		if s.label(strings.Join(rest, " "), size).Width > width {
			for n = 1; n < len(rest) && s.label(strings.Join(rest[:n+1], " "), size).Width <= width; {
				n++
			}
		}
		add(strings.Join(rest[:n], " "))
		rest = rest[n:]
	}
	return b
}

// words splits a label at the spaces outside its maths.
func words(text string) []string {
	inMath, escaped := false, false
	var all []string
	start := 0
	for i, r := range text + " " {
		switch {
		case escaped && i < len(text):
			escaped = false
		case r == '\\':
			escaped = true
		case r == '$':
			inMath = !inMath
		case i == len(text) || !inMath && (r == ' ' || r == '\n' || r == '\t'):
			if i > start {
				all = append(all, text[start:i])
			}
			start = i + 1
		}
	}
	return all
}

// block draws b with the middle of its top edge at top, turned about that point.
func (p pen) block(b block, top geom.Point, angle float64) {
	down := 0.0
	for _, line := range b.lines {
		down += b.above(line)
		p.write(line, black, top, geom.Pt(line.Width/2, down), angle)
		down += b.below(line)
	}
}

// quarterTurn is the angle of the label of a vertical axis.
const quarterTurn = math.Pi / 2
