package report

import (
	"flag"
	"testing"

	"optreport/experiments"
	"optreport/report/internal/page"
)

var full = flag.Bool("full", false, "check the geometry of the bundled studies at full size")

func TestGeometryOfTheBundledStudies(t *testing.T) {
	studies, err := experiments.Bundled()
	if err != nil {
		t.Fatal(err)
	}
	b := &build{Options: Options{MaxN: 10}.withDefaults()}
	if *full {
		b.MaxN = 0
	}
	chapters, diagnostics := prepare(studies, b.Options)
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics)
	}
	if err := experiments.Execute(t.Context(), studies, experiments.ExecuteOptions{MaxN: b.MaxN}); err != nil {
		t.Fatal(err)
	}
	for _, c := range chapters {
		for _, r := range c.study.Runs { // measured times would give other figures and pages in every run of the test
			if !r.Skipped() {
				r.Result.Seconds = 1e-4 + 1e-9*float64(r.N*r.Result.FEvals)
			}
		}
		problems := c.compose(b.Date)
		drawn, err := b.drawAll(t.Context(), c)
		if problems = append(problems, drawn...); err != nil || len(problems) > 0 {
			t.Fatal(err, problems)
		}
		checkGeometry(t, c)
	}
	for _, fault := range page.Inspect(bookOf(chapters), chapters[0].style) {
		t.Errorf("bound: %s", fault)
	}
}
