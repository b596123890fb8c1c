package page

import (
	"image/color"

	"optreport/plotting/typeset"
)

// A Style is the look of the pages. Lengths are in points.
type Style struct {
	Family     *typeset.Family
	FigureSize float64       // of the text in figures
	Series     []color.Color // colours of the series in figures; nil: the plotting defaults

	paperWidth, paperHeight float64
	margins                 struct{ top, bottom, left, right float64 }
	sizes                   struct {
		text, leading, title, section, subsection float64
		caption, table, code, footnote            float64
		indent, paragraphSpace                    float64
	}
	colors struct {
		text, heading, link, muted       color.Color
		keyword, comment, string, number color.Color
	}
	justify, hyphenate, runningHead bool
	contents                        choice
}

type choice uint8

const (
	automatic choice = iota
	always
	never
)

// TextWidth is the width of a line, and of a full-width figure.
func (s *Style) TextWidth() float64 { return s.paperWidth - s.margins.left - s.margins.right }

// TextHeight is the height of the text on a page.
func (s *Style) TextHeight() float64 { return s.paperHeight - s.margins.top - s.margins.bottom }

// face returns the upright text face at a size.
func (s *Style) face(size float64) typeset.Style {
	return typeset.Style{Family: s.Family, Size: size, Color: s.colors.text}
}

// leading returns the distance between baselines for text of a size. Only the
// main text follows a wide spacing.
func (s *Style) leading(size float64) float64 {
	if size == s.sizes.text {
		return s.sizes.leading
	}
	return size * min(1.22, s.sizes.leading/s.sizes.text)
}

// column returns the options for justified text of a size and a width.
func (s *Style) column(size, width float64) textOptions {
	return textOptions{face: s.face(size), leading: s.leading(size), width: width}
}
