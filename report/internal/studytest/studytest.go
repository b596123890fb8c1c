// Package studytest runs small studies for the tests of the report's packages.
package studytest

import (
	"os"
	"path/filepath"
	"testing"

	"optreport/experiments"
	"optreport/report/internal/wording"
)

// Run loads a study from its text, and executes the runs with at most maxN variables; 0 means all.
func Run(t testing.TB, text string, maxN int) *wording.Study {
	t.Helper()
	path := filepath.Join(t.TempDir(), "hw.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	study, err := experiments.Load(path, experiments.LoadOptions{})
	if err == nil {
		err = experiments.Execute(t.Context(), []*experiments.Study{study}, experiments.ExecuteOptions{MaxN: maxN})
	}
	if err != nil {
		t.Fatal(err)
	}
	return wording.New(study, false)
}

// Rosenbrock is a study in which Newton's method converges, in 21 and 8 iterations, and steepest descent does not.
const Rosenbrock = `
problems:
  valley:
    f: 100(x2 - x1^2)^2 + (1 - x1)^2
    minimizer: [1, 1]
    starts: {far: [-1.2, 1], near: [1.2, 1.2]}
experiments:
  both: {problem: valley, method: [steepest-descent, newton], max_iter: 50}
`

// Differences is a study in which the error of Newton's method is h/2 in each coordinate.
const Differences = `
problems:
  bowl: {f: "sum(i = 1..n, (x[i] - 1)^2)", minimizer: 1, starts: {zero: 0}}
experiments:
  steps: {problem: bowl, method: newton, line_search: fixed, tol: 1e-7, n: [4, 16], gradient: forward, h: [1e-2, 1e-4, 1e-6]}
`

// Draws is a study with a start and four random points around it.
const Draws = `
problems:
  valley: {f: "100(x2 - x1^2)^2 + (1 - x1)^2", minimizer: [1, 1], starts: {far: [-1.2, 1]}}
experiments:
  draws: {problem: valley, method: [modified-newton, bfgs], random_starts: 4, radius: 1, seed: 5, max_iter: 30}
`
