package experiments

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestSweeps(t *testing.T) {
	for _, c := range []struct{ name, study, columns, want, swept string }{
		{"n and method", anySum + "n: [2, 1e5]\nstart: 1\nmethod: [newton, lbfgs]", "n method", "2|newton 2|lbfgs 100000|newton 100000|lbfgs", "n method"},
		{"unused setting", plane + "gradient: [exact, forward]\nh: [1e-2, 1e-4]", "gradient h", "exact| forward|0.01 forward|0.0001", "gradient h"},
		{"another method's setting", plane + "method: [newton, adagrad]\nmemory: [5, all]", "method memory", "newton| adagrad|5 adagrad|all", "method memory"},
		{"unused choice", plane + "method: [newton, modified-newton]\nshift: [cholesky, eigenvalue]", "shift", " cholesky eigenvalue", "method shift"},
		{"repeated value", plane + "tol: [1e-3, 0.001]", "tol", "0.001", ""},
		{"what follows is not swept", plane + "method: [newton, bfgs]", "line_search", "armijo strong-wolfe", "method"},
		{"variants", plane + "tol: 1\nvariants: {a: {method: newton}, b: {tol: [2, 3]}}", "variant method tol", "a|newton|1 b|steepest-descent|2 b|steepest-descent|3", "variant tol"},
		{"defaults", plane + "defaults: {tol: 1, rho: 0.25}\ntol: 2", "tol rho", "2|0.25", ""},
		{"unused parameter", "problems: {p: {f: a*x1^2, parameters: {a: 1}}, q: {f: x1^2}}\nstart: 1\nparameters: {a: [2, 3]}", "problem a", "p|2 p|3 q|", "problem a"},
		{"parameter of the problem", "problems: {p: {f: a*x1^2, parameters: {a: [1, 2]}}}\nstart: 1", "a", "1 2", "a"},
		{"parameter of a start", "f: x1^2 + x2^2\nstarts: {s: [a, 1], t: 1}\nparameters: {a: [2, 3]}", "start a", "s|2 s|3 t|", "start a"},
		{"parameter named as a setting", "f: rho*gamma*x1^2\nstart: 1\nparameters: {rho: [2, 3], gamma: 4}", "rho parameter_rho gamma", "0.5|2|4 0.5|3|4", "parameter_rho"},
		{"n of a fixed problem", "problem: [rosenbrock, sphere]\nn: [3, 4]\nstart: 2", "problem n", "rosenbrock|2 sphere|3 sphere|4", "problem n"},
		{"n from the start", anySum + "start: [[1, 2], [1, 2, 3]]", "n start", "2|[1, 2] 3|[1, 2, 3]", "start"},
		{"n of a scalar formula", "f: exp(x) - x\nstart: 2", "n", "1", ""},
		{"all starts", "problem: Rosenbrock", "problem start", "rosenbrock|far rosenbrock|near", "start"},
		{"names and points", "problem: rosenbrock\nstart: [near, 3, (1, 1/3), i/n]", "start", "near 3 [1, 1/3] i/n", "start"},
		{"starts in place", "problem: rosenbrock\nstart: {a: 0, b: [1, 2]}", "start", "a b", "start"},
		{"no start needed", "f: x^2\nbounds: [-1, 2]\nstarts: {a: 0, b: 1}\nmethod: [bisection, projected-gradient]", "start draw method", "a|0|projected-gradient b|0|projected-gradient ||bisection", "start method"},
		{"draws", plane + "random_starts: 2\nseed: 7", "draw seed radius", "0|7|1 1|7|1 2|7|1", "draw"},
		{"draws at two radii", plane + "random_starts: 1\nradius: [1, 2]", "draw radius", "0| 1|1 1|2", "draw radius"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := mustLoad(t, c.study)
			if got, swept := cells(s.Runs, c.columns), strings.Join(s.Experiments[0].Swept, " "); got != c.want || swept != c.swept || len(s.Warnings) > 0 {
				t.Errorf("got %q sweeping %q, want %q sweeping %q\n%v", got, swept, c.want, c.swept, s.Warnings)
			}
		})
	}
}

func TestNamedProblemTakesOverrides(t *testing.T) {
	s := mustRun(t, "problem: booth\nbounds: [-inf, (.inf, 2)]\nmethod: projected-gradient\ntol: 1e-6")
	if r := s.Runs[0].Result; math.Abs(r.X[0]-1.8) > 1e-6 || math.Abs(r.X[1]-2) > 1e-6 || r.Reference == "minimizer" {
		t.Errorf("ended at %v, measured against the %s", r.X, r.Reference)
	}
}

func TestRandomStarts(t *testing.T) {
	const common = anySum + "max_iter: 0\nradius: 0.5\n"
	first := func(study string) []float64 {
		runs := mustRun(t, common+study).Select(Selection{Where: []Condition{{Column: "draw", Values: []string{"1"}}, {Column: "n", Values: []string{"3"}}}})
		return runs[len(runs)-1].Result.X
	}
	x := first("n: 3\nstart: 10\nseed: 7\nrandom_starts: 1")
	// These digits are a promise: a study must give the same starts with every version.
	if want := []float64{9.617174994332284, 9.769005310338166, 10.415249459016932}; !slices.Equal(x, want) {
		t.Errorf("the draw is %#v, want %v", x, want)
	}
	if y := first("n: [5, 3]\nstarts: {a: 1, b: 20/2}\nseed: 7\nrandom_starts: 4\nmethod: [newton, bfgs]"); !slices.Equal(x, y) {
		t.Errorf("the rest of the sweep moved the draw from %v to %v", x, y)
	}
	if y := first("n: 3\nstart: 10\nseed: 8\nrandom_starts: 1"); slices.Equal(x, y) {
		t.Error("the seed has no effect")
	}
	wide := mustRun(t, common+"n: 1000\nstart: 10\nrandom_starts: 1").Runs[1].Result.X
	if low, high := slices.Min(wide), slices.Max(wide); low < 9.5 || low > 9.51 || high > 10.5 || high < 10.49 {
		t.Errorf("the coordinates span %v to %v", low, high)
	}
}

func TestSelect(t *testing.T) {
	s := mustRun(t, `
defaults: {problem: rosenbrock, max_iter: 30, start: [[1, -1], [-1, 1]]}
experiments:
  slow: {gradient: [exact, forward], h: 1e-4}
  fast: {method: modified-newton}
tables:
  t: {where: {start: [1, -1]}}
`)
	where := func(column string, values ...string) Selection {
		return Selection{Where: []Condition{{Column: column, Values: values}}}
	}
	for _, c := range []struct {
		Selection
		want int
	}{
		{Selection{}, 6}, {Selection{Of: []string{"Fast"}}, 2}, {where("Method", "Modified Newton"), 2}, {where("h", "10^-4"), 2},
		{where("h", "none"), 4}, {where("start", "(1, −1)"), 3}, {where("iterations", "1e6"), 0}, {where("nothing", "1"), 0},
		{s.Tables[0].Selection, 3},
	} {
		if got := len(s.Select(c.Selection)); got != c.want {
			t.Errorf("%v picks %d runs, want %d", c.Selection, got, c.want)
		}
	}
}

func TestFiguresAndTablesAreRead(t *testing.T) {
	s := mustLoad(t, plane+`
figures:
  a: {type: Convergence, x: iterations, y: Rel Error, band: true, ylim: [auto, 1e3], slopes: [1, 2]}
  b: {type: contour, zoom: (0, 1, 2, 3), levels: 8}
tables:
  a: {rows: Start, values: [f, mean success(iterations), success]}
  b: {type: iterates, k: [0..5, 10, 20..100 step 20, last-1..last]}
`)
	a, b := s.Figures[0], s.Figures[1]
	got := []any{a.Type, a.X, a.Y, a.Band, a.YLim.Min == nil, *a.YLim.Max, b.ZoomWindow, b.LevelCount, s.Tables[0].Rows, s.Tables[0].Values, s.Tables[1].K}
	want := []any{"convergence", "k", "rel_error", "range", true, 1e3, []float64{0, 1, 2, 3}, 8, []string{"start"},
		[]Measure{{Column: "f"}, {Statistic: "mean_success", Column: "iterations"}, {Statistic: "success"}},
		[]IterationSpan{{From: 0, To: 5, Step: 1}, {From: 10, To: 10, Step: 1}, {From: 20, To: 100, Step: 20}, {From: -2, To: -1, Step: 1}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	if open := mustLoad(t, plane+"tables: none"); open.Figures != nil || open.Tables == nil {
		t.Error("`none` and a missing key are not told apart")
	}
}

func TestResultsKeepTextAsText(t *testing.T) {
	s := mustRun(t, "f: x1^2 + x2^2\nstart: [-5, -i]\nminimum: -1\nmax_iter: 0\nvariants: {'=cmd|x': {}, 'a,\"b': {}, '@x': {}}")
	var b bytes.Buffer
	if err := s.WriteResults(&b, true); err != nil {
		t.Fatal(err)
	}
	const identity, outcomes = "experiment,problem,n,start,draw,variant,method,", ",status,iterations,f,grad_norm,error,rel_error,order," +
		"f_evals,g_evals,h_evals,backtracks,failed_searches,fallbacks,full_steps,seconds,x1,x2,trace,"
	if !strings.HasPrefix(b.String(), identity) || !strings.Contains(b.String(), outcomes) {
		t.Errorf("the columns are out of order:\n%s", &b)
	}
	var got []string
	for _, row := range records(t, &b) {
		got = append(got, row["variant"]+" "+row["start"]+" "+row["x1"]+" "+row["gap"]+row["seconds"])
	}
	want := []string{"'=cmd|x -5 -5 51", "'=cmd|x '-i -1 6", `a,"b -5 -5 51`, `a,"b '-i -1 6`, "'@x -5 -5 51", "'@x '-i -1 6"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTraceNamesAreSafeAndDistinct(t *testing.T) {
	long := strings.Repeat("é", 200)
	s := mustRun(t, plane+"max_iter: 0\nvariants: {'../../a': {}, '..\\..\\a': {}, '/A*': {}, '/a?': {}, 'c:b': {}, "+long+"1: {}, "+long+"2: {}}")
	seen := map[string]bool{}
	for _, r := range s.Runs {
		name, ok := strings.CutPrefix(r.TraceName(), "traces/")
		if !ok || strings.ContainsAny(name, `/\:*?"<>|`) || len(name) > 150 || seen[strings.ToLower(name)] {
			t.Errorf("bad name %q", r.TraceName())
		}
		seen[strings.ToLower(name)] = true
	}
}

func TestExpectations(t *testing.T) {
	s := mustRun(t, `problem: rosenbrock
method: [newton, steepest-descent]
max_iter: 50
expect:
  - {where: {method: newton}, status: converged, at_most: {iterations: 25}, at_least: {order: 1.5}, near: {f: 0, x1: 1}}
  - {status: [converged, stalled]}
  - {where: {start: far, method: newton}, at_most: {iterations: 20}, at_least: {fallbacks: 0}}
  - {where: {method: newton}, near: {x1: 1.1}, relative: 0.1}
  - {where: {method: newton}, near: {x1: 1.1}, within: 0.05}
  - {where: {status: singular}, at_most: {f: 1}}
`)
	want := []string{
		"6:14: expected status to be converged or stalled, but it is max-iter in the run main_far_steepest-descent",
		"7:65: expected iterations to be at most 20, but it is 21",
		"7:92: expected fallbacks to be at least 0, but it is empty",
		"9:42: expected x1 to be within 0.05 of 1.1",
		"10:5: expected runs that meet",
	}
	got := s.CheckExpectations()
	if !slices.EqualFunc(got, want, func(d Diagnostic, text string) bool { return strings.Contains(d.Error(), text) }) {
		t.Errorf("got\n%v", got)
	}
	if execute(t, ExecuteOptions{MaxN: 1}, s); len(s.CheckExpectations()) > 0 {
		t.Errorf("skipped runs fail:\n%v", s.CheckExpectations())
	}
}
