package report

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"optreport/experiments"
)

func TestFaultsAreFoundAfterACleanBuild(t *testing.T) {
	// The text itself is checked again before any run; a file that it includes, when the pages are set.
	for name, wantRuns := range map[string]int{"hw.md": 0, "part.md": 2} {
		study := save(t, files{"hw.yaml": quick + "text: hw.md\n", "hw.md": "{{< include part.md >}}\n", "part.md": "Fine.\n"}, "hw.yaml")
		options := Options{Out: t.TempDir(), Formats: []string{}}
		mustBuild(t, options, study)
		write(t, filepath.Join(filepath.Dir(study), name), "See $\\nonsense$.\n")
		summary, err := Build(t.Context(), load(t, study), options)
		if _, bad := errors.AsType[experiments.Diagnostics](err); !bad || !strings.Contains(err.Error(), name+":1:6") || summary.Cached != wantRuns {
			t.Errorf("%s: %v, after %d runs", name, err, summary.Cached)
		}
	}
}
