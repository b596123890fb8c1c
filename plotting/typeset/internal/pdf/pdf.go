// Package pdf writes display lists as the pages of a PDF file, through fpdf.
package pdf

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/display"
)

// Document is the content of a file.
type Document struct {
	Pages         []Page
	Bookmarks     []Bookmark
	Title, Author string
	Date          time.Time
}

// Page is a drawing with its links.
type Page struct {
	display.List
	Links []Link
}

// Place is a height on a page, which is counted from 0.
type Place struct {
	Page int
	Y    float64
}

// Link leads to URL or, when that is empty, to Target.
type Link struct {
	Area   geom.Rect
	URL    string
	Target Place
}

// Bookmark is an entry in the outline.
type Bookmark struct {
	Title  string
	Level  int
	Target Place
}

// Write writes a document that has at least one page, and whose places all exist.
func Write(w io.Writer, doc Document) error {
	size := func(page int) fpdf.SizeType {
		return fpdf.SizeType{Wd: doc.Pages[page].Width, Ht: doc.Pages[page].Height}
	}
	f := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size(0)})
	f.SetCatalogSort(true)
	f.SetCompression(false) // see compressPages
	setMetadata(f, doc)

	shared := &resources{codes: map[character]code{}}
	for i, page := range doc.Pages {
		f.AddPageFormat("P", size(i))
		writeContent(f, shared, page.Ops)
		for _, link := range page.Links {
			addLink(f, doc, page.Height, link)
		}
	}
	addBookmarks(f, doc)
	for _, s := range shared.subsets {
		s.embed(f)
	}

	var out bytes.Buffer
	if err := f.Output(&out); err != nil {
		return fmt.Errorf("writing the PDF: %w", err)
	}
	file, err := parseFile(out.Bytes())
	if err == nil {
		file.compressPages()
		err = shared.complete(file)
	}
	if err != nil {
		return fmt.Errorf("writing the PDF: %w", err)
	}
	_, err = w.Write(file.bytes())
	return err
}

func setMetadata(f *fpdf.Fpdf, doc Document) {
	date := doc.Date
	if date.IsZero() {
		date = time.Unix(0, 0) // fpdf would read the clock
	}
	f.SetCreationDate(date.UTC())
	f.SetModificationDate(date.UTC())
	f.SetCreator("optreport", false)
	if doc.Title != "" {
		f.SetTitle(textString(doc.Title), false)
	}
	if doc.Author != "" {
		f.SetAuthor(textString(doc.Author), false)
	}
}

// textString encodes s as UTF-16; fpdf's own conversion fails above U+FFFF.
func textString(s string) string { return "\xfe\xff" + string(utf16Bytes(s)) }

func utf16Bytes(s string) []byte {
	var b []byte
	for _, u := range utf16.Encode([]rune(s)) {
		b = append(b, byte(u>>8), byte(u))
	}
	return b
}

// addLink adds a link to the current page. fpdf measures y down from the top.
func addLink(f *fpdf.Fpdf, doc Document, pageHeight float64, link Link) {
	x, y, w, h := link.Area.Min.X, pageHeight-link.Area.Max.Y, link.Area.Width(), link.Area.Height()
	if link.URL != "" {
		f.LinkString(x, y, w, h, asciiURL(link.URL))
		return
	}
	id := f.AddLink()
	f.SetLink(id, max(0, doc.Pages[link.Target.Page].Height-link.Target.Y), link.Target.Page+1)
	f.Link(x, y, w, h, id)
}

// asciiURL percent-encodes what PDF does not allow in a URI.
func asciiURL(url string) string {
	var s strings.Builder
	for _, c := range []byte(url) {
		if c <= ' ' || c > '~' {
			fmt.Fprintf(&s, "%%%02X", c)
		} else {
			s.WriteByte(c)
		}
	}
	return s.String()
}

func addBookmarks(f *fpdf.Fpdf, doc Document) {
	// fpdf measures every bookmark from the top of the last page.
	last := len(doc.Pages)
	top := doc.Pages[last-1].Height
	var open []int // the levels of the ancestors, since an outline cannot skip a level
	for _, b := range doc.Bookmarks {
		for len(open) > 0 && open[len(open)-1] >= b.Level {
			open = open[:len(open)-1]
		}
		f.SetPage(b.Target.Page + 1)
		f.Bookmark(textString(b.Title), len(open), top-b.Target.Y)
		open = append(open, b.Level)
	}
	f.SetPage(last)
}
