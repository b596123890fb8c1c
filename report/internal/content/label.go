package content

import "strings"

// Noun returns the word for what a label names, by its prefix: "Figure" for
// "fig-paths". It is empty for an unknown prefix.
func Noun(label string) string {
	switch prefix, _, _ := strings.Cut(label, "-"); prefix {
	case "fig":
		return "Figure"
	case "tbl":
		return "Table"
	case "eq":
		return "Equation"
	case "sec":
		return "Section"
	case "alg":
		return "Algorithm"
	case "lst":
		return "Listing"
	}
	return ""
}
