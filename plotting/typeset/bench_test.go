package typeset

import (
	"image/color"
	"io"
	"math"
	"strings"
	"testing"
)

// surface is a figure of the text's width with 6,400 outlined facets.
func surface() *Drawing {
	d := NewDrawing(450, 280)
	d.SetLineWidth(0.2)
	d.SetLineJoin(RoundJoin)
	for i := range 80 {
		for j := range 80 {
			var xy []float64
			for _, corner := range [][2]int{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}} {
				u, v := float64(corner[0]), float64(corner[1])
				xy = append(xy, 225+2.6*(u-v), 240-1.2*(u+v)+30*math.Sin(u/12)*math.Cos(v/9))
			}
			facet := polyline(xy...)
			facet.Close()
			d.SetColor(color.RGBA{R: uint8(3 * i), G: uint8(3 * j), B: 150, A: 255})
			d.Fill(facet)
			d.Stroke(facet)
		}
	}
	return d
}

// contours is a figure of the text's width with 15 filled levels and some labels.
func contours() *Drawing {
	d := NewDrawing(450, 220)
	d.Clip(rect(30, 20, 440, 210).Path())
	d.SetLineWidth(0.3)
	for level := 15.0; level > 0; level-- {
		var xy []float64
		for a := 0.0; a < 2*math.Pi; a += 0.01 {
			r := level * (1 + 0.2*math.Sin(5*a))
			xy = append(xy, 230+16*r*math.Cos(a), 110+8*r*math.Sin(a))
		}
		d.SetColor(color.Gray{Y: uint8(130 + 8*level)})
		d.Fill(polyline(xy...))
		d.SetColor(nil)
		d.Stroke(polyline(xy...))
		d.DrawBox(must(Label(`level $10^{-2}$`, Style{Size: 8})), pt(20*level, 12*level))
	}
	return d
}

func BenchmarkFigure(b *testing.B) {
	for _, figure := range []struct {
		name string
		*Drawing
	}{{"contours", contours()}, {"surface", surface()}} {
		run := func(format string, write func() error) {
			b.Run(figure.name+"/"+format, func(b *testing.B) {
				for b.Loop() {
					check(b, write())
				}
			})
		}
		run("PDF", func() error { return WritePDF(io.Discard, onePage(figure.Drawing)) })
		run("SVG", func() error { return WriteSVG(io.Discard, figure.Drawing) })
		run("PNG", func() error { return WritePNG(io.Discard, figure.Drawing, 300) })
	}
}

func BenchmarkThreePages(b *testing.B) {
	words := strings.Fields("Both methods take the largest step that satisfies the sufficient decrease condition")
	for b.Loop() {
		doc := onePage(specimen(LatinModern()))
		for range 2 {
			d := NewDrawing(595, 842)
			for line := range 50 {
				x := 70.0
				for _, word := range words {
					box := Text(word, Style{})
					d.DrawBox(box, pt(x, 780-14*float64(line)))
					x += box.Width + 3.5
				}
			}
			doc.Pages = append(doc.Pages, Page{Drawing: d})
		}
		check(b, WritePDF(io.Discard, doc))
	}
}
