// Package svg writes a display list as an SVG file that needs no fonts.
package svg

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"html"
	"image/color"
	"io"
	"strconv"
	"strings"
	"unicode"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/display"
	"optreport/plotting/typeset/internal/otf"
)

// glyphUnits is the em of the stored outlines.
const glyphUnits = 1000

// writer keeps the drawing's own coordinates; one outer group turns y over.
type writer struct {
	out    []byte
	glyphs []*otf.Glyph
	ids    map[*otf.Glyph]int
	clips  int // made so far
	groups int // open now
}

// Write writes l.
func Write(out io.Writer, l display.List) error {
	body := writer{ids: map[*otf.Glyph]int{}}
	body.ops(l.Ops)

	width, height := display.AppendNumber(nil, l.Width, 2), display.AppendNumber(nil, l.Height, 2)
	head := writer{out: fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s">
<defs>
`, width, height)}
	for id, g := range body.glyphs {
		head.put(`<path id="g`, strconv.Itoa(id), `"`)
		head.pathData(g.Outline, glyphUnits, 1)
		head.put("/>\n")
	}
	head.out = fmt.Appendf(head.out, `</defs>
<rect width="%[1]s" height="%[2]s" fill="#ffffff"/>
<g transform="matrix(1 0 0 -1 0 %[2]s)" stroke-miterlimit="%[3]d">
`, width, height, display.MiterLimit)
	body.put(strings.Repeat("</g>\n", body.groups+1), "</svg>\n")
	if _, err := out.Write(head.out); err != nil {
		return err
	}
	_, err := out.Write(body.out)
	return err
}

func (w *writer) ops(ops []display.Op) {
	for i := 0; i < len(ops); i++ {
		op := &ops[i]
		switch op.Kind {
		case display.Fill, display.FillEvenOdd:
			w.put("<path")
			w.paint("fill", op.Color)
			if op.Kind == display.FillEvenOdd {
				w.put(` fill-rule="evenodd"`)
			}
			if stroke := display.StrokeOfFill(ops, i); stroke != nil {
				w.stroke(stroke)
				i++
			} else if isTile(op.Path) {
				w.put(` shape-rendering="crispEdges"`)
			}
			w.pathData(op.Path, 1, 2)
			w.put("/>\n")
		case display.Stroke:
			w.put(`<path fill="none"`)
			w.stroke(op)
			w.pathData(op.Path, 1, 2)
			w.put("/>\n")
		case display.Clip:
			w.clip(op.Path)
		case display.Unclip:
			w.groups--
			w.put("</g>\n")
		case display.Text:
			w.box(op.Placed, op.Color)
		case display.Image:
			w.picture(op.Placed)
		}
	}
}

// isTile reports whether p is an upright rectangle large enough to snap to
// pixels, which hides the seams between the cells of a heat map.
func isTile(p geom.Path) bool {
	if len(p.Points) < 4 || len(p.Verbs) > 6 {
		return false
	}
	from := p.Points[len(p.Points)-1]
	for _, to := range p.Points {
		if from.X != to.X && from.Y != to.Y {
			return false
		}
		from = to
	}
	bounds := p.Bounds()
	return min(bounds.Width(), bounds.Height()) >= 2
}

func (w *writer) put(parts ...string) {
	for _, s := range parts {
		w.out = append(w.out, s...)
	}
}

func (w *writer) numbers(decimals int, values ...float64) {
	for i, v := range values {
		if i > 0 {
			w.put(" ")
		}
		w.out = display.AppendNumber(w.out, v, decimals)
	}
}

func (w *writer) attribute(name string, values ...float64) {
	w.put(" ", name, `="`)
	w.numbers(3, values...)
	w.put(`"`)
}

func (w *writer) transform(m geom.Matrix) {
	w.put(` transform="matrix(`)
	w.numbers(6, m.A, m.B, m.C, m.D)
	w.put(" ")
	w.numbers(2, m.E, m.F)
	w.put(`)"`)
}

func (w *writer) pathData(p geom.Path, scale float64, decimals int) {
	w.put(` d="`)
	for verb, points := range p.Steps() {
		w.out = append(w.out, "MLCZ"[verb])
		for i, point := range points {
			if i > 0 {
				w.put(" ")
			}
			w.numbers(decimals, point.X*scale, point.Y*scale)
		}
	}
	w.put(`"`)
}

func (w *writer) paint(property string, c color.NRGBA) {
	w.put(" ", property, `="#`, hex.EncodeToString([]byte{c.R, c.G, c.B}), `"`)
	if c.A != 255 {
		w.attribute(property+"-opacity", float64(c.A)/255)
	}
}

func (w *writer) stroke(op *display.Op) {
	pen := op.Pen
	w.paint("stroke", op.Color)
	w.attribute("stroke-width", pen.Width)
	w.put([...]string{"", ` stroke-linecap="round"`, ` stroke-linecap="square"`}[pen.Cap])
	w.put([...]string{"", ` stroke-linejoin="round"`, ` stroke-linejoin="bevel"`}[pen.Join])
	if len(pen.Dash) > 0 {
		w.attribute("stroke-dasharray", pen.Dash...)
	}
	if pen.Phase != 0 {
		w.attribute("stroke-dashoffset", pen.Phase)
	}
}

func (w *writer) clip(p geom.Path) {
	id := "c" + strconv.Itoa(w.clips)
	w.clips++
	w.groups++
	w.put(`<clipPath id="`, id, `"><path`)
	w.pathData(p, 1, 2)
	w.put("/></clipPath>\n", `<g clip-path="url(#`, id, `)">`, "\n")
}

// box draws outlines, and labels their group with the text for screen readers and searches.
func (w *writer) box(p *display.Placed, ink color.NRGBA) {
	w.put(`<g role="img" aria-label="`, escape(p.Box.Text()), `"`)
	w.transform(p.Matrix)
	w.paint("fill", ink)
	w.put(">")
	recolor := func(own display.Ink) {
		if c := own.Or(ink); c != ink {
			w.paint("fill", c)
			if c.A == 255 && ink.A != 255 {
				w.put(` fill-opacity="1"`)
			}
		}
	}
	for _, g := range p.Box.Glyphs {
		if len(g.Outline.Verbs) == 0 {
			continue
		}
		id, known := w.ids[g.Glyph]
		if !known {
			id = len(w.glyphs)
			w.ids[g.Glyph], w.glyphs = id, append(w.glyphs, g.Glyph)
		}
		w.put(`<use xlink:href="#g`, strconv.Itoa(id), `"`)
		w.transform(geom.Scaling(1.0/glyphUnits, 1.0/glyphUnits).Then(g.Matrix()))
		recolor(g.Ink)
		w.put("/>")
	}
	for _, r := range p.Box.Rules {
		w.put("<path")
		recolor(r.Ink)
		w.pathData(r.Path(), 1, 3)
		w.put("/>")
	}
	w.put("</g>\n")
}

// escape makes s fit for an attribute, without the characters that XML forbids.
func escape(s string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return unicode.ReplacementChar
		}
		return r
	}, s))
}

func (w *writer) picture(p *display.Placed) {
	// SVG viewers turn a photograph upright by themselves.
	format := "png"
	if p.Picture.JPEG {
		format = "jpeg"
	}
	w.put(`<image width="1" height="1" preserveAspectRatio="none"`)
	w.transform(geom.Matrix{A: 1, D: -1, F: 1}.Then(p.Matrix))
	w.put(` xlink:href="data:image/`, format, ";base64,")
	w.out = base64.StdEncoding.AppendEncode(w.out, p.Picture.Data)
	w.put("\"/>\n")
}
