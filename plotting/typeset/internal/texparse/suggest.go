package texparse

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// nearest returns the name that word most likely misspells, or "".
func nearest(word string, names []string) string {
	if len(word) > 40 {
		return ""
	}
	sorted := func(s string) string { return string(slices.Sorted(slices.Values([]byte(s)))) }
	slices.Sort(names)
	best, least := "", 2*(1+len(word)/6)+1
	for _, name := range names {
		cost := 2 * levenshtein.ComputeDistance(word, name)
		if strings.EqualFold(word, name) || cost == 4 && sorted(word) == sorted(name) {
			cost = 1
		}
		if cost < least && len(name) > 1 {
			best, least = name, cost
		}
	}
	return best
}
