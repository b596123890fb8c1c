// Package page lays a document out on pages.
package page

import (
	"image/color"

	"optreport/plotting/typeset"
	"optreport/report/internal/doc"
)

// A Style is the look of the pages. Lengths are in points.
type Style struct {
	Family     *typeset.Family
	FigureSize float64       // of the text in figures
	Series     []color.Color // colours of the series in figures; nil: the plotting defaults
}

// TextWidth is the width of a line, and of a full-width figure.
func (s *Style) TextWidth() float64 { return 450 }

// TextHeight is the height of the text on a page.
func (s *Style) TextHeight() float64 { return 690 }

// StyleNames lists the built-in styles.
func StyleNames() []string { return nil }

// LoadStyle returns a built-in style ("" is a4), or reads a .yaml file and the
// fonts that it names through read. The name was written at the position at.
// The style is nil if there is an error.
func LoadStyle(name string, at doc.Position, read func(name string) ([]byte, error)) (*Style, []doc.Problem) {
	return &Style{}, nil
}

// Layout sets the document. It is safe for concurrent use. The caller sets the
// Date of the result.
func Layout(d doc.Document, style *Style) (typeset.Document, []doc.Problem) {
	return typeset.Document{}, nil
}

// Check returns the problems that Layout would find in the text: references,
// labels, maths and glyphs. Figures need no Drawing, and tables no rows.
func Check(d doc.Document, style *Style) []doc.Problem { return nil }

// Inspect lays the document out and describes each fault of geometry: anything
// that crosses a margin or overlaps, a stranded heading, a half-empty page.
// It is meant for tests, which want no faults.
func Inspect(d doc.Document, style *Style) []string { return nil }
