package grouping_test

import (
	"slices"
	"testing"

	"optreport/report/internal/studytest"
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
