package shortcode

import (
	"slices"
	"strings"

	"optreport/report/internal/content"
	"optreport/report/internal/markdown"
)

// exhibit returns the shortcode that places a figure or a table.
func exhibit(noun, prefix string) func(*call) markdown.Expansion {
	return func(c *call) markdown.Expansion {
		var names []string
		for _, label := range c.labels {
			if name, ok := strings.CutPrefix(label, prefix); ok {
				names = append(names, name)
			}
		}
		i := c.choose(noun, names)
		if i < 0 {
			return markdown.Expansion{}
		}
		label := prefix + names[i]
		if c.label(label) == "" {
			c.fail(c.code.At, "refer to it as @"+label, "the %s %s is placed twice", noun, names[i])
			return markdown.Expansion{}
		}
		return markdown.Expansion{Blocks: []content.Block{c.exhibits[label]}}
	}
}

// reference is @label for a label that Markdown would cut short, such as one with a space.
func reference(c *call) markdown.Expansion {
	label, given := c.arg("")
	if !given {
		c.fail(c.code.At, c.usage(), "the shortcode does not say which label")
		return markdown.Expansion{}
	}
	return markdown.Expansion{Inlines: content.Inlines{{Kind: content.ReferenceSpan, Text: label.Value, At: label.At}}}
}

// PlaceRest adds the figures and tables that the text has not placed: each after the first paragraph that refers to
// it, or else at the end, unless a condition left it out.
func (r *Resolver) PlaceRest(blocks []content.Block) []content.Block {
	var placed []content.Block
	place := func(label string) {
		if block, ok := r.exhibits[label]; ok && r.label(label) != "" {
			placed = append(placed, block)
		}
	}
	for _, block := range blocks {
		placed = append(placed, block)
		if p, ok := block.(*content.Paragraph); ok {
			for _, span := range p.Text {
				if span.Kind == content.ReferenceSpan || span.Kind == content.NumberSpan {
					place(span.Text)
				}
			}
		}
	}
	rest := slices.DeleteFunc(slices.Clone(r.labels), func(label string) bool { return r.used[label] || r.withheld[label] })
	if len(blocks) > 0 && len(rest) > 0 {
		placed = append(placed, &content.Heading{Level: topLevel(blocks), Text: content.Text("Further results"), Unnumbered: true})
	}
	for _, label := range rest {
		place(label)
	}
	return placed
}

func topLevel(blocks []content.Block) int {
	level := 6
	for _, block := range blocks {
		if h, ok := block.(*content.Heading); ok {
			level = min(level, h.Level)
		}
	}
	return level
}
