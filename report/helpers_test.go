package report

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"optreport/experiments"
	"optreport/report/internal/content"
	"optreport/report/internal/table"
)

const threeLines = `f: 100(x2 - x1^2)^2 + (1 - x1)^2
start: [-1.2, 1]
method: [steepest-descent, newton]
`

// quick is a study that takes no time to run or to draw.
const quick = `f: sum(i = 1..n, (x[i] - i)^2 + (x[i] - i)^4)
n: [3, 5]
start: 0
method: newton
`

type files map[string]string

// save writes files into a new folder, and returns the path of one of them.
func save(t testing.TB, content files, name string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range content {
		write(t, filepath.Join(dir, name), text)
	}
	return filepath.Join(dir, name)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func load(t testing.TB, paths ...string) []*experiments.Study {
	t.Helper()
	var studies []*experiments.Study
	for _, path := range paths {
		study, err := experiments.Load(path, experiments.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		studies = append(studies, study)
	}
	return studies
}

func mustBuild(t testing.TB, options Options, paths ...string) Summary {
	t.Helper()
	options.OnWarning = func(d experiments.Diagnostic) { t.Errorf("warning: %v", d) }
	summary, err := Build(context.Background(), load(t, paths...), options)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

// snapshot reads every output but the cache.
func snapshot(t testing.TB, out string) files {
	t.Helper()
	found := files{}
	err := fs.WalkDir(os.DirFS(out), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case name == ".cache":
			return fs.SkipDir
		case entry.IsDir():
			return nil
		}
		data, err := os.ReadFile(filepath.Join(out, name))
		found[name] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// composed runs a study and draws its figures, without writing anything. It stops at the first stage that has errors.
func composed(t testing.TB, content files, options Options) (*chapter, experiments.Diagnostics) {
	t.Helper()
	b := &build{Options: options.withDefaults()}
	studies := load(t, save(t, content, "hw.yaml"))
	chapters, diagnostics := prepare(studies, b.Options)
	c := chapters[0]
	if diagnostics.Failed() {
		return c, diagnostics
	}
	if err := experiments.Execute(context.Background(), studies, experiments.ExecuteOptions{MaxN: options.MaxN}); err != nil {
		t.Fatal(err)
	}
	problems := c.compose(b.Date)
	drawn, err := b.drawAll(context.Background(), c)
	if err != nil {
		t.Fatal(err)
	}
	return c, c.diagnose(append(problems, drawn...))
}

func mustCompose(t testing.TB, content files, options Options) *chapter {
	t.Helper()
	c, diagnostics := composed(t, content, options)
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics)
	}
	return c
}

// plain returns what a chapter says, a line for each block, with formulas as TeX between dollar signs.
func plain(c *chapter) string {
	lines := []string{source(c.content.Title)}
	for _, block := range append(c.content.Abstract[:len(c.content.Abstract):len(c.content.Abstract)], c.content.Blocks...) {
		switch b := block.(type) {
		case *content.Heading:
			lines = append(lines, "# "+source(b.Text))
		case *content.Paragraph:
			lines = append(lines, source(b.Text))
		case *content.Equation:
			lines = append(lines, "$$"+b.TeX+"$$")
		case *content.Figure:
			lines = append(lines, b.Label+": "+source(b.Caption))
		case *content.Algorithm:
			lines = append(lines, b.Label+": "+source(b.Caption))
		case *content.Listing:
			lines = append(lines, b.Code)
		case *table.Table:
			var text strings.Builder
			_ = b.WriteCSV(&text)
			lines = append(lines, b.Label+": "+source(b.Caption), text.String())
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), "\u00a0", " ")
}

func source(in content.Inlines) string {
	var text strings.Builder
	for _, span := range in {
		if span.Kind == content.MathSpan {
			text.WriteString("$" + span.Text + "$")
		} else {
			text.WriteString(span.Text)
		}
	}
	return text.String()
}

func contains(t testing.TB, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("missing %q in:\n%s", want, text)
		}
	}
}
