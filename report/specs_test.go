package report

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"optreport/experiments"
	"optreport/report/internal/page"
)

const mixedStudy = `
defaults: {max_iter: 8}
problems:
  plane: {f: x1^4 - x1*x2 + c*x2^2, parameters: {c: [1, 2]}, starts: {a: [1, 2], b: [0, 0]}}
  line: {f: log(exp(x) + exp(-x)), n: 1, bounds: [-9, 9], starts: {a: 3}}
  chain: {f: "sum(i = 1..n, exp(x[i]) - x[i])", starts: {a: 1}}
experiments:
  a: {problem: plane, method: [newton, nelder-mead], random_starts: 1}
  b: {problem: line, method: [bisection, projected-gradient]}
  c: {problem: chain, n: [2, 3, 9], gradient: [exact, forward], h: [1e-2, 1e-9]}
`

// Any entry that the study file accepts gives a figure, a table or a positioned message.
func TestRandomSpecs(t *testing.T) {
	inputs := []string{"method", "n", "start", "h", "c", "draw", "problem", "gradient", "experiment", "status"}
	results := []string{"iterations", "f", "error", "seconds", "order", "h", "grad_norm"}
	statistics := []string{"mean", "median", "success", "mean_success", "max"}
	shared := map[string][]string{"of": {"a", "b", "c"}, "best": results, "aggregate": statistics, "where": {"{status: converged}", "{start: a}"}}
	keys := map[string]map[string][]string{
		"figures": {"panels": inputs, "series": inputs, "x": append(inputs, "iterations", "seconds"), "y": results, "yscale": {"log", "linear"}, "band": {"none", "quartiles"}},
		"tables":  {"rows": inputs, "columns": inputs, "summary_row": statistics, "values": {"[status, f]", "[success]", "['range(f)', h]", "[seconds]"}},
	}
	types := map[string][]string{
		"figures": {"contour", "curve", "convergence", "convergence", "sweep", "sweep", "bars", "heatmap", "profile"},
		"tables":  {"summary", "summary", "iterates"},
	}
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	accepted := 0
	for range 50 {
		section := pick([]string{"figures", "tables"})
		spec := []string{"type: " + pick(types[section])}
		for _, key := range strings.Fields("of where best aggregate panels series x y yscale band rows columns summary_row values") {
			if values := append(shared[key], keys[section][key]...); len(values) > 0 && random.IntN(4) == 0 {
				spec = append(spec, key+": "+pick(values))
			}
		}
		text := fmt.Sprintf("figures: {}\ntables: {}\n%s", mixedStudy)
		text = strings.Replace(text, section+": {}", section+": {x: {"+strings.Join(spec, ", ")+"}}", 1)
		content := files{"hw.yaml": text + "text: hw.md\n", "hw.md": ""}
		if _, err := experiments.Load(save(t, content, "hw.yaml"), experiments.LoadOptions{}); err != nil {
			continue
		}
		accepted++
		c, diagnostics := composed(t, content, Options{MaxN: 3 * random.IntN(2), NoTimes: random.IntN(2) == 0})
		if !diagnostics.Failed() {
			_, problems := page.Layout(c.document(), c.style)
			diagnostics = append(diagnostics, c.diagnose(problems)...)
		}
		for _, d := range diagnostics {
			if d.Line == 0 || strings.Contains(d.Message, "cannot draw") {
				t.Errorf("%v: %v", spec, d)
			}
		}
	}
	if accepted < 10 {
		t.Errorf("only %d entries were accepted", accepted)
	}
}
