package page

import (
	"strconv"

	"optreport/report/internal/content"
)

func (g *galley) algorithm(a *content.Algorithm) {
	size, width := g.sizes.table, g.TextWidth()
	o := g.column(size, width)
	o.align, o.leading = flushLeft, 1.32*size
	pad := 0.3 * size

	var head frame
	head.rule(0, 0, width, heavyRule, g.colors.text)
	title := a.Caption
	if t := g.take(a); t != nil {
		title = captionText(t, title)
		head.mark(&t.anchor)
	}
	head.put(g.block(title, o), 0, heavyRule+pad)
	head.rule(0, head.height+0.7*pad, width, thinRule, g.colors.text)
	head.height += 2 * pad

	numberFace := g.face(0.82 * size)
	numberFace.Color = g.colors.muted
	gutter := g.word(strconv.Itoa(max(10, len(a.Steps))), numberFace).Width + size
	strips, count := []strip{{frame: head}}, 0
	for _, step := range a.Steps {
		left := min(float64(step.Depth)*1.4*size, width/2)
		if !step.Unnumbered {
			left += gutter
		}
		line := g.step(step, o, left)
		if !step.Unnumbered {
			count++
			number := g.word(strconv.Itoa(count), numberFace)
			line.text(number, gutter-0.8*size-number.Width, line.baseline)
		}
		strips = append(strips, strip{frame: line})
	}
	last := &strips[len(strips)-1]
	last.height += pad + heavyRule
	last.rule(0, last.height-heavyRule, width, heavyRule, g.colors.text)
	keepTogether(strips, 3, inTable)
	g.floatStrips(strips, algorithmUrgency)
}

// step sets a line of pseudocode, with a hanging indent if it wraps. Its comment
// goes to the right of the last line, or under it.
func (g *galley) step(step content.Step, o textOptions, left float64) frame {
	width, hang := o.width, 1.4*o.face.Size
	o.width, o.indent = width-left-hang, -hang
	lines := g.lines(step.Text, o)
	f := stack(lines).moved(left + hang)
	if len(lines) == 0 {
		return frame{height: o.leading, baseline: above * o.leading}
	}
	if len(step.Comment) == 0 {
		return f
	}
	o.indent, o.face.Italic, o.face.Color = 0, true, g.colors.muted
	last := lines[len(lines)-1]
	if comment := g.natural(step.Comment, o); last.width+comment.width+hang <= o.width {
		f.put(comment, width-comment.width, f.height-last.height+last.baseline-comment.baseline)
	} else {
		o.align = flushRight
		f.below(g.block(step.Comment, o), left+hang, 0)
	}
	return f
}
