package page

import (
	"image/color"

	"optreport/plotting/typeset"
)

// A frame is a rectangle of finished content. Its origin is at the top left and
// y grows downward, as a page fills.
type frame struct {
	width, height float64
	baseline      float64 // of the first line
	elements      []element
	notes         []*footnote // those whose marks are in it
}

type elementKind uint8

const (
	boxElement        elementKind = iota // at its baseline origin
	ruleElement                          // this and the rest at their top left corner
	drawingElement                       // scaled to the element's size
	pictureElement                       // likewise
	linkElement                          // to url, or else to anchor
	anchorElement                        // gives the anchor its place
	pageNumberElement                    // the anchor's page, ending at x, of size height
)

type element struct {
	kind                elementKind
	x, y, width, height float64
	box                 typeset.Box
	color               color.Color
	drawing             *typeset.Drawing
	picture             *typeset.Picture
	url                 string
	anchor              *typeset.Place
}

func (f *frame) text(b typeset.Box, x, baseline float64) {
	f.elements = append(f.elements, element{x: x, y: baseline, box: b})
}

func (f *frame) rule(x, y, width, thickness float64, c color.Color) {
	f.elements = append(f.elements, element{kind: ruleElement, x: x, y: y, width: width, height: thickness, color: c})
}

// mark makes the top of the frame the place of an anchor.
func (f *frame) mark(anchor *typeset.Place) {
	f.elements = append(f.elements, element{kind: anchorElement, anchor: anchor})
}

// put copies another frame into f, which grows to hold it.
func (f *frame) put(other frame, x, y float64) {
	for _, e := range other.elements {
		e.x, e.y = e.x+x, e.y+y
		f.elements = append(f.elements, e)
	}
	f.notes = append(f.notes, other.notes...)
	f.width, f.height = max(f.width, x+other.width), max(f.height, y+other.height)
}

// below puts another frame under what f holds.
func (f *frame) below(other frame, x, space float64) { f.put(other, x, f.height+space) }

// moved returns a copy that begins x further right.
func (f frame) moved(x float64) frame {
	out := frame{baseline: f.baseline}
	out.put(f, x, 0)
	return out
}

// scaled returns a copy magnified about its origin.
func (f frame) scaled(by float64) frame {
	out := f.moved(0)
	out.width, out.height, out.baseline = by*f.width, by*f.height, by*f.baseline
	for i := range out.elements {
		e := &out.elements[i]
		e.x, e.y, e.width, e.height = by*e.x, by*e.y, by*e.width, by*e.height
		if e.kind == boxElement {
			e.box = e.box.Scaled(by)
		}
	}
	return out
}

// within returns the frame shrunk to a height if it is taller, about the middle
// of a column of the given width.
func (f frame) within(width, height float64) frame {
	if f.height <= height {
		return f
	}
	by := height / f.height
	return f.scaled(by).moved((1 - by) * width / 2)
}

// A strip is a slice of the text that a page cannot break: a line, a table's
// row, a line of maths. A strip with a float is empty, and marks its place.
type strip struct {
	frame
	space, stretch float64 // above it, unless it opens a page
	penalty        float64 // the cost of a page break above it
	float          *float
	heading        *entry  // if it is a heading
	footnotes      []strip // go to the foot of its page
	newPage        bool
	inBlock        bool // it continues a listing
	opensTable     bool // the first strip of a numbered table that does not float
	sequel         *sequel
}

// A sequel is what a page break adds when it falls above a strip inside a table.
type sequel struct {
	foot   frame        // ends the page before
	extra  float64      // by how much opened is taller than the strip
	opened func() frame // replaces the strip
}

// The costs of page breaks. For scale, a page that ends five lines short costs about 250.
const (
	inParagraph   = 5
	afterHyphen   = 40
	inListing     = 30
	inTable       = 60
	afterLeadIn   = 400
	inEquation    = 450
	beforeDisplay = 1500
	forbidden     = 1e6
)

// stack joins strips into one frame, with any floats where they stand.
func stack(strips []strip) frame {
	var f frame
	for i, s := range strips {
		if s.float != nil {
			s.frame, s.space = s.float.frame(1), max(s.space, 6)
		}
		if i == 0 {
			s.space, f.baseline = 0, s.baseline
		}
		f.below(s.frame, 0, s.space)
	}
	return f
}

// keepTogether sets the penalties between strips, so that a break leaves at
// least the given number on each side.
func keepTogether(strips []strip, least int, penalty float64) {
	for i := 1; i < len(strips); i++ {
		strips[i].penalty += penalty
		if i < least || len(strips)-i < least {
			strips[i].penalty = forbidden
		}
	}
}
