package typeset

import (
	"math"

	"optreport/internal/lists"
	"optreport/plotting/typeset/internal/mathbox"
	"optreport/plotting/typeset/internal/texparse"
)

// Error is a mistake in maths.
type Error struct {
	Offset        int // in bytes, into the string that was passed
	Message, Hint string
}

// Error returns the message, with the hint if there is one.
func (e *Error) Error() string {
	if e.Hint == "" {
		return e.Message
	}
	return e.Message + " (" + e.Hint + ")"
}

// parse parses maths that begins at an offset in the caller's string.
func parse(source string, offset int, display bool) (texparse.Formula, error) {
	formula, err := texparse.Parse(source, display)
	if err != nil {
		return texparse.Formula{}, &Error{offset + err.Offset, err.Message, err.Hint}
	}
	return formula, nil
}

// Math sets TeX maths, without dollar signs, in text style as one box. The error is an [*Error].
func Math(source string, style Style) (Box, error) {
	formula, err := parse(source, 0, false)
	if err != nil {
		return Box{}, err
	}
	return style.finish(mathbox.Inline(formula.List, style.font())), nil
}

// Piece is a part of inline maths after which a line may break.
type Piece struct {
	Box
	Space   float64 // follows the piece, unless the line breaks there
	Penalty int     // the cost of that break: 500 after a relation, 700 after an operator, 900 after a comma, more within brackets
}

// InlineMath is like [Math], but cuts the formula where a line may break. There is at least one piece.
func InlineMath(source string, style Style) ([]Piece, error) {
	formula, err := parse(source, 0, false)
	if err != nil {
		return nil, err
	}
	parts := mathbox.InlineParts(formula.List, style.font())
	return lists.Map(parts, func(p mathbox.Part) Piece { return Piece{style.finish(p.Box), p.Space, p.Penalty} }), nil
}

// Line is a line of displayed maths. The lines of a display have one width,
// so that centring each keeps them aligned.
type Line struct {
	Box
	Gap      float64 // between the depth of the line before and the height of this one
	Numbered bool    // it ends an equation, or a row of align or gather, with no \nonumber or star
	Tag      string  // from \tag: a [Label] text to print in place of the number
	Label    string  // from \label
}

// DisplayMath sets maths in display style, in one or more lines no wider than
// maxWidth. What cannot be broken is scaled down. Unless maxWidth is positive,
// any width will do. The error is an [*Error].
func DisplayMath(source string, style Style, maxWidth float64) ([]Line, error) {
	formula, err := parse(source, 0, true)
	if err != nil {
		return nil, err
	}
	if !(maxWidth > 0) {
		maxWidth = math.Inf(1)
	}
	var lines []Line
	for _, l := range mathbox.Display(formula, style.font(), maxWidth) {
		lines = append(lines, Line{style.finish(l.Box), l.Gap, !l.NoNumber, l.Tag, l.Label})
	}
	return lines, nil
}
