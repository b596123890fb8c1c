package typeset

import (
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Handler lets gonum/plot set its text with [Label]. Of a font.Font it uses
// the size, weight and style. Faulty maths prints as it was typed.
type Handler struct{ Family *Family }

var _ text.Handler = Handler{}

func (h Handler) style(f font.Font) Style {
	return Style{
		Family: h.Family, Size: float64(f.Size), Mono: f.Variant == "Mono",
		Bold: f.Weight >= xfont.WeightSemiBold, Italic: f.Style != xfont.StyleNormal,
	}
}

func (h Handler) set(line string, f font.Font) Box {
	style := h.style(f)
	b, err := Label(line, style)
	if err != nil {
		b = Text(line, style)
	}
	return b
}

// Cache returns gonum's default cache, which the handler does not use.
func (Handler) Cache() *font.Cache { return font.DefaultCache }

// Extents returns the ascent and descent of ordinary text, with no gap between lines.
func (h Handler) Extents(f font.Font) font.Extents {
	m := h.style(f).Metrics()
	return font.Extents{Ascent: vg.Length(m.Ascent), Descent: vg.Length(m.Descent), Height: vg.Length(m.Ascent + m.Descent)}
}

// Lines splits s at its line ends.
func (Handler) Lines(s string) []string { return strings.Split(strings.TrimRight(s, "\n"), "\n") }

// Box measures a line. It is at least as high and deep as ordinary text, so that labels share a baseline.
func (h Handler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	return h.measure(h.set(line, f), f)
}

func (h Handler) measure(b Box, f font.Font) (width, height, depth vg.Length) {
	e := h.Extents(f)
	return vg.Length(b.Width), max(vg.Length(b.Height), e.Ascent), max(vg.Length(b.Depth), e.Descent)
}

// Draw draws s. On a canvas other than a [Drawing], the glyphs become filled outlines.
func (h Handler) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	if style.Font.Size <= 0 {
		return
	}
	var boxes []Box
	var total vg.Length
	for _, line := range h.Lines(s) {
		b := h.set(line, style.Font)
		_, height, depth := h.measure(b, style.Font)
		boxes, total = append(boxes, b), total+height+depth
	}
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	c.Rotate(style.Rotation)
	top := total * vg.Length(1+style.YAlign)
	for _, b := range boxes {
		width, height, depth := h.measure(b, style.Font)
		drawBox(c, b, vg.Point{X: width * vg.Length(style.XAlign), Y: top - height})
		top -= height + depth
	}
}

func drawBox(c vg.Canvas, b Box, origin vg.Point) {
	switch c := c.(type) {
	case *Drawing:
		c.DrawBox(b, origin)
	case draw.Canvas:
		drawBox(c.Canvas, b, origin)
	case *draw.Canvas:
		drawBox(c.Canvas, b, origin)
	default:
		for _, g := range b.glyphs {
			c.Fill(g.Outline.VG(g.Matrix().Then(translation(origin))))
		}
		for _, r := range b.rules {
			c.Fill(r.Rect.VG().Add(origin).Path())
		}
	}
}
