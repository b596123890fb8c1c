package typeset

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image/color"
	"math"
	"slices"
	"sync"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

const scripts = "Erdős Łódź Việt Ελληνικά Привет"

func everyStyle() []Style {
	var styles []Style
	for _, family := range []*Family{LatinModern(), Times()} {
		for shape := range 8 {
			styles = append(styles, Style{Family: family, Bold: shape&1 != 0, Italic: shape&2 != 0, Mono: shape&4 != 0})
		}
	}
	return styles
}

func TestKerningAndLigatures(t *testing.T) {
	for _, style := range everyStyle() {
		kern := Text("AV", style).Width - Text("A", style).Width - Text("V", style).Width
		office := Text("office", style)
		if kerned, joined := kern < -0.3, len(office.glyphs) < 6; kerned == style.Mono || joined == style.Mono {
			t.Errorf("%s %+v: kern %.2f, %d glyphs in office", style.Family.ID(), style, kern, len(office.glyphs))
		}
		if office.Text() != "office" {
			t.Errorf("the text of office is %q", office.Text())
		}
	}
}

func TestScriptsAndMissingCharacters(t *testing.T) {
	for _, style := range everyStyle() {
		if got := string(Text(scripts+" ≤ ‖x‖ 10⁻⁴ x̄ 中\x00中", style).Missing()); got != "中\x00" {
			t.Errorf("%+v: missing %q", style, got)
		}
	}
	composed, decomposed := Text("Erdős", Style{}), Text("Erdo\u030Bs", Style{})
	if !slices.Equal(composed.glyphs, decomposed.glyphs) {
		t.Error("a decomposed letter is set differently")
	}
	d := NewDrawing(10, 10)
	d.DrawBox(must(Label("a😀 $中$", Style{})), pt(0, 0))
	if got := string(d.Missing()); got != "😀中" {
		t.Errorf("the drawing misses %q", got)
	}
}

func TestMonospaceKeepsItsColumns(t *testing.T) {
	mono := Style{Mono: true}
	near(t, "width", Text("αж≤ ∇é", mono).Width, 6*mono.Metrics().Space, 1e-9)
}

func TestSmallTextUsesAWiderDesign(t *testing.T) {
	perEm := func(size float64) float64 { return Text("minimum", Style{Size: size}).Width / size }
	if widths := []float64{perEm(17), perEm(12), perEm(10), perEm(8)}; !slices.IsSorted(widths) || widths[0] == widths[3] {
		t.Errorf("widths per em: %v", widths)
	}
	small := Style{Size: 8}
	near(t, "digits in maths", must(Math("10.5", small)).Width, Text("10.5", small).Width, 1e-9)
}

func TestUserFaces(t *testing.T) {
	family := must(Times().WithText(Faces{Regular: goregular.TTF, Bold: gobold.TTF}))
	if family.ID() == Times().ID() {
		t.Error("the ID ignores the faces")
	}
	d := NewDrawing(100, 20)
	d.DrawBox(must(Label("word $x$", Style{Family: family, Bold: true, Italic: true})), pt(0, 5))
	file := pdfBytes(t, onePage(d))
	for _, name := range []string{"+Go-Bold", "+STIXTwoMath"} {
		if !bytes.Contains(file, []byte(name)) {
			t.Errorf("the PDF has no font %s", name)
		}
	}
	check(t, new(Drawing).UnmarshalBinary(must(d.MarshalBinary())))

	_, err := family.WithText(Faces{Bold: gobold.TTF})
	wantError(t, err, "needs a regular face")
	_, err = family.WithText(Faces{Regular: goregular.TTF, Italic: goregular.TTF[:500]})
	wantError(t, err, "the italic face is not a TrueType or OpenType font")
	coarse := bytes.Clone(goregular.TTF)
	head := binary.BigEndian.Uint32(coarse[bytes.Index(coarse, []byte("head"))+8:])
	binary.BigEndian.PutUint16(coarse[head+18:], 8) // units per em
	_, err = family.WithText(Faces{Regular: coarse})
	wantError(t, err, "em is too small")
}

func TestJoinRaiseAndScaleLeaveTheirOperandsAlone(t *testing.T) {
	a := Text("ag", Style{Color: color.Black})
	before := slices.Clone(a.glyphs)
	b := Join(a, Box{Width: 3}, a.Raised(4)).Scaled(2)
	near(t, "width", b.Width, 2*(2*a.Width+3), 1e-9)
	near(t, "height", b.Height, 2*(a.Height+4), 1e-9)
	near(t, "depth", b.Depth, 2*a.Depth, 1e-9)
	if !slices.Equal(a.glyphs, before) || b.Text() != "agag" {
		t.Errorf("text %q, or the operand changed", b.Text())
	}
}

func TestLabels(t *testing.T) {
	for label, want := range map[string]string{
		`error $\|x_k - x^*\|_2$`:                `error ‖xₖ − x*‖₂`,
		`$h = 10^{-4}$, \$5`:                     `h = 10⁻⁴, $5`,
		`$x_0=(-1.2,1)$`:                         `x₀ = (−1.2, 1)`,
		`$\frac{a+b}{2}\sqrt{n}\,\alpha_{\max}$`: `(a + b)/2√n α_max`,
		`$\log x \text{ if $x\in\mathbb R$}$`:    `log x if x ∈ ℝ`,
		`broken $\nope$`:                         `broken $\nope$`,
	} {
		if got := PlainText(label); got != want {
			t.Errorf("PlainText(%q) = %q, want %q", label, got, want)
		}
	}
	for _, s := range []string{`$5 and $6`, `a\$b`, `\\$`, `C:\x_1{`, `$`} {
		if got := must(Label(EscapeLabel(s), Style{})).Text(); got != s {
			t.Errorf("%q prints as %q", s, got)
		}
	}
	for label, offset := range map[string]int{`é $x$ $\alpah$`: 8, `cost in $`: 8, `$x^{2$`: 3} {
		_, err := Label(label, Style{})
		if e, ok := errors.AsType[*Error](err); !ok || e.Offset != offset {
			t.Errorf("Label(%q): %#v, want offset %d", label, err, offset)
		}
	}
}

func TestHandlerDrawsWhereGonumMeasures(t *testing.T) {
	for _, rotation := range []float64{0, math.Pi / 2} {
		for _, align := range []float64{0, -0.5, -1} {
			style := text.Style{
				Font: font.Font{Size: 9}, Handler: Handler{}, Rotation: rotation,
				XAlign: text.XAlignment(align), YAlign: text.YAlignment(align),
			}
			const label = "error\n$\\frac{a}{b_j}$"
			d := NewDrawing(100, 100)
			c := draw.New(d)
			c.FillText(style, pt(50, 50), label)
			ink, allowed := d.Bounds().Size(), style.Rectangle(label).Size()
			if len(d.TextBounds()) != 2 || ink.X > allowed.X+0.01 || ink.Y > allowed.Y+0.01 {
				t.Errorf("rotation %v, align %v: ink %v in %v", rotation, align, ink, allowed)
			}
			if rotation == 0 {
				near(t, "left edge", float64(d.Bounds().Min.X), 50+align*float64(allowed.X), 0.01)
				near(t, "bottom edge", float64(d.Bounds().Min.Y), 50+align*float64(allowed.Y), 0.01)
			}
		}
	}
}

func TestHandlerFillsOutlinesOnOtherCanvases(t *testing.T) {
	var c recorder.Canvas
	Handler{}.Draw(&c, `$\frac12$`, text.Style{Font: font.Font{Size: 9}}, pt(0, 0))
	fills := 0
	for _, action := range c.Actions {
		if _, ok := action.(*recorder.Fill); ok {
			fills++
		}
	}
	if fills != 3 {
		t.Errorf("%d fills, want two digits and a rule", fills)
	}
}

func TestConcurrentUseGivesEqualFiles(t *testing.T) {
	files := make([][]byte, 4)
	var group sync.WaitGroup
	for i := range files {
		group.Go(func() { files[i] = pdfBytes(t, onePage(specimen(Times()))) })
	}
	group.Wait()
	for _, file := range files[1:] {
		if !bytes.Equal(file, files[0]) {
			t.Error("the files differ")
		}
	}
}
