package typeset

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"gonum.org/v1/plot/vg"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/pdf"
	"optreport/plotting/typeset/internal/raster"
	"optreport/plotting/typeset/internal/svg"
)

// Document is the content of a PDF file.
type Document struct {
	Pages     []Page
	Bookmarks []Bookmark
	Title     string
	Authors   []string
	Date      time.Time // the zero value is written as the Unix epoch
}

// Page is a page of the size of its drawing.
type Page struct {
	Drawing *Drawing
	Links   []Link
}

// Place is a height on a page.
type Place struct {
	Page int     // index into Document.Pages
	Y    float64 // from the foot of the page; a viewer puts it at the top of its window
}

// Link makes an area of a page lead to URL or, when that is empty, to Target.
type Link struct {
	Area   vg.Rectangle
	URL    string
	Target Place
}

// Bookmark is an entry in the outline that a viewer shows.
type Bookmark struct {
	Title  string
	Level  int // 0 is the outermost
	Target Place
}

// WritePDF writes doc with its fonts embedded and its text searchable. Equal documents give equal bytes.
func WritePDF(w io.Writer, doc Document) error {
	if len(doc.Pages) == 0 {
		return errors.New("the document has no pages")
	}
	out := pdf.Document{Title: doc.Title, Author: strings.Join(doc.Authors, ", "), Date: doc.Date}
	for i, page := range doc.Pages {
		if err := page.Drawing.checkSize(); err != nil {
			return fmt.Errorf("page %d: %w", i+1, err)
		}
		converted := pdf.Page{List: page.Drawing.list()}
		for _, link := range page.Links {
			area := geom.Bounds(geom.FromVG(link.Area.Min), geom.FromVG(link.Area.Max))
			if !inReach(area.Min) || !inReach(area.Max) || link.URL == "" && !doc.has(link.Target) {
				return fmt.Errorf("page %d: a link lies or leads outside the document", i+1)
			}
			converted.Links = append(converted.Links, pdf.Link{Area: area, URL: link.URL, Target: pdf.Place(link.Target)})
		}
		out.Pages = append(out.Pages, converted)
	}
	for _, b := range doc.Bookmarks {
		if !doc.has(b.Target) {
			return fmt.Errorf("the bookmark %q leads outside the document", b.Title)
		}
		out.Bookmarks = append(out.Bookmarks, pdf.Bookmark{Title: b.Title, Level: b.Level, Target: pdf.Place(b.Target)})
	}
	return pdf.Write(w, out)
}

func (doc Document) has(p Place) bool {
	return 0 <= p.Page && p.Page < len(doc.Pages) && inReach(geom.Point{Y: p.Y})
}

// WriteSVG writes d on a white background, as an SVG file that needs no fonts.
func WriteSVG(w io.Writer, d *Drawing) error {
	if err := d.checkSize(); err != nil {
		return err
	}
	return svg.Write(w, d.list())
}

// WritePNG writes d on a white background, at the given dots per inch.
func WritePNG(w io.Writer, d *Drawing, dpi float64) error {
	if err := d.checkSize(); err != nil {
		return err
	}
	return raster.WritePNG(w, d.list(), dpi)
}

func (d *Drawing) checkSize() error {
	const maxSide = 14400 // PDF's largest page
	switch {
	case d == nil || !(d.Width > 0 && d.Height > 0):
		return errors.New("the drawing has no area")
	case d.Width > maxSide || d.Height > maxSide:
		return fmt.Errorf("a drawing of %.0f × %.0f points is past the limit of %d a side", d.Width, d.Height, maxSide)
	}
	return nil
}
