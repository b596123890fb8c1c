package mathbox

import (
	"math"
	"slices"

	"optreport/plotting/typeset/internal/display"
	"optreport/plotting/typeset/internal/otf"
	"optreport/plotting/typeset/internal/texparse"
)

// nullDelimiter is the width, in ems, of a blank delimiter.
const nullDelimiter = 0.12

// grow returns r at least as long as asked, if the font can make it so.
func (s setter) grow(r rune, length float64, horizontal bool) box {
	g := s.in(texparse.TextStyle).glyph(r)
	variants, parts := s.math.Growth(g, horizontal)
	ems := length / s.size()
	for _, v := range variants {
		if g = v.Glyph; v.Length >= ems {
			return s.glyphBox(g, string(r))
		}
	}
	if len(parts) == 0 {
		return s.glyphBox(g, string(r))
	}
	b := s.assemble(parts, ems, horizontal)
	b.Glyphs[len(b.Glyphs)/2].Text = string(r)
	return b
}

// assemble repeats the extenders as often as needed, and overlaps the parts to come as near to ems as it can.
func (s setter) assemble(parts []otf.Part, ems float64, horizontal bool) box {
	const maxRepeats = 150 // the height of a page
	least := s.math.MinConnectorOverlap
	fixed, repeated := least, 0.0
	for _, p := range parts {
		if p.Repeats {
			repeated += p.Length - least
		} else {
			fixed += p.Length - least
		}
	}
	repeats := 1
	if repeated > 0 {
		repeats = int(min(max(math.Ceil((ems-fixed)/repeated), 0), maxRepeats))
	}
	var chain []otf.Part
	for _, p := range parts {
		if p.Repeats {
			chain = append(chain, slices.Repeat([]otf.Part{p}, repeats)...)
		} else {
			chain = append(chain, p)
		}
	}
	give := func(i int) float64 { return max(0, min(chain[i-1].EndConnector, chain[i].StartConnector)-least) }
	total := 0.0
	for i := 1; i < len(chain); i++ {
		total += give(i)
	}
	squeeze := 0.0
	if total > 0 {
		squeeze = min(max((fixed+float64(repeats)*repeated-ems)/total, 0), 1)
	}

	var b box
	at, size := 0.0, s.size()
	for i, p := range chain {
		if i > 0 {
			at -= least + squeeze*give(i)
		}
		g := display.Glyph{Glyph: p.Glyph, Size: size}
		if horizontal {
			g.X, b.Width = at*size, (at+p.Length)*size
		} else {
			g.Y, b.Width = (at-p.Glyph.Bounds.Min.Y)*size, max(b.Width, p.Glyph.Advance*size)
		}
		b.AddGlyph(g)
		at += p.Length
	}
	return b
}

// delimiter returns r at a height, centred on the axis.
func (s setter) delimiter(r rune, height float64) box {
	if r == 0 {
		return box{Width: nullDelimiter * s.size()}
	}
	return s.onAxis(s.grow(r, height, false))
}

// appendFenced appends the delimiters and the body of \left ... \right (rule 19), with the scripts of its atom.
func (s setter) appendFenced(pieces []piece, f texparse.Fenced, atom texparse.Atom) []piece {
	const factor, shortfall = 0.901, 0.5
	first := len(pieces)
	pieces = s.appendEnclosed(pieces, f.Body)
	body := pieces[first+1:]
	var extent box
	for _, p := range body {
		extent.Height, extent.Depth = max(extent.Height, p.Height), max(extent.Depth, p.Depth)
	}
	axis := s.length(otf.AxisHeight)
	span := 2 * max(extent.Height-axis, extent.Depth+axis)
	height := max(span*factor, span-shortfall*s.size())

	pieces[first].box = s.delimiter(f.Left, height)
	for i := range body {
		if p := &body[i]; p.middle != 0 {
			p.box, p.middle = s.delimiter(p.middle, height), 0
		}
	}
	right := s.delimiter(f.Right, height)
	right.Height, right.Depth = max(right.Height, extent.Height), max(right.Depth, extent.Depth)
	return append(pieces, piece{box: s.scripts(nucleus{box: right}, atom.Sup, atom.Sub), class: texparse.Close})
}

// radical follows rule 11.
func (s setter) radical(r texparse.Radical) box {
	body := s.cramp().list(r.Body)
	thickness := s.length(otf.RadicalRuleThickness)
	gap := s.either(otf.RadicalDisplayStyleVerticalGap, otf.RadicalVerticalGap)
	needed := body.Height + body.Depth + gap + thickness
	sign := s.grow('√', needed, false)
	low, high := inkRange(sign)
	top := body.Height + gap + thickness + max(0, high-low-needed)/2

	var b box
	if len(r.Index) > 0 {
		index := s.in(texparse.ScriptScriptStyle).list(r.Index)
		x := max(s.length(otf.RadicalKernBeforeDegree), -index.Width-s.length(otf.RadicalKernAfterDegree))
		b.Place(index, x, top-(high-low)*(1-s.math.RadicalDegreeRaise))
		b.Width = x + index.Width + s.length(otf.RadicalKernAfterDegree)
	}
	b.Append(sign.Raised(top - high))
	b.AddRule(b.Width, top-thickness, body.Width, thickness)
	b.Append(body)
	b.Height = max(b.Height, top+s.length(otf.RadicalExtraAscender))
	return b
}

// accent follows rule 12. Over a single character, scripts go where they would without it.
func (s setter) accent(a texparse.Accent) nucleus {
	if a.Fit == texparse.Over || a.Fit == texparse.Under {
		return nucleus{box: s.spanningAccent(a)}
	}
	n := s.cramp().nucleus(a.Body)
	point := n.Width / 2
	if n.character != nil {
		point = s.math.AccentPoint(n.character) * s.size()
	}
	mark := s.in(texparse.TextStyle).glyph(a.Mark)
	if a.Fit == texparse.Within {
		variants, _ := s.math.Growth(mark, true)
		for _, v := range variants {
			if v.Length*s.size() <= n.Width+0.1*s.size() {
				mark = v.Glyph
			}
		}
	}
	rise := max(0, n.Height-s.length(otf.AccentBaseHeight))
	if mark.Bounds.Max.Y < 0.3 { // a mark that goes below
		rise = -n.Depth
	}
	n.Place(s.glyphBox(mark, string(a.Mark)), point-s.math.AccentPoint(mark)*s.size(), rise)
	return n
}

func (s setter) spanningAccent(a texparse.Accent) box {
	body := s.list(a.Body)
	mark := s.grow(a.Mark, body.Width, true)
	first, last := mark.Glyphs[0], mark.Glyphs[len(mark.Glyphs)-1]
	left, right := first.X+first.Bounds.Min.X*first.Size, last.X+last.Bounds.Max.X*last.Size
	low, high := inkRange(mark)
	gap := 0.1 * s.size()
	y := body.Height + gap - low
	if a.Fit == texparse.Under {
		y = -body.Depth - 1.5*gap - high
	}
	b := box{Width: max(body.Width, right-left)}
	b.Place(body, (b.Width-body.Width)/2, 0)
	mark.Height, mark.Depth = high, -low
	b.Place(mark, (b.Width-left-right)/2, y)
	return b
}

func (s setter) arrow(a texparse.Arrow) box {
	over, under := s.script().optional(a.Over), s.script().cramp().optional(a.Under)
	width := over.Width
	if under != nil {
		width = max(width, under.Width)
	}
	shaft := s.grow(a.Rune, width+0.7*s.size(), true)
	// The labels keep clear of the shaft, not of the head.
	shaft.Height, shaft.Depth = s.length(otf.AxisHeight)+0.05*s.size(), 0
	return s.limits(nucleus{box: shaft}, over, under)
}
