package page

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// closest returns the candidate that word may be a slip for, or "".
func closest(word string, candidates []string) string {
	best, least := "", min(4, 2+len(word)/4)
	for _, candidate := range candidates {
		if max(len(word)-len(candidate), len(candidate)-len(word)) >= least {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	return best
}

func suggest(word string, candidates []string) string {
	if best := closest(word, candidates); best != "" {
		return "did you mean " + best + "?"
	}
	return "choose from " + strings.Join(candidates, ", ")
}
