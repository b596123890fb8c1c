package experiments

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"optreport/experiments/internal/reading/keys"
	"optreport/experiments/solver"
	"optreport/internal/figurekind"
	"optreport/internal/lists"
)

func TestEveryColumnIsDescribedOnce(t *testing.T) {
	for _, columns := range [][]Column{ResultColumns(), TraceColumns()} {
		seen := map[string]bool{}
		for _, c := range columns {
			if c.Label == "" || c.Doc == "" || seen[c.Name] {
				t.Errorf("%s lacks a label or a description, or is listed twice", c.Name)
			}
			seen[c.Name] = true
		}
	}
}

// What the solver records, a study can show.
func TestEveryFieldOfATraceIsAColumn(t *testing.T) {
	s := mustRun(t, `
problems:
  plane: {f: x1^4 + x2^2, minimizer: 0, starts: {a: [1, 2]}}
  line: {f: x^2, n: 1, bounds: [-1, 2], starts: {a: 1}}
experiments:
  a: {problem: plane, method: [modified-newton, trust-region]}
  b: {problem: line, method: [bisection, projected-gradient]}
`)
	for field := range reflect.TypeFor[solver.Trace]().Fields() {
		shown := func(r *Run) bool {
			recorded := reflect.ValueOf(r.Result.Trace).FieldByIndex(field.Index).Interface().([]float64)
			return recorded != nil && slices.ContainsFunc(TraceColumns(), func(c Column) bool {
				return r.Trace(c.Name) != nil && &r.Trace(c.Name)[0] == &recorded[0]
			})
		}
		if field.Type == reflect.TypeFor[[]float64]() && !slices.ContainsFunc(s.Runs, shown) {
			t.Errorf("Trace.%s is in no column", field.Name)
		}
	}
}

func traceRows(t *testing.T, r *Run) (header string, rows []map[string]string) {
	t.Helper()
	var file bytes.Buffer
	if err := r.WriteTrace(&file, false); err != nil {
		t.Fatal(err)
	}
	header, _, _ = strings.Cut(file.String(), "\n")
	return header, records(t, &file)
}

func TestShiftReachesTheTraceThroughTheCache(t *testing.T) {
	const study = "f: x1^4 - x1^2 + x2^2\nstart: [0.1, 1]\nmethod: [modified-newton, newton]\nbeta: 0.12\n"
	options := ExecuteOptions{CacheDir: t.TempDir()}
	for _, wantCached := range []int{0, 2} {
		s := mustLoad(t, study+"figures: {tau: {type: convergence, y: shift}}")
		if _, cached := execute(t, options, s); cached != wantCached {
			t.Fatalf("%d runs were cached", cached)
		}
		// At the start the Hessian is diag(-1.88, 2), and the shift is beta above what makes it singular.
		header, rows := traceRows(t, s.Runs[0])
		first, _ := strconv.ParseFloat(rows[1]["shift"], 64)
		if !strings.HasSuffix(header, ",seconds,shift") || rows[0]["shift"] != "" || math.Abs(first-2) > 1e-12 || rows[len(rows)-1]["shift"] != "0" {
			t.Errorf("%s\n%v", header, rows)
		}
		if header, _ := traceRows(t, s.Runs[1]); strings.Contains(header, "shift") {
			t.Errorf("Newton's method has the columns %s", header)
		}
	}
}

func TestARunMayHoldColumnsOfItsOwn(t *testing.T) {
	r := mustRun(t, "f: x1^2 + x2^2\nstart: [1, 1]\nmethod: newton").Runs[0]
	r.Result.Measured["restarts"], r.Result.Trace.Measured["loss"] = 3, []float64{0.5, 0.25}
	header, rows := traceRows(t, r)
	if r.Value("restarts").Number != 3 || r.Trace("loss")[1] != 0.25 || !strings.HasSuffix(header, ",loss") || rows[0]["loss"] != "0.5" {
		t.Errorf("%v, %v, %s", r.Value("restarts"), r.Trace("loss"), header)
	}
}

func TestFigureKindsListKeysThatExist(t *testing.T) {
	known := keys.Names(new(Study).figureKeys())
	for _, kind := range figurekind.All {
		if unknown := lists.Without(kind.Keys, known...); unknown != nil {
			t.Errorf("%s lists %v", kind.Name, unknown)
		}
	}
}

func TestAResultMadeByAProgramFillsItsColumns(t *testing.T) {
	r := mustLoad(t, "f: x1^2 + x2^2\nstart: [1, 1]\nmethod: newton").Runs[0]
	r.Result = &solver.Result{Fallbacks: 2, Trace: solver.Trace{F: []float64{1}, TrustRadius: []float64{4}}}
	if _, rows := traceRows(t, r); r.Value("fallbacks").Number != 2 || rows[0]["trust_radius"] != "4" {
		t.Errorf("%v, %v", r.Value("fallbacks"), rows)
	}
}
