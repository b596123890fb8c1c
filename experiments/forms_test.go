package experiments

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const cleanStudy = `title: Café study
problems:
  valley:
    f: 100*(x2 - x1^2)^2 + (1 - x1)^2
    starts:
      far: [-1.2, 1]
experiments:
  both:
    method: [steepest-descent, newton]
    start: [far, [0.5, -2]]
    max_iter: 100
    rho: 0.5
    tol: 1e-4
`

func TestFilesAsPeopleSaveAndTypeThem(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanStudy) }
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(cleanStudy)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	want := output(t, mustRun(t, cleanStudy))
	for name, form := range map[string]string{
		"byte-order mark":     "\ufeff" + cleanStudy,
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 with no mark": encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":        encode(charmap.Windows1252),
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"no last line break":  strings.TrimSpace(cleanStudy),
		"end-of-file mark":    cleanStudy + "\x1a",
		"trailing blanks":     replace("\n", " \t\n\n"),
		"tabs":                replace("  ", "\t"),
		"tabs and spaces":     replace("    ", "\t"),
		"tab after a colon":   replace(": ", ":\t"),
		"no-break spaces":     replace("  ", "\u00a0\u00a0", ": ", ":\u00a0"),
		"zero-width space":    replace("newton", "newton\u200b"),
		"document marks":      "%YAML 1.1\n---\n" + cleanStudy + "...\n---\n",
		"Markdown fence":      "```yaml\n" + cleanStudy + "```\n",
		"full-width letters":  replace("newton", "ｎｅｗｔｏｎ"),
		"version":             "version: 1\n" + cleanStudy,
		"comments":            replace("\n", " # it's [fine], \"really\n"),
		"curly quotes":        replace("Café study", "“Café study”", "newton", "‘newton’", "100*(x2 - x1^2)^2 + (1 - x1)^2", "„100*(x2 - x1^2)^2 + (1 - x1)^2“"),
		"letter case":         replace("steepest-descent", "Steepest Descent", "newton", "NEWTON", "max_iter", "Max Iter", "problems", "Problems", "[far", "[Far", "f:", "F:"),
		"dashes":              replace("steepest-descent", "steepest_descent", "max_iter", "max-iter"),
		"numbers":             replace("100\n", "1e2\n", "rho: 0.5", "rho: 1/2", "1e-4", "10^-4", "[0.5", "[1/2"),
		"quoted numbers":      replace("100\n", "'100'\n", "1e-4", `"1.0E-04"`),
		"minus signs":         replace("-1.2", "−1.2", "-2", "−2", "1e-4", "1e−4"),
		"pasted formula":      replace("100*(x2 - x1^2)^2 + (1 - x1)^2", "100·(x₂ − x₁²)² + (1 − x₁)²"),
		"MATLAB formula":      replace("100*(x2 - x1^2)^2 + (1 - x1)^2", "100.*(x(2) - x(1).^2).^2 + (1 - x(1)).^2"),
		"folded formula":      replace("f: 100*(x2 - x1^2)^2 +", "f: >\n      100*(x2 - x1^2)^2\n      +"),
		"round brackets":      replace("[-1.2, 1]", "(-1.2, 1)", "[0.5, -2]", "(0.5, -2)"),
		"in a mapping":        replace("\n      far: [-1.2, 1]", " {far: (-1.2, 1)}"),
		"MATLAB points":       replace("[-1.2, 1]", "[-1.2; 1]", "[0.5, -2]", "[0.5 -2]"),
		"transposed point":    replace("[-1.2, 1]", "(-1.2, 1)^T"),
		"transposed brackets": replace("[-1.2, 1]", "[-1.2; 1]'", "[0.5, -2]", "[0.5, - 2]"),
		"function handle":     replace("f: 100", "f: @(x) 100"),
		"bracket first":       replace("100*(x2 - x1^2)^2 + (1 - x1)^2", "[100]*(x2 - x1^2)^2 + (1 - x1)^2"),
		"bar first":           replace("f: 100", "f: |100|"),
		"bare point":          replace("[-1.2, 1]", "-1.2, 1"),
		"no spaces":           replace(", ", ","),
		"block lists":         replace(" [steepest-descent, newton]", "\n    - steepest-descent\n    - newton"),
		"merge":               replace("experiments:", "defaults: &d {rho: 0.5}\nexperiments:", "rho: 0.5", "<<: *d"),
	} {
		t.Run(name, func(t *testing.T) {
			s := mustRun(t, form)
			if s.Title != "Café study" || len(s.Warnings) > 0 || output(t, s) != want {
				t.Errorf("title %q, warnings %v, runs %s", s.Title, s.Warnings, cells(s.Runs, "start method max_iter rho tol f"))
			}
		})
	}
}

func TestProseIsLeftAlone(t *testing.T) {
	s := mustLoad(t, plane+"title: “Fast” methods, it's said (a, b) [1]\nauthors: [O’Neil, 'A, B']\nabstract: |\n  He said: “so”\n  \"$\\alpha$\" {a, b(c, d)} 'open\n")
	got := s.Title + "|" + strings.Join(s.Authors, "|") + "|" + s.Abstract
	if want := "“Fast” methods, it's said (a, b) [1]|O’Neil|A, B|He said: “so”\n\"$\\alpha$\" {a, b(c, d)} 'open"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if at := s.PositionOf("abstract", strings.Index(s.Abstract, "$")); at.Line != 7 || at.Column != 4 {
		t.Errorf("the abstract's maths is at %v", at)
	}
}

func TestListsWithoutSpaces(t *testing.T) {
	for _, c := range [][3]string{
		{"n: [10,100, 1000]", "n", "10 100 1000"},
		{"n: [2,5, 10]", "n", "2 5 10"},
		{"n: [10,100]", "n", "10 100"},
		{"n: 2\nmax_iter: [50,500, 5000]", "max_iter", "50 500 5000"},
		{"n: 2\nalpha0: [1,2]", "alpha0", "1 2"},
		{"n: 2\nalpha0: [1,2,3, 4]", "alpha0", "1 2 3 4"},
		{"n: 2\nalpha0: [0.5, 1,2]", "alpha0", "0.5 1 2"},
		{"n: 2\nalpha0: [1,10, 100]", "alpha0", "1 10 100"},
		{"n: 2\nmethod: Conjugate Gradient\nupdate: Polak–Ribière", "update", "polak-ribiere"},
	} {
		if got := cells(mustLoad(t, anySum+"start: 1\n"+c[0]).Runs, c[1]); got != c[2] {
			t.Errorf("%s gives %s, want %s", c[0], got, c[2])
		}
	}
}
