package typeset

import "optreport/plotting/typeset/internal/display"

// Box is set text or maths. Its origin is at the left end of the baseline.
// Height and Depth are those of the ink. Box{Width: w} is blank space.
type Box struct {
	Width, Height, Depth float64

	glyphs []display.Glyph
	rules  []display.Rule
}

func wrap(b display.Box) Box { return Box{b.Width, b.Height, b.Depth, b.Glyphs, b.Rules} }

func (b Box) unwrap() display.Box {
	return display.Box{Width: b.Width, Height: b.Height, Depth: b.Depth, Glyphs: b.glyphs, Rules: b.rules}
}

// Text sets s on one line, with kerning and ligatures.
func Text(s string, style Style) Box { return style.finish(style.font().Set(s)) }

// Join sets boxes side by side on one baseline.
func Join(boxes ...Box) Box {
	var joined display.Box
	for _, b := range boxes {
		joined.Append(b.unwrap())
	}
	return wrap(joined)
}

// Missing returns the characters for which no font has a glyph. Each prints as a placeholder.
func (b Box) Missing() []rune { return b.unwrap().AppendMissing(nil) }

// Text returns the characters in the box.
func (b Box) Text() string { return b.unwrap().Text() }

// Raised returns the box moved up by dy.
func (b Box) Raised(dy float64) Box { return wrap(b.unwrap().Raised(dy)) }

// Scaled returns the box magnified by factor.
func (b Box) Scaled(factor float64) Box { return wrap(b.unwrap().Scaled(factor)) }
