package typeset

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func pt(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }

func rect(x0, y0, x1, y1 float64) vg.Rectangle { return vg.Rectangle{Min: pt(x0, y0), Max: pt(x1, y1)} }

func polyline(xy ...float64) vg.Path {
	var p vg.Path
	p.Move(pt(xy[0], xy[1]))
	for i := 2; i < len(xy); i += 2 {
		p.Line(pt(xy[i], xy[i+1]))
	}
	return p
}

func circle(x, y, radius float64) vg.Path {
	var p vg.Path
	p.Arc(pt(x, y), vg.Length(radius), 0, 2*math.Pi)
	p.Close()
	return p
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.4f, want %.4f ± %g", what, got, want, tolerance)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error = %v, want one with %q", err, text)
	}
}

// formulas use every kind of construction. LaTeX accepts them too.
func formulas() []string {
	return strings.Split(strings.TrimSpace(string(must(os.ReadFile("testdata/formulas.tex")))), "\n")
}

func onePage(d *Drawing) Document { return Document{Pages: []Page{{Drawing: d}}} }

func pdfBytes(t testing.TB, doc Document) []byte {
	t.Helper()
	var out bytes.Buffer
	check(t, WritePDF(&out, doc))
	return out.Bytes()
}

func svgBytes(t testing.TB, d *Drawing) []byte {
	t.Helper()
	var out bytes.Buffer
	check(t, WriteSVG(&out, d))
	return out.Bytes()
}

func render(t testing.TB, d *Drawing, dpi float64) image.Image {
	t.Helper()
	var out bytes.Buffer
	check(t, WritePNG(&out, d, dpi))
	return must(png.Decode(&out))
}

// tool runs a program on data, which "FILE" stands for. It skips the test when the program is not installed.
func tool(t *testing.T, data []byte, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
	name := filepath.Join(t.TempDir(), "input")
	check(t, os.WriteFile(name, data, 0o600))
	for i, arg := range args {
		args[i] = strings.ReplaceAll(arg, "FILE", name)
	}
	var complaints bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s%s", program, err, out, &complaints)
	}
	return out
}

// darkness runs from 0 for white to 1 for black.
func darkness(m image.Image, x, y int) float64 {
	r, g, b, _ := m.At(x, y).RGBA()
	return 1 - float64(r+g+b)/(3*0xFFFF)
}

// inkArea returns the area of black that holds as much ink as d, in square points.
func inkArea(t *testing.T, d *Drawing) float64 {
	const scale = 4
	m, sum := render(t, d, 72*scale), 0.0
	for y := range m.Bounds().Dy() {
		for x := range m.Bounds().Dx() {
			sum += darkness(m, x, y)
		}
	}
	return sum / (scale * scale)
}
