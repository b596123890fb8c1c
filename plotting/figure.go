// Package plotting draws the figures of a report: plain numbers in, a vector
// drawing out. It knows no solver.
//
// A [Figure] is a grid of panels, each holding one [Plot]: [Contour],
// [Surface], [Lines], [Curve], [Bars], [HeatMap], or [Gonum] for any plotter
// of gonum/plot. Whatever is left at its zero value (limits, scales, levels,
// size, the legend's place) is chosen from the data.
//
// Lengths are in points. Every title and label is text with TeX
// between dollar signs, as [typeset.Label] reads it.
package plotting

import (
	"image/color"

	"optreport/plotting/typeset"
)

// Figure is a grid of panels with one legend.
type Figure struct {
	Panels []Panel
	// Columns is the number of panels in a row; 0 chooses it.
	Columns int
	// Width is the width of the drawing, 440 if 0. A lone panel of suited
	// height may use less, since it would look stretched at full text width.
	Width float64
	// ExactWidth makes a lone panel use all of Width.
	ExactWidth bool
	// Height is the height of the drawing; 0 suits it to the panels.
	Height float64
	Legend Legend
}

// Panel is one framed plot. In a figure of several, titles get the prefixes
// (a), (b), ... and panels whose axes have the same label share their range,
// unless that would flatten the data of one of them.
type Panel struct {
	Title string
	X, Y  Axis
	Plot  Plot
}

// Axis describes one axis of a panel.
type Axis struct {
	Label string
	Scale Scale
	// Min and Max are the limits. If they are equal both are chosen from the
	// data; so is either one that is NaN.
	Min, Max float64
	// Whole keeps the ticks on whole numbers, as for iterations.
	Whole bool
	// Categories names the positions 0, 1, ... of a categorical axis, which
	// has no limits or scale.
	Categories []string
}

// Scale is the spacing of values along an axis.
type Scale int

// The scales.
const (
	// AutoScale is logarithmic for data that is never negative and spans
	// orders of magnitude, and linear otherwise.
	AutoScale Scale = iota
	LinearScale
	LogScale
)

// Legend says where a figure's legend goes.
type Legend int

// The places of a legend.
const (
	// AutoLegend lies inside a panel that has free room, else below the panels.
	AutoLegend Legend = iota
	NoLegend
	LegendBelow
)

// Theme is the look that figures share with the page around them.
type Theme struct {
	// Family is the type family; nil means Latin Modern.
	Family *typeset.Family
	// Size is the size of axis labels and titles, 9 if 0. Ticks and legends
	// are slightly smaller.
	Size float64
	// Colors replaces the colour-blind-safe series colours.
	Colors []color.Color
}

// Rendered is a drawn figure.
type Rendered struct {
	Drawing *typeset.Drawing
	// Notes lists, in a fixed order, the marks that the caption should explain.
	Notes []Note

	audit audit
}
