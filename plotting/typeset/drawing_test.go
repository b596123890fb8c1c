package typeset

import (
	"bytes"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot/vg"
)

// specimen uses every feature of a drawing.
func specimen(family *Family) *Drawing {
	d := NewDrawing(432, 576)
	y := 570.0
	for _, source := range formulas() {
		for _, line := range must(DisplayMath(source, Style{Family: family}, 420)) {
			y -= 6 + line.Height
			d.DrawBox(line.Box, pt(6, y))
			y -= line.Depth
		}
	}
	d.DrawBox(Text(scripts, Style{Family: family, Size: 14, Color: color.NRGBA{R: 200, A: 160}}), pt(6, 130))
	for i := range 3 {
		d.Push()
		d.Translate(pt(20+70*float64(i), 60))
		d.SetLineWidth(9)
		d.SetLineCap(LineCap(i))
		d.SetLineJoin(LineJoin(i))
		d.SetColor(color.NRGBA{B: 120, A: 200})
		d.Stroke(polyline(0, 0, 20, 45, 35, 5, 50, 30, 0, 20))
		d.SetLineDash([]vg.Length{14, 12, 3}, 5)
		d.Stroke(polyline(0, -40, 30, -20, 50, -45))
		d.Pop()
	}
	ring := append(circle(260, 30, 25), circle(260, 30, 12)...)
	d.FillEvenOdd(ring)
	d.Stroke(ring)
	d.DrawPicture(rect(380, 10, 420, 50), must(NewPicture(pngFile(128))))
	d.DrawPicture(rect(380, 60, 420, 100), must(NewPicture(jpegFile(1))))

	inner := NewDrawing(80, 40)
	inner.Clip(circle(30, 10, 30))
	inner.SetColor(color.NRGBA{G: 150, A: 255})
	inner.Fill(rect(0, 0, 80, 40).Path())
	inner.DrawBox(Text("turned and cut", Style{Size: 16, Bold: true, Color: color.White}), pt(0, 10))
	d.Translate(pt(310, 50))
	d.Rotate(0.6)
	d.Scale(1.2, 1.2)
	d.DrawDrawing(inner, pt(0, 0))
	d.Stroke(rect(0, 0, 70, 40).Path())
	return d
}

func TestInkHasTheAreaOfItsShape(t *testing.T) {
	corner := polyline(10, 10, 40, 10, 40, 40)
	for name, c := range map[string]struct {
		draw func(d *Drawing)
		area float64
	}{
		"disc":       {func(d *Drawing) { d.Fill(circle(25, 25, 20)) }, 400 * math.Pi},
		"even-odd":   {func(d *Drawing) { d.FillEvenOdd(append(circle(25, 25, 20), circle(25, 25, 10)...)) }, 300 * math.Pi},
		"nonzero":    {func(d *Drawing) { d.Fill(append(circle(25, 25, 20), circle(25, 25, 10)...)) }, 400 * math.Pi},
		"ring":       {func(d *Drawing) { d.Stroke(circle(25, 25, 15)) }, 300 * math.Pi},
		"thick ring": {func(d *Drawing) { d.Stroke(circle(25, 25, 3)) }, 64 * math.Pi},
		"mitre":      {func(d *Drawing) { d.Stroke(corner) }, 600},
		"bevel":      {func(d *Drawing) { d.SetLineJoin(BevelJoin); d.Stroke(corner) }, 587.5},
		"square cap": {func(d *Drawing) { d.SetLineCap(SquareCap); d.Stroke(corner) }, 700},
		"round cap":  {func(d *Drawing) { d.SetLineCap(RoundCap); d.Stroke(corner) }, 600 + 25*math.Pi},
		"dot":        {func(d *Drawing) { d.SetLineCap(RoundCap); d.Stroke(polyline(20, 20, 20, 20)) }, 25 * math.Pi},
		"dashes":     {func(d *Drawing) { d.SetLineDash([]vg.Length{6, 4}, 2); d.Stroke(polyline(0, 20, 45, 20)) }, 280},
		"retraced": {func(d *Drawing) {
			d.SetColor(color.Alpha{})
			d.Stroke(corner)
			d.SetColor(color.NRGBA{A: 102})
			d.Stroke(polyline(10, 20, 40, 20, 10, 20))
		}, 120},
		"broken":    {func(d *Drawing) { d.Stroke(polyline(0, 20, 10, 20, math.NaN(), 0, 30, 20, 40, 20)) }, 200},
		"far point": {func(d *Drawing) { d.Fill(polyline(0, 0, 2e200, 1e200, 2e200, 0)) }, 625},
		"clips": {func(d *Drawing) {
			d.Push()
			d.Clip(circle(25, 25, 20))
			d.Clip(rect(25, 0, 99, 99).Path())
			d.Fill(rect(-9, -9, 99, 99).Path())
			d.Pop()
			d.Stroke(polyline(0, 10, 10, 10))
		}, 200*math.Pi + 100},
		"empty clip": {func(d *Drawing) { d.Clip(nil); d.Stroke(corner) }, 0},
	} {
		d := NewDrawing(50, 50)
		d.SetLineWidth(10)
		c.draw(d)
		near(t, name, inkArea(t, d), c.area, 0.015*c.area)
	}
}

func TestAbuttingFillsLeaveNoSeam(t *testing.T) {
	d := NewDrawing(20, 20)
	d.Fill(polyline(0, 0, 7.3, 0, 12.1, 20, 0, 20))
	d.Fill(polyline(20, 0, 7.3, 0, 12.1, 20, 20, 20))
	near(t, "area", inkArea(t, d), 400, 0.01)
}

func TestBounds(t *testing.T) {
	word := Text("Ag", Style{})
	inner := NewDrawing(50, 50)
	inner.Rotate(math.Pi / 2)
	inner.DrawBox(word, pt(10, -20))
	d := NewDrawing(200, 200)
	d.Scale(2, 2)
	d.DrawDrawing(inner, pt(5, 0))
	bound := d.TextBounds()[0]
	r := bound.Rectangle()
	near(t, "left", float64(r.Min.X), 2*(25-word.Height), 1e-9)
	near(t, "top", float64(r.Max.Y), 2*(10+word.Width), 1e-9)
	if bound.Text != "Ag" || d.Bounds() != r {
		t.Errorf("text %q; bounds %v, want %v", bound.Text, d.Bounds(), r)
	}
	d.Clip(rect(0, 0, 40, 40).Path())
	d.Fill(rect(-100, -100, 100, 100).Path())
	if d.Bounds() != rect(0, 0, 80, 80) {
		t.Errorf("clipped bounds %v", d.Bounds())
	}
}

func TestStoredDrawingWritesTheSameBytes(t *testing.T) {
	d := specimen(LatinModern())
	data := must(d.MarshalBinary())
	var restored Drawing
	check(t, restored.UnmarshalBinary(data))
	if !bytes.Equal(pdfBytes(t, onePage(d)), pdfBytes(t, onePage(&restored))) || !bytes.Equal(svgBytes(t, d), svgBytes(t, &restored)) {
		t.Error("the restored drawing differs")
	}
	wantError(t, restored.UnmarshalBinary(nil), "damaged")
	wantError(t, restored.UnmarshalBinary(data[:len(data)/2]), "damaged")
	wantError(t, restored.UnmarshalBinary(resealed(bytes.ReplaceAll(data, []byte("lm-10"), []byte("xx-10")))), "font that is not loaded")
	data[len(data)/2] ^= 1
	wantError(t, restored.UnmarshalBinary(data), "damaged")
}

func TestWildNumbersGiveValidFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	wild := []float64{0, -1, 1e-300, 1e300, -1e308, 1e308, 1e7, math.NaN(), math.Inf(1), math.Inf(-1)}
	number := func() float64 {
		if random.IntN(5) == 0 {
			return wild[random.IntN(len(wild))]
		}
		return 40 * random.Float64()
	}
	length := func() vg.Length { return vg.Length(number()) }
	point := func() vg.Point { return pt(number(), number()) }
	var doc Document
	for range 150 {
		d := NewDrawing(40, 40)
		for range 12 {
			var p vg.Path
			for range random.IntN(6) {
				p = append(p, vg.PathComp{
					Type: random.IntN(5), Pos: point(), Control: []vg.Point{point(), point()}[:random.IntN(3)],
					Radius: length(), Start: number(), Angle: number(),
				})
			}
			actions := []func(){
				d.Push, d.Pop, func() { d.Stroke(p) }, func() { d.Stroke(p) }, func() { d.Fill(p) }, func() { d.Clip(p) },
				func() { d.SetLineWidth(length()) }, func() { d.SetLineDash([]vg.Length{length(), length()}, length()) },
				func() { d.Scale(number()/20, number()/20) }, func() { d.Rotate(number()) }, func() { d.SetLineJoin(RoundJoin) },
				func() { d.DrawBox(Text("a", Style{Size: number()}), point()) }, func() { d.DrawDrawing(d, point()) },
			}
			actions[random.IntN(len(actions))]()
		}
		render(t, d, 36)
		wellFormed(t, svgBytes(t, d))
		if r := d.Bounds(); math.IsNaN(float64(r.Size().X * 0)) {
			t.Fatalf("bounds %v", r)
		}
		doc.Pages = append(doc.Pages, Page{Drawing: d})
	}
	tool(t, pdfBytes(t, doc), "qpdf", "--check", "FILE")
}
