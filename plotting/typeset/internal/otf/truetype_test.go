package otf

import (
	"math"
	"testing"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"golang.org/x/image/font/gofont/goregular"

	"optreport/internal/geom"
)

// flatten returns closely spaced points along an outline.
func flatten(p geom.Path) []geom.Point {
	var points []geom.Point
	for verb, to := range p.Steps() {
		if verb == geom.Cubic {
			points = geom.AppendCubic(points, points[len(points)-1], to[0], to[1], to[2], 2e-5)
		} else {
			points = append(points, to...)
		}
	}
	return points
}

func distance(p geom.Point, line []geom.Point) float64 {
	least := math.Inf(1)
	for i, b := range line[1:] {
		along, to := b.Sub(line[i]), p.Sub(line[i])
		t := (along.X*to.X + along.Y*to.Y) / (along.X*along.X + along.Y*along.Y + 1e-30)
		least = min(least, line[i].Toward(b, min(max(t, 0), 1)).Sub(p).Len())
	}
	return least
}

func TestBuiltFontKeepsOutlinesAndWidths(t *testing.T) {
	for _, data := range [][]byte{lmmath.TTF, goregular.TTF} {
		source, err := Parse("source", data)
		if err != nil {
			t.Fatal(err)
		}
		var glyphs []Mapping
		for i, r := range " @gS∑∫&8" {
			glyphs = append(glyphs, Mapping{'a' + rune(i), source.Lookup(r)})
		}
		file := TrueType("Built", glyphs)
		built, err := Parse("built", file)
		if err != nil {
			t.Fatal(err)
		}
		if built.Name != "Built" || checksum(file) != 0xB1B0AFBA {
			t.Errorf("name %q, checksum %x", built.Name, checksum(file))
		}
		for _, m := range glyphs {
			g := built.Lookup(m.Char)
			worst, original := math.Abs(g.Advance-m.Glyph.Advance), flatten(m.Glyph.Outline)
			points := flatten(g.Outline)
			for _, p := range points {
				worst = max(worst, distance(p, original))
			}
			if worst > 0.0015 || (len(points) == 0) != (len(original) == 0) {
				t.Errorf("%s, glyph %d strays by %.4f em", source.Name, m.Glyph.ID, worst)
			}
		}
	}
}
