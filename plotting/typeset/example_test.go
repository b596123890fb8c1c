package typeset_test

import (
	"fmt"
	"io"
	"log"

	"gonum.org/v1/plot/vg"

	"optreport/plotting/typeset"
)

func Example() {
	label, err := typeset.Label(`step length $\alpha_k$`, typeset.Style{Size: 9})
	if err != nil {
		log.Fatal(err)
	}
	d := typeset.NewDrawing(label.Width, label.Height+label.Depth)
	d.DrawBox(label, vg.Point{Y: vg.Length(label.Depth)})
	if err := typeset.WriteSVG(io.Discard, d); err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.TextBounds()[0].Text)
	// Output: step length αk
}

func ExampleMath_mistake() {
	_, err := typeset.Math(`x + \alpah`, typeset.Style{})
	fmt.Println(err)
	// Output: unknown command \alpah (did you mean \alpha?)
}
