package plotting_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"optreport/plotting"
	"optreport/plotting/typeset"
)

func Example() {
	figure := plotting.Figure{Panels: []plotting.Panel{{
		X: plotting.Axis{Label: "iteration $k$"},
		Y: plotting.Axis{Label: `$\|x_k - x^*\|$`},
		Plot: plotting.Lines{Series: []plotting.Series{
			{Label: "Newton", Y: []float64{1, 0.1, 1e-2, 1e-4, 1e-8, 0}},
		}},
	}}}
	rendered, err := figure.Draw(plotting.Theme{})
	if err != nil {
		log.Fatal(err)
	}
	if err := typeset.WriteSVG(io.Discard, rendered.Drawing); err != nil {
		log.Fatal(err)
	}
	fmt.Println(rendered.Notes)
	// Output: [Values that are exactly zero are drawn at the mark 0, past the break in the axis.]
}

func ExampleLines() {
	figure := plotting.Figure{Panels: []plotting.Panel{{
		X: plotting.Axis{Label: "step $h$"},
		Y: plotting.Axis{Label: "error"},
		Plot: plotting.Lines{Series: []plotting.Series{
			{Label: "forward", Style: 0, X: []float64{0.1, 0.01, 0.001}, Y: []float64{4e-2, 4e-3, 4e-4}},
			{Label: "central", Style: 1, X: []float64{0.1, 0.01, 0.001}, Y: []float64{9e-4, 9e-6, 9e-8}},
		}},
	}}}
	rendered, err := figure.Draw(plotting.Theme{})
	if err != nil {
		log.Fatal(err)
	}
	var pdf bytes.Buffer // or a file
	if err := typeset.WritePDF(&pdf, typeset.Document{Pages: []typeset.Page{{Drawing: rendered.Drawing}}}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4s\n", pdf.Bytes())
	// Output: %PDF
}

func ExampleGonum() {
	measured, err := plotter.NewScatter(plotter.XYs{{X: 1, Y: 0.4}, {X: 2, Y: 0.12}, {X: 4, Y: 0.02}})
	if err != nil {
		log.Fatal(err)
	}
	model := plotter.NewFunction(func(t float64) float64 { return math.Exp(-t) })
	figure := plotting.Figure{Panels: []plotting.Panel{{
		X: plotting.Axis{Label: "time $t$"},
		Y: plotting.Axis{Label: "residual", Scale: plotting.LogScale},
		Plot: plotting.Gonum{
			Plotters: []plot.Plotter{measured, model},
			Labels:   []string{"measured", "$e^{-t}$"},
		},
	}}}
	rendered, err := figure.Draw(plotting.Theme{})
	if err != nil {
		log.Fatal(err)
	}
	var png bytes.Buffer // or a file
	if err := typeset.WritePNG(&png, rendered.Drawing, 300); err != nil {
		log.Fatal(err)
	}
	if err := figure.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// series,x,y
	// measured,1,0.4
	// measured,2,0.12
	// measured,4,0.02
}
