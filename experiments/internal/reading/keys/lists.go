package keys

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"optreport/internal/yamltree"
)

// AsList returns n as a list if it is one in any usual notation: [1, 2], (1, 2), 1, 2 or MATLAB's [1 2] and [1; 2].
// Otherwise it returns nil.
func AsList(n *node) *node {
	if n.Kind == yamltree.List {
		if len(n.Items) == 1 && n.Items[0].Kind == yamltree.Scalar {
			if items := literals(n.Items[0]); len(items) > 1 {
				return n.ListOf(items)
			}
		}
		return n
	}
	if n.Kind != yamltree.Scalar {
		return nil
	}
	inner, bracketed := unbracket(n)
	items := Split(inner, ",;")
	if len(items) == 1 && bracketed {
		items = literals(inner)
	}
	if len(items) < 2 || !bracketed && patterns().decimalComma.MatchString(n.Text) {
		return nil
	}
	list := n.ListOf(items)
	list.Inline = true
	return list
}

// unbracket strips one pair of brackets around all of the text, and a transpose sign after them.
func unbracket(n *node) (*node, bool) {
	text := strings.TrimRight(n.Text, " \n'’")
	text = strings.TrimSuffix(strings.TrimSuffix(text, "^T"), "ᵀ")
	if !strings.HasPrefix(text, "(") && !strings.HasPrefix(text, "[") {
		return n, false
	}
	depth := 0
	for i, c := range text {
		if depth += nesting(c); depth == 0 {
			if i < len(text)-1 {
				break
			}
			return n.Slice(1, i), true
		}
	}
	return n, false
}

func nesting(c rune) int {
	switch c {
	case '(', '[':
		return 1
	case ')', ']':
		return -1
	}
	return 0
}

// Split cuts a scalar at the separators, which are ASCII, that lie outside brackets.
func Split(n *node, separators string) []*node {
	var ends []int
	depth := 0
	for i, c := range n.Text {
		if depth += nesting(c); depth == 0 && strings.ContainsRune(separators, c) {
			ends = append(ends, i)
		}
	}
	return n.Cut(ends)
}

// literals cuts a scalar at spaces and semicolons, if that leaves only plain numbers.
func literals(n *node) []*node {
	var items []*node
	for _, item := range Split(n, " ;") {
		if item.Text != "" {
			if !patterns().literal.MatchString(item.Text) {
				return nil
			}
			items = append(items, item)
		}
	}
	return items
}

// CheckCommas refuses a list such as [-1,2, 1], [0,5; 1,5] or [1,000], in which a comma may lie within a number.
// Fractions tells whether the list may hold other numbers than whole ones.
func CheckCommas(log *yamltree.Log, list *node, fractions bool) {
	items := list.Items
	if !list.Inline || slices.ContainsFunc(items, func(n *node) bool { return n.Kind != yamltree.Scalar }) {
		return
	}
	tight := func(i int) bool { return i > 0 && i < len(items) && items[i].Abuts(items[i-1]) }
	var spaced, pointed, run, long bool
	for i, item := range items {
		spaced = spaced || i > 0 && !tight(i) || strings.ContainsFunc(item.Text, isGap) && !strings.ContainsFunc(item.Text, unicode.IsLetter)
		pointed = pointed || strings.Contains(item.Text, ".") && patterns().literal.MatchString(item.Text)
		run = run || tight(i) && tight(i+1) && !strings.ContainsFunc(item.Text, isGap)
		long = long || len(item.Text) > 3 && !strings.ContainsFunc(item.Text, isGap)
	}
	for i := 1; i < len(items); i++ {
		if !tight(i) {
			continue
		}
		a, b := items[i-1].Text, strings.FieldsFunc(items[i].Text+" ?", isGap)[0]
		if !patterns().decimalComma.MatchString(a + "," + b) {
			continue
		}
		padded := len(b) > 1 && b[0] == '0' && unicode.IsDigit(rune(b[1]))  // no one writes a whole number like that
		round := a != "0" && len(b) > 1 && strings.TrimRight(b, "0") == "1" // nor decimals like those of 10,100
		grouped := patterns().thousands.MatchString(a + "," + b)
		cause, one := "a decimal comma", a+"."+b
		switch {
		case grouped && (padded && (!fractions || b == "000") || !fractions && spaced && !run && !long && !round):
			cause, one = "a thousands separator", a+b
		case !padded && (!fractions || !spaced || pointed || run || round):
			continue
		}
		log.ErrorAt(items[i-1], len(a), fmt.Sprintf("\"%s,%s\" may be one number with %s, or two", a, b, cause),
			fmt.Sprintf("write %s for one, or put a space after every comma", one))
		return
	}
}

func isGap(c rune) bool { return c == ' ' || c == ';' }
