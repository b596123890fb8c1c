package studyfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"optreport/internal/yamltree"
)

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
