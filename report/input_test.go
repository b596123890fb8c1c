package report

import (
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"
	"testing"
)

func TestNamesStayTextInEveryExport(t *testing.T) {
	out := t.TempDir()
	mustBuild(t, Options{Out: out, Formats: []string{"svg"}}, save(t, files{"hw.yaml": `
f: (x1 - 1)^2 + x1^4
starts: {'=cmd|x': 0, 'a;=1+1': 3}
variants:
  '@SUM(1) \input{a}': {method: newton}
  '</text><script>': {method: bfgs}
figures: {b: {type: bars, x: start, y: iterations, series: variant}}
tables: {t: {rows: start, columns: variant, values: iterations}}
`}, "hw.yaml"))
	live := map[string]*regexp.Regexp{
		".csv": regexp.MustCompile(`(?m)(^|[,;\t])"?[=@]`),
		".tex": regexp.MustCompile(`\\input`),
		".md":  regexp.MustCompile(`<script>`),
		".svg": regexp.MustCompile(`<script`),
	}
	seen := map[string]bool{}
	for name, text := range snapshot(t, out) {
		kind := path.Ext(name)
		if seen[kind] = true; live[kind] != nil && live[kind].MatchString(text) {
			t.Errorf("%s holds %q", name, live[kind].FindString(text))
		}
		for decoder := xml.NewDecoder(strings.NewReader(text)); kind == ".svg"; {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		}
	}
	for kind := range live {
		if !seen[kind] {
			t.Errorf("no %s file was written", kind)
		}
	}
}

func TestFaultsOfExhibitsAndListings(t *testing.T) {
	for want, content := range map[string]files{
		"no run meets the conditions of the table t": {"hw.yaml": quick + "tables: {t: {where: {status: diverged}}}"},
		"the listing is longer than the limit":       {"hw.yaml": quick + "text: hw.md", "hw.md": "{{< code a.txt >}}", "a.txt": strings.Repeat("a\n", 1<<20)},
		"has no pseudocode":                          {"hw.yaml": quick + "text: hw.md", "hw.md": "{{< algorithm imported >}}"},
		"needs runs with n = 2":                      {"hw.yaml": "f: sum(i = 1..n, (x[i] - 1)^2*(n - 2))\nn: [2, 3]\nstart: 0\nfigures: {c: {type: contour, where: {iterations: 1}}}"},
	} {
		_, diagnostics := composed(t, content, Options{})
		contains(t, diagnostics.Error(), want)
	}
}
