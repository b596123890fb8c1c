package hyphen

import (
	"slices"
	"strings"
	"testing"
)

// The expected breaks are those of TeX's \showhyphens, with the exceptions loaded.
func TestPoints(t *testing.T) {
	for _, want := range strings.Fields(`hy-phen-a-tion op-ti-miza-tion con-ver-gence al-go-rithm de-riv-a-tive it-er-a-tions
		qua-dratic ei-gen-value project as-so-ciate through Rosenbrock résumés short`) {
		word := strings.ReplaceAll(want, "-", "")
		got := word
		for _, i := range slices.Backward(Points(word)) {
			got = got[:i] + "-" + got[i:]
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
