package page

import (
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"optreport/plotting/typeset"
)

func (b *book) draw() typeset.Document {
	for n, sheet := range b.sheets {
		for _, e := range sheet.elements {
			if e.kind == anchorElement {
				*e.anchor = typeset.Place{Page: n, Y: float64(b.point(0, e.y).Y) + b.sizes.text}
			}
		}
	}
	out := typeset.Document{Title: b.title, Authors: b.authors, Bookmarks: b.bookmarks()}
	for n, sheet := range b.sheets {
		page := typeset.Page{Drawing: typeset.NewDrawing(b.paperWidth, b.paperHeight)}
		b.drawRunningHead(page.Drawing, n)
		for i := range sheet.elements {
			b.drawElement(&page, &sheet.elements[i])
		}
		b.drawPageNumber(page.Drawing, n)
		out.Pages = append(out.Pages, page)
	}
	return out
}

// point turns a place in the text area into one on the paper.
func (b *book) point(x, y float64) vg.Point {
	return vg.Point{X: vg.Length(b.margins.left + x), Y: vg.Length(b.paperHeight - b.margins.top - y)}
}

func (b *book) drawElement(page *typeset.Page, e *element) {
	d := page.Drawing
	area := vg.Rectangle{Min: b.point(e.x, e.y+e.height), Max: b.point(e.x+e.width, e.y)}
	switch e.kind {
	case boxElement:
		if e.box.Width > 0 {
			d.DrawBox(e.box, b.point(e.x, e.y))
		}
	case ruleElement:
		// Viewers keep stroked rules equally thick on screen, and not filled ones.
		var line vg.Path
		line.Move(b.point(e.x, e.y+e.height/2))
		line.Line(b.point(e.x+e.width, e.y+e.height/2))
		d.Push()
		d.SetColor(e.color)
		d.SetLineWidth(vg.Length(e.height))
		d.Stroke(line)
		d.Pop()
	case drawingElement:
		d.Push()
		d.Translate(area.Min)
		if scale := e.width / e.drawing.Width; scale != 1 {
			d.Scale(scale, scale)
		}
		d.DrawDrawing(e.drawing, vg.Point{})
		d.Pop()
	case pictureElement:
		d.DrawPicture(area, e.picture)
	case linkElement:
		link := typeset.Link{Area: area, URL: e.url}
		if e.anchor != nil {
			link.Target = *e.anchor
		}
		page.Links = append(page.Links, link)
	case pageNumberElement:
		number := typeset.Text(strconv.Itoa(e.anchor.Page+1), b.face(e.height))
		d.DrawBox(number, b.point(e.x-number.Width, e.y))
	}
}

func (b *book) drawPageNumber(d *typeset.Drawing, n int) {
	size := b.sizes.caption
	if b.sheets[n].cover || b.margins.bottom < 2*size {
		return
	}
	number := typeset.Text(strconv.Itoa(n+1), b.face(size))
	d.DrawBox(number, b.point((b.TextWidth()-number.Width)/2, b.TextHeight()+min(3*size, (b.margins.bottom+size)/2)))
}

// drawRunningHead puts the title at the left and, if there is room, the section
// at the right.
func (b *book) drawRunningHead(d *typeset.Drawing, n int) {
	face := b.face(b.sizes.footnote)
	face.Italic, face.Color = true, b.colors.muted
	if !b.runningHead || b.sheets[n].plain || b.margins.top < 4*face.Size {
		return
	}
	y := -2.4 * face.Size
	title := shortened(b.sheets[n].title, face, b.TextWidth())
	d.DrawBox(title, b.point(0, y))
	if section := typeset.Text(b.sectionOn(n), face); title.Width+section.Width+2*face.Size <= b.TextWidth() {
		d.DrawBox(section, b.point(b.TextWidth()-section.Width, y))
	}
}

// shortened drops words from the end of a text until it fits.
func shortened(text string, face typeset.Style, width float64) typeset.Box {
	words := strings.Fields(text)
	words = words[:min(len(words), 60)]
	box := typeset.Text(strings.Join(words, " "), face)
	for box.Width > width && len(words) > 0 {
		words = words[:len(words)-1]
		box = typeset.Text(strings.Join(words, " ")+" …", face)
	}
	return box
}

// sectionOn names the section that is current at the top of a page.
func (b *book) sectionOn(n int) string {
	var current *entry
	top := b.paperHeight - b.margins.top
	for _, e := range b.entries {
		if e.anchor.Page > n || e.anchor.Page == n && e.anchor.Y < top {
			break
		}
		if e.depth <= 0 {
			current = e
		}
	}
	if current == nil || current.depth < 0 {
		return ""
	}
	return current.name(". ")
}

func (e *entry) name(separator string) string {
	if e.number == "" {
		return e.setter.plain(e.title)
	}
	return e.number + separator + e.setter.plain(e.title)
}

func (b *book) bookmarks() []typeset.Bookmark {
	var marks []typeset.Bookmark
	var open []int // the depths of the entries that hold the next
	for _, e := range b.entries {
		for len(open) > 0 && open[len(open)-1] >= e.depth {
			open = open[:len(open)-1]
		}
		marks = append(marks, typeset.Bookmark{Title: e.name(" "), Level: len(open), Target: e.anchor})
		open = append(open, e.depth)
	}
	return marks
}
