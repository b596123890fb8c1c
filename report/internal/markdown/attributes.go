package markdown

import (
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"optreport/internal/diag"
	"optreport/report/internal/content"
)

// attributes are what stands in {#label .class key=value}.
type attributes struct {
	at      diag.Position
	label   string
	classes []string
	pairs   []word
}

func parseAttributes(at diag.Position, text string) attributes {
	a := attributes{at: at}
	words, _ := splitWords(strings.TrimSuffix(strings.TrimPrefix(text, "{"), "}"))
	for _, w := range words {
		switch {
		case w.key != "":
			a.pairs = append(a.pairs, w)
		case strings.HasPrefix(w.value, "#"):
			a.label = w.value[1:]
		case w.value == "-":
			a.classes = append(a.classes, "unnumbered")
		default:
			a.classes = append(a.classes, strings.TrimPrefix(w.value, "."))
		}
	}
	return a
}

// class removes a class and reports whether it was there.
func (a *attributes) class(name string) bool {
	n := len(a.classes)
	a.classes = slices.DeleteFunc(a.classes, func(s string) bool { return s == name })
	return len(a.classes) < n
}

// value removes the keys and returns the last value of any.
func (a *attributes) value(keys ...string) (value string) {
	a.pairs = slices.DeleteFunc(a.pairs, func(w word) bool {
		found := slices.Contains(keys, w.key)
		if found {
			value = w.value
		}
		return found
	})
	return value
}

// warnUnused reports what class and value have left.
func (c *converter) warnUnused(a attributes, known string) {
	for _, class := range a.classes {
		c.warnf(a.at, "known here: "+known, "the attribute .%s has no effect", class)
	}
	for _, pair := range a.pairs {
		c.warnf(a.at, "known here: "+known, "the attribute %s has no effect", pair.key)
	}
}

// takeAttributes removes n from the tree if it is a list of attributes.
func (c *converter) takeAttributes(n ast.Node) attributes {
	t, ok := n.(*token)
	if !ok || t.kind != attributesToken {
		return attributes{}
	}
	t.Parent().RemoveChild(t.Parent(), t)
	return parseAttributes(c.position(t.offset), t.text)
}

func (c *converter) attributesAfter(n ast.Node) attributes {
	next := n.NextSibling()
	for c.blank(next) {
		next = next.NextSibling()
	}
	return c.takeAttributes(next)
}

func (c *converter) trailingAttributes(parent ast.Node) attributes {
	last := parent.LastChild()
	for c.blank(last) {
		last = last.PreviousSibling()
	}
	return c.takeAttributes(last)
}

func (c *converter) blank(n ast.Node) bool {
	t, ok := n.(*ast.Text)
	return ok && strings.TrimSpace(c.text[t.Segment.Start:t.Segment.Stop]) == ""
}

// parseWidth reads 60%, a length with a unit, or a number of CSS pixels.
func parseWidth(s string) (content.Length, bool) {
	if number, ok := strings.CutSuffix(s, "%"); ok {
		share, err := strconv.ParseFloat(number, 64)
		return content.Length{Share: share / 100}, err == nil && share > 0 && share < 1e6
	}
	if strings.Trim(s, "0123456789") == "" {
		s += "px"
	}
	points, ok := content.ParsePoints(s)
	return content.Length{Points: points}, ok && points > 0
}
