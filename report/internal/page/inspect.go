package page

import (
	"fmt"

	"optreport/report/internal/content"
)

// tolerance lets the ink boxes of neighbours touch, as a kerned pair's do.
const tolerance = 0.5

// Inspect lays the document out and describes each fault of geometry: anything
// that crosses a margin or overlaps, a stranded heading, a half-empty page.
// It is meant for tests, which want no faults. A figure counts as its rectangle.
func Inspect(d content.Document, style *Style) []string {
	var faults []string
	for n, sheet := range bind(d, style).sheets {
		for _, fault := range sheet.faults(style) {
			faults = append(faults, fmt.Sprintf("page %d: %s", n+1, fault))
		}
	}
	return faults
}

// An extent is the rectangle that an element covers.
type extent struct {
	name                     string
	isRule                   bool
	left, top, right, bottom float64
}

func (s *sheet) extents() []extent {
	var extents []extent
	for _, e := range s.elements {
		switch e.kind {
		case boxElement:
			if e.box.Width > 0 && e.box.Height+e.box.Depth > 0 {
				extents = append(extents, extent{fmt.Sprintf("the text %.40q", e.box.Text()), false, e.x, e.y - e.box.Height, e.x + e.box.Width, e.y + e.box.Depth})
			}
		case ruleElement:
			extents = append(extents, extent{"a rule", true, e.x, e.y, e.x + e.width, e.y + e.height})
		case drawingElement, pictureElement:
			extents = append(extents, extent{"a figure", false, e.x, e.y, e.x + e.width, e.y + e.height})
		}
	}
	return extents
}

func (s *sheet) faults(style *Style) []string {
	var faults []string
	if !s.final && s.filled < 0.5 {
		faults = append(faults, fmt.Sprintf("only %.0f%% of it is filled", 100*s.filled))
	}
	if s.stranded {
		faults = append(faults, "it ends with a heading")
	}
	extents := s.extents()
	for i, a := range extents {
		if !(a.left >= -tolerance && a.top >= -tolerance && a.right <= style.TextWidth()+tolerance && a.bottom <= style.TextHeight()+tolerance) {
			faults = append(faults, a.name+" crosses a margin")
		}
		for _, b := range extents[:i] {
			if a.overlaps(b) {
				faults = append(faults, a.name+" overlaps "+b.name)
			}
		}
	}
	return faults
}

func (a extent) overlaps(b extent) bool {
	if a.isRule && a.left >= b.left-tolerance && a.right <= b.right+tolerance && a.top > b.top+2 && a.bottom < b.bottom {
		return false // it strikes out text
	}
	return a.left < b.right-tolerance && b.left < a.right-tolerance && a.top < b.bottom-tolerance && b.top < a.bottom-tolerance
}
