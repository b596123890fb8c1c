package report

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"optreport/experiments"
)

// small has one figure and one table, and a text to edit.
const small = quick + "text: hw.md\nfigures: {errors: {type: convergence, width: 0.4}}\ntables: {costs: {values: [iterations, seconds]}}\n"

func saveSmall(t *testing.T) string {
	return save(t, files{"hw.yaml": small, "hw.md": "Words.\n"}, "hw.yaml")
}

func names(f files) []string { return slices.Sorted(maps.Keys(f)) }

// touched returns the outputs that a step replaces or adds.
func touched(t *testing.T, out string, step func()) []string {
	t.Helper()
	before := map[string]os.FileInfo{}
	for name := range snapshot(t, out) {
		before[name], _ = os.Stat(filepath.Join(out, name))
		_ = os.SameFile(before[name], before[name]) // Windows reads a file's identity on first use
	}
	step()
	var changed []string
	for _, name := range names(snapshot(t, out)) {
		if now, _ := os.Stat(filepath.Join(out, name)); before[name] == nil || !os.SameFile(before[name], now) {
			changed = append(changed, name)
		}
	}
	return changed
}

func TestOutputsAreReproducible(t *testing.T) {
	var builds []files
	for _, jobs := range []int{1, 3} {
		out := t.TempDir()
		other := save(t, files{"other.yaml": quick + "figures: {}\n"}, "other.yaml")
		summary := mustBuild(t, Options{Out: out, Jobs: jobs, NoTimes: true, Date: time.Unix(1e9, 0).UTC()}, saveSmall(t), other)
		if summary.PDF != filepath.Join(out, "report.pdf") || summary.Computed != 2 || summary.Drawn != 1 || summary.Unconverged != 0 {
			t.Errorf("summary %+v", summary)
		}
		builds = append(builds, snapshot(t, out))
	}
	for _, name := range names(builds[0]) {
		if builds[0][name] != builds[1][name] {
			t.Errorf("%s differs", name)
		}
	}
	contains(t, strings.Join(names(builds[0]), " "), "hw.pdf hw/.manifest.json hw/figures/errors.csv hw/figures/errors.pdf hw/figures/errors.png "+
		"hw/figures/errors.svg hw/results.csv hw/tables/costs.csv hw/tables/costs.md hw/tables/costs.tex hw/traces/", " other.pdf ", " report.pdf")
	contains(t, builds[0]["report.pdf"], "D:20010909")
}

func TestARebuildTouchesOnlyWhatChanged(t *testing.T) {
	path, options := saveSmall(t), Options{Out: t.TempDir(), Formats: []string{"svg"}, Date: time.Unix(0, 0)}
	mustBuild(t, options, path)
	first := snapshot(t, options.Out)
	step := func(what string, edit func(), drawn int, want ...string) {
		t.Helper()
		edit()
		var summary Summary
		got := touched(t, options.Out, func() { summary = mustBuild(t, options, path) })
		if got = slices.DeleteFunc(got, func(name string) bool { return name == "hw/.manifest.json" }); !slices.Equal(got, want) || summary.Drawn != drawn || summary.Computed != 0 {
			t.Errorf("%s: touched %v, with %+v", what, got, summary)
		}
	}
	trace := names(first)[len(first)-1]
	step("damage", func() {
		write(t, filepath.Join(options.Out, trace), strings.Repeat("x", len(first[trace])))
		_ = os.Remove(filepath.Join(options.Out, "hw/figures/errors.svg"))
	}, 0, "hw.pdf", "hw/figures/errors.svg", trace)
	if !maps.Equal(first, snapshot(t, options.Out)) {
		t.Error("a build from the cache differs from the first")
	}
	step("text", func() { write(t, filepath.Join(filepath.Dir(path), "hw.md"), "Other words.\n") }, 0, "hw.pdf")
	step("cached drawing", func() { write(t, filepath.Join(options.Out, ".cache/figures/hw/errors"), "damaged") }, 1, "hw.pdf")
	step("figure", func() { write(t, path, strings.Replace(small, "0.4", "0.5", 1)) }, 1, "hw.pdf", "hw/figures/errors.csv", "hw/figures/errors.svg")

	write(t, filepath.Join(options.Out, "hw/figures/mine.svg"), "mine")
	write(t, path, strings.Replace(small, "errors:", "renamed:", 1))
	mustBuild(t, options, path)
	if got := strings.Join(names(snapshot(t, options.Out)), " "); strings.Contains(got, "errors") || !strings.Contains(got, "mine.svg") {
		t.Errorf("after renaming a figure: %s", got)
	}
}

func TestAFailedBuildKeepsTheLastPDF(t *testing.T) {
	path, options := saveSmall(t), Options{Out: t.TempDir(), Formats: []string{}}
	mustBuild(t, options, path)
	good := snapshot(t, options.Out)["hw.pdf"]
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	isBadInput := func(err error) bool { return errors.As(err, new(experiments.Diagnostics)) }
	for _, c := range []struct {
		text string
		ctx  context.Context
		is   func(error) bool
	}{
		{"{{< figure nope >}}", t.Context(), isBadInput},
		{"{{< value main.f status=diverged >}}", t.Context(), isBadInput},
		{"{{< value main.f n=3 k=999 >}}", t.Context(), func(err error) bool { return errors.Is(err, ErrStrict) }},
		{"New words.", cancelled, func(err error) bool { return errors.Is(err, context.Canceled) }},
	} {
		write(t, filepath.Join(filepath.Dir(path), "hw.md"), c.text)
		options.Strict = true
		if _, err := Build(c.ctx, load(t, path), options); !c.is(err) || snapshot(t, options.Out)["hw.pdf"] != good {
			t.Errorf("%q gives %v, or replaces the PDF", c.text, err)
		}
	}
}

func TestWarningsAreReportedOnce(t *testing.T) {
	var warnings []string
	options := Options{Out: t.TempDir(), Formats: []string{}, OnWarning: func(d experiments.Diagnostic) { warnings = append(warnings, d.Message) }}
	summary, err := Build(t.Context(), load(t, save(t, files{"hw.yaml": small, "hw.md": "A 漢 here.\n"}, "hw.yaml")), options)
	if err != nil || summary.Warnings != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], "漢") {
		t.Errorf("got %v, %+v and %q", err, summary, warnings)
	}
}

func TestBrokenExpectationsFailAfterWriting(t *testing.T) {
	out := t.TempDir()
	summary, err := Build(t.Context(), load(t, save(t, files{"hw.yaml": quick + "figures: {}\nexpect: [{at_most: {iterations: 1}}]\n"}, "hw.yaml")), Options{Out: out})
	if !errors.As(err, new(*ExpectationError)) || errors.As(err, new(experiments.Diagnostics)) || summary.PDF == "" || snapshot(t, out)["hw.pdf"] == "" {
		t.Errorf("got %v and %+v", err, summary)
	}
}

func TestShardsAssembleToTheWhole(t *testing.T) {
	path := save(t, files{"hw.yaml": strings.Replace(small, "[3, 5]", "[3, 4, 5, 6]", 1), "hw.md": "Words.\n"}, "hw.yaml")
	whole, parts := Options{Out: t.TempDir(), NoTimes: true, Formats: []string{}}, Options{Out: t.TempDir(), NoTimes: true, Formats: []string{}}
	mustBuild(t, whole, path)
	for shard := 1; shard <= 3; shard++ {
		options := parts
		options.Shard, options.Shards = shard, 3
		mustBuild(t, options, path)
	}
	if written := snapshot(t, parts.Out); len(written) > 0 {
		t.Errorf("shards wrote %v", names(written))
	}
	if summary := mustBuild(t, parts, path); summary.Computed != 0 || !maps.Equal(snapshot(t, whole.Out), snapshot(t, parts.Out)) {
		t.Errorf("the assembled report differs, or was computed: %+v", summary)
	}
}

func TestClashingNames(t *testing.T) {
	study := func(name string) string { return save(t, files{name: quick + "figures: {}\n"}, name) }
	out := t.TempDir()
	_, err := Build(t.Context(), load(t, study("hw.yaml"), study("HW.yaml")), Options{Out: out})
	if err == nil || !strings.Contains(err.Error(), "would both be written to HW.pdf") || len(snapshot(t, out)) > 0 {
		t.Errorf("two of a name: %v", err)
	}
	mustBuild(t, Options{Out: out}, study("report.yaml"), study("hw.yaml"))
	if got := snapshot(t, out); got["report/report.pdf"] == "" || len(got["report.pdf"]) <= len(got["report/report.pdf"]) {
		t.Errorf("a study named report: %v", names(got))
	}
}

func TestSummaryCountsUnconvergedRuns(t *testing.T) {
	if summary := mustBuild(t, Options{Out: t.TempDir()}, save(t, files{"hw.yaml": quick + "figures: {}\nmax_iter: [1, 99]\n"}, "hw.yaml")); summary.Unconverged != 2 {
		t.Errorf("got %+v", summary)
	}
}

func TestUnknownFormat(t *testing.T) {
	if _, err := Build(t.Context(), nil, Options{Formats: []string{"gif"}}); err == nil || !strings.Contains(err.Error(), `unknown format "gif"`) {
		t.Errorf("got %v", err)
	}
}

func TestAnUnusableCacheOnlyWarns(t *testing.T) {
	path := saveSmall(t)
	var warning string
	options := Options{Out: t.TempDir(), CacheDir: path, Formats: []string{}, OnWarning: func(d experiments.Diagnostic) { warning = d.Message }}
	if _, err := Build(t.Context(), load(t, path), options); err != nil || !strings.Contains(warning, "results are not being cached") {
		t.Errorf("got %v and %q", err, warning)
	}
}

func TestFaultsAreFoundBeforeAnyRunAfterACleanBuild(t *testing.T) {
	for _, name := range []string{"hw.md", "part.md"} {
		study := save(t, files{"hw.yaml": quick + "text: hw.md\n", "hw.md": "{{< include part.md >}}\n", "part.md": "Fine.\n"}, "hw.yaml")
		options := Options{Out: t.TempDir(), Formats: []string{}}
		mustBuild(t, options, study)
		write(t, filepath.Join(filepath.Dir(study), name), "See $\\nonsense$.\n")
		summary, err := Build(t.Context(), load(t, study), options)
		if _, bad := errors.AsType[experiments.Diagnostics](err); !bad || !strings.Contains(err.Error(), name+":1:6") || summary.Cached != 0 {
			t.Errorf("%s: %v, after %d runs", name, err, summary.Cached)
		}
	}
}
