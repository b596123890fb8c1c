package plotting_test

import (
	"fmt"
	"io"
	"log"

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
