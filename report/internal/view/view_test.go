package view_test

import (
	"slices"
	"testing"

	"optreport/report/internal/studytest"
	"optreport/report/internal/view"
)

func TestVaryingLeavesOutWhatFollows(t *testing.T) {
	const problem = "f: (x1 - 1)^2 + x2^2\nstart: [0, 1]\n"
	for sweep, want := range map[string][]string{
		"method: [newton, bfgs, nelder-mead]":                                   {"method"},
		"method: newton\nhessian: second-difference\nh: [1e-4, 1e-6]":           {"h"},
		"gradient: [exact, forward]\nh: [1e-4, 1e-6]":                           {"gradient", "h"},
		"variants: {a: {method: newton}, b: {method: bfgs, tol: 1e-3}}":         {"variant"},
		"method: projected-gradient\nbounds: [-2, 2]\nsearch: [direction, arc]": {"search"},
	} {
		s := studytest.Run(t, problem+sweep, 0)
		if got := s.Varying(s.Runs); !slices.Equal(got, want) {
			t.Errorf("%q varies %v, want %v", sweep, got, want)
		}
	}
}

func TestSubsetIsExactOrSaysSo(t *testing.T) {
	s := studytest.Run(t, studytest.Differences, 0) // n = 4 and 16, each with three h
	for want, picked := range map[string][]int{
		"all six runs":                           {0, 1, 2, 3, 4, 5},
		"the three runs with $n = 16$":           {3, 4, 5},
		`the four runs with $h \le 10^{-4}$`:     {1, 2, 4, 5},
		"the run with $n = 4$ and $h = 10^{-2}$": {0},
		"two of the six runs":                    {0, 5},
	} {
		var some []*view.Run
		for _, i := range picked {
			some = append(some, s.Runs[i])
		}
		if got := s.Subset(some, s.Runs); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUserLabelSetsOnlySoundMaths(t *testing.T) {
	for text, want := range map[string]string{
		`$\rho = 0.3$ rule`: `$\rho = 0.3$ rule`, "from $5 to $10": `from \$5 to \$10`, `$\nonsense$`: `\$\nonsense\$`, "a $ b": `a \$ b`,
		"Newton's $f'g$": "Newton’s $f'g$",
	} {
		if got := view.UserLabel(text); got != want {
			t.Errorf("UserLabel(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestQuantileInterpolates(t *testing.T) {
	for p, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 1: 8} { // as numpy.quantile
		if got := view.Quantile([]float64{1, 2, 4, 8}, p); got != want {
			t.Errorf("quantile %v is %v, want %v", p, got, want)
		}
	}
}
