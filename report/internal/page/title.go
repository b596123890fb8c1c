package page

import (
	"slices"
	"strings"

	"optreport/internal/diag"
	"optreport/internal/lists"
	"optreport/plotting/typeset"
	"optreport/report/internal/content"
)

func (g *galley) centered(text content.Inlines, size float64) []strip {
	o := g.column(size, g.width)
	o.align = centered
	return g.lines(text, o)
}

func (g *galley) titleLines(text content.Inlines, size float64, align alignment) []strip {
	o := g.column(size, g.width)
	o.align, o.face.Bold, o.face.Color = align, true, g.colors.heading
	return g.lines(text, o)
}

// byline lists the authors, with no break inside a name.
func byline(authors []string, at diag.Position) content.Inlines {
	names := lists.Map(authors, func(name string) string { return strings.Join(strings.Fields(name), "\u00a0") })
	return content.Text(lists.Join(names, "and")).From(at)
}

func positionOf(in content.Inlines) diag.Position {
	if len(in) == 0 {
		return diag.Position{}
	}
	return in[0].At
}

// titleBlock opens an article, or fills a title page at a larger scale.
func (g *galley) titleBlock(title content.Inlines, authors []string, date string, scale float64) {
	at := positionOf(title)
	g.add(g.titleLines(title, scale*g.sizes.title, centered)...)
	g.skip(0.9*scale*scale*scale, 0)
	g.add(g.centered(byline(authors, at), 1.09*g.size*(1+scale)/2)...)
	g.skip(0.3*scale*scale, 0)
	g.add(g.centered(content.Text(date).From(at), g.size)...)
	g.skip(1.6, 0.2)
}

// chapterHead opens a chapter of a bound report.
func (g *galley) chapterHead(c content.Chapter, t *target) {
	o := g.column(g.sizes.subsection, g.width)
	o.face.Color = g.colors.muted
	label := g.natural(content.Text(t.noun+" "+t.number), o)
	label.mark(&t.anchor)
	g.add(strip{frame: label})
	g.skip(0.4, 0)
	g.add(g.titleLines(c.Title, g.sizes.title, flushLeft)...)

	rule := frame{height: lightRule}
	rule.rule(0, 0, g.width, lightRule, g.colors.heading)
	g.skip(0.5, 0)
	g.add(strip{frame: rule})
	credit := byline(c.Authors, positionOf(c.Title))
	if len(credit) > 0 && c.Date != "" {
		credit = append(credit, content.Span{Text: ", "})
	}
	o = g.column(g.size, g.width)
	o.align = flushLeft
	g.skip(0.5, 0)
	g.add(g.lines(append(credit, content.Text(c.Date)...), o)...)
	g.skip(1.3, 0.2)
}

// abstract sets smaller text between wider margins, opened by its name.
func (g *galley) abstract(blocks []content.Block) {
	if len(blocks) == 0 {
		return
	}
	name := content.Inlines{{Text: "Abstract.", Bold: true}, {Text: " "}}
	if p, ok := blocks[0].(*content.Paragraph); ok {
		name, blocks = slices.Concat(name, p.Text), blocks[1:]
	}
	size := g.size
	g.size = g.sizes.caption
	g.narrowed(2.5*size, 2.5*size, func() {
		g.paragraph(&content.Paragraph{Text: name})
		g.blocks(blocks)
	})
	g.size, g.indent = size, false
	g.skip(1.3, 0.3)
}

// contents lists entries of two depths, the upper one being top.
func (g *galley) contents(entries []*entry, top int, titleSize float64) {
	entries = lists.Filter(entries, func(e *entry) bool { return e.depth <= top+1 })
	const mostWithSubsections = 24
	if top == 0 && len(entries) > mostWithSubsections {
		entries = slices.DeleteFunc(entries, func(e *entry) bool { return e.depth > top })
	}
	nested := slices.ContainsFunc(entries, func(e *entry) bool { return e.depth > top })
	size := g.size
	if top == 0 {
		size = g.sizes.caption
	}
	var hangs [2]float64
	for _, e := range entries {
		hangs[e.depth-top] = max(hangs[e.depth-top], g.word(e.number, g.face(size)).Width+size)
	}
	g.add(g.titleLines(content.Text("Contents"), titleSize, flushLeft)...)
	g.skip(0.04*titleSize, 0)
	g.penalty = forbidden
	for i, e := range entries {
		upper, left := e.depth == top, hangs[0]
		if upper {
			left = 0
		}
		if upper && nested {
			g.skip(0.3-0.4*float64(top), 0.1)
		} else if i > 0 && entries[i-1].depth < e.depth {
			g.penalty = forbidden
		}
		g.add(strip{frame: g.contentsLine(e, size, left, hangs[e.depth-top], upper && nested)})
	}
	g.skip(1.5, 0.3)
}

func (g *galley) contentsLine(e *entry, size, left, hang float64, bold bool) frame {
	const pageColumn = 2.2 // ems
	o := g.column(size, max(g.width-left-hang-(pageColumn+1)*size, size))
	o.align, o.face.Bold, o.inert = flushLeft, bold, true
	f := e.setter.block(e.title, o).moved(left + hang)
	f.height, f.baseline = max(f.height, o.leading), max(f.baseline, above*o.leading)
	last := lastLine(f)
	last.y = max(last.y, f.baseline)
	f.text(g.word(e.number, o.face), left, f.baseline)
	if !bold {
		// The dots stand on one grid, so that they line up from row to row.
		face := g.face(size)
		face.Color = g.colors.muted
		dot, pitch := g.word(".", face), 0.7*size
		end := g.width - pageColumn*size
		count := max(0, int((end-max(last.x+last.box.Width, left+hang))/pitch-0.5))
		leader := typeset.Join(slices.Repeat([]typeset.Box{{Width: pitch - dot.Width}, dot}, count)...)
		f.text(leader, end-leader.Width, last.y)
	}
	f.elements = append(f.elements,
		element{kind: pageNumberElement, x: g.width, y: last.y, height: size, anchor: &e.anchor},
		element{kind: linkElement, x: left, width: g.width - left, height: f.height, anchor: &e.anchor})
	return f
}
