package datafile

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

var unit = sync.OnceValue(func() *regexp.Regexp {
	const symbol = `([GMkcdmµμun]?(m|g|s|A|K|N|J|W|Wh|V|Pa|Hz|mol|[lL]|Ω|bar)|°[CF]?|%|[$€£]|USD|EUR|h|min|sec|deg|rad|ft|in|lb|ppm|dB|` +
		`(second|minute|hour|day|year|meter|metre|unit|count)s?)(\^?-?\d|[²³])?`
	return regexp.MustCompile(`^([\[(][\pL°%$€£][^\d]*\d?[\])]|[\[(]1(/.+)?[\])]|(1/)?` + symbol + `([/*· ]` + symbol + `)*)$`)
})

// areUnits reports whether the cells name units, with a dash or nothing for a quantity that has none.
func areUnits(cells []cell) bool {
	dashes := 0
	for _, c := range cells {
		switch {
		case c.text == "":
		case strings.Trim(c.text, "-−–—[]()") == "":
			dashes++
		case !unit().MatchString(c.text):
			return false
		}
	}
	return dashes != 1 || len(cells) > 1 // in a lone column a dash may as well be a missing value
}

// dropUnits removes a row of units that lies right under the header.
func (s *layout) dropUnits(rows []row) []row {
	for k := 1; k+1 < len(rows); k++ {
		head, under := rows[k-1], rows[k]
		if slices.ContainsFunc(head.cells, func(c cell) bool { return isNumber(c.text) }) {
			if len(head.cells) == s.width {
				break
			}
			continue
		}
		fits := len(head.cells) == s.width && len(under.cells) <= s.width && under.number == head.number+1
		if numbers, _ := census(rows[k+1].cells); fits && numbers > 0 && areUnits(under.cells) && !isRule(under) {
			s.units = under.number
			s.warnings = append(s.warnings, place{line: under.line}.warning("this row is taken for units, and left out",
				"to silence this, start it with #"))
			return slices.Delete(rows, k, k+1)
		}
	}
	return rows
}
