package solver

import (
	"math"
	"slices"
)

const (
	// iterationLimit bounds a trace, which takes about 250 bytes an iteration.
	iterationLimit = 10_000_000
	// trialLimit bounds one line search, which no timeout interrupts.
	trialLimit = 10_000
)

// The groups of shared settings that methods list.
var (
	limitKeys    = []string{"max_iter", "timeout"}
	testKeys     = []string{"tol", "tol_rel", "norm", "tol_x", "tol_f"}
	gradientKeys = []string{"gradient", "h", "h_scale", "differences"}
	hessianKeys  = []string{"hessian", "hessian_h"}
	searchKeys   = []string{"line_search", "alpha0", "rho", "c1", "c2", "max_backtracks", "alpha_max", "search_tol", "search_max_iter"}
	solveKeys    = []string{"linear_solver", "preconditioner", "cg_tol", "cg_max_iter"}

	descentKeys = slices.Concat(limitKeys, testKeys, gradientKeys, searchKeys)
	newtonKeys  = slices.Concat(descentKeys, hessianKeys, solveKeys)
)

// sharedOptions defines the settings that belong to more than one method.
func sharedOptions() []Option {
	method := Option{Key: "method", Kind: Choice, Default: "steepest-descent", Doc: "The algorithm."}
	return slices.Concat([]Option{method}, stoppingOptions(), searchOptions(), derivativeOptions(), solveOptions(), familyOptions())
}

func counting(from float64) Range { return Range{Min: from, Max: iterationLimit} }

func stoppingOptions() []Option {
	return []Option{
		{Key: "tol", Default: "1e-8", Range: nonNegative, Symbol: `\varepsilon`,
			Doc: "Stop when ‖g‖ ≤ tol; golden-section, bisection and nelder-mead stop when their interval or simplex is smaller."},
		{Key: "tol_rel", Default: "0", Range: nonNegative, Symbol: `\varepsilon_{\mathrm{rel}}`,
			Doc: "Stop when ‖g‖ ≤ tol_rel times ‖g‖ at the start."},
		{Key: "norm", Kind: Choice, Default: "2", Choices: []string{"2", "inf"},
			Doc: "The norm of the gradient in the tests of tol and tol_rel."},
		{Key: "tol_x", Default: "0", Range: nonNegative, Symbol: `\varepsilon_x`,
			Doc: "Stop when a step is shorter than this."},
		{Key: "tol_f", Default: "0", Range: nonNegative, Symbol: `\varepsilon_f`,
			Doc: "Stop when a step changes f by less than this."},
		{Key: "max_iter", Kind: Integer, Default: "1000", Range: counting(0), Symbol: `k_{\max}`,
			Doc: "The most steps to take; 0 only evaluates the start."},
		{Key: "timeout", Kind: Duration, Default: "none", Range: positive, Choices: []string{"none"},
			Doc: "The most time that one run may take."},
	}
}

func searchOptions() []Option {
	names := make([]string, len(lineSearches))
	for i, search := range lineSearches {
		names[i] = search.Name
	}
	options := []Option{
		{Key: "line_search", Kind: Choice, Default: "armijo", Choices: names,
			DefaultNote: "strong-wolfe for conjugate-gradient and the quasi-Newton methods",
			Doc:         "The rule that chooses the step length.",
			when:        func(s Settings) bool { return !searchesArc(s) }},
		{Key: "alpha0", Default: "1", Range: positive, Symbol: `\alpha_0`,
			Doc: "The first step length that a search tries, and the only one of a fixed step."},
		{Key: "rho", Default: "0.5", Range: fraction, Symbol: `\rho`,
			Doc: "The factor by which backtracking shrinks the step."},
		{Key: "c1", Default: "1e-4", DefaultNote: "0.5 for nesterov with armijo", Range: fraction, Symbol: `c_1`,
			Doc: "The share of the linear decrease that a step must achieve.", derive: nesterovDecrease},
		{Key: "c2", Default: "0.9", DefaultNote: "0.1 for conjugate-gradient and dfp; (1 + c1)/2 if c1 is not below that",
			Range: fraction, Symbol: `c_2`,
			Doc: "The share of the first slope that may remain after a Wolfe step.", derive: curvatureAboveDecrease},
		{Key: "max_backtracks", Kind: Integer, Default: "50", Range: Range{Max: trialLimit},
			Doc: "The most trials that a search may reject."},
		{Key: "alpha_max", Default: "2", Range: positive, Symbol: `\alpha_{\max}`,
			Doc: "The end of the interval of the exact search."},
		{Key: "search_tol", Default: "1e-6", Range: nonNegative,
			Doc: "The length of interval at which the exact search stops."},
		{Key: "search_max_iter", Kind: Integer, Default: "100", Range: Range{Min: 1, Max: trialLimit},
			Doc: "The most times that the exact search shrinks its interval."},
	}
	for i := 1; i < len(options); i++ {
		key := options[i].Key
		options[i].when = func(s Settings) bool { return slices.Contains(searchOf(s).keys, key) }
	}
	return options
}

// curvatureAboveDecrease keeps the default c2 above a large c1, since otherwise no step need meet both conditions.
func curvatureAboveDecrease(s Settings) string {
	usual, ok := lookUp(s.definition().defaults, "c2")
	if !ok {
		usual = findOption("c2").Default
	}
	if c1 := s.Number("c1"); c1 >= s.with("c2", usual).Number("c2") {
		return formatNumber((1 + c1) / 2)
	}
	return ""
}

func differencedGradient(s Settings) bool { return s.uses("gradient") && !s.is("gradient", "exact") }
func differencedHessian(s Settings) bool  { return s.uses("hessian") && !s.is("hessian", "exact") }
func matrixFree(s Settings) bool          { return s.is("hessian", "matrix-free") }

func derivativeOptions() []Option {
	return []Option{
		{Key: "gradient", Kind: Choice, Default: "exact", Choices: []string{"exact", "forward", "backward", "central"},
			Doc: "The exact gradient, or a scheme of first differences of f."},
		{Key: "hessian", Kind: Choice, Default: "exact",
			Choices: []string{"exact", "second-difference", "jacobian-forward", "jacobian-central", "matrix-free"},
			Doc:     "The exact Hessian, second differences of f, differences of the gradient in use, or only products by such differences."},
		{Key: "h", DefaultNote: "1e-8 for one-sided differences; 1e-5 for central ones, and for a Jacobian of a differenced gradient", Range: positive, Symbol: `h`,
			Doc: "The difference step, before h_scale.", derive: suitedStep,
			when: func(s Settings) bool { return differencedGradient(s) || differencedHessian(s) && !s.has("hessian_h") }},
		{Key: "h_scale", Kind: Choice, Default: "absolute", Choices: []string{"absolute", "norm", "component"},
			Doc:  "The step is h, h‖x‖₂ or h·abs(xᵢ); h itself where that is 0.",
			when: func(s Settings) bool { return differencedGradient(s) || differencedHessian(s) }},
		{Key: "hessian_h", DefaultNote: "√h for second-difference, else h", Range: positive, Symbol: `h_H`,
			Doc: "The difference step of the Hessian, scaled like h.", derive: hessianStep, when: differencedHessian},
		{Key: "differences", Kind: Choice, Default: "terms", Choices: []string{"terms", "whole"},
			Doc: "Difference only the terms of f that hold each coordinate, or all of f as a black box would.",
			when: func(s Settings) bool {
				return differencedGradient(s) || differencedHessian(s) && s.is("hessian", "second-difference")
			}},
	}
}

// suitedStep is the power of ten nearest to the h that balances truncation against rounding.
func suitedStep(s Settings) string {
	ofGradient := differencedHessian(s) && !s.is("hessian", "second-difference")
	switch {
	case differencedGradient(s) && ofGradient && !s.has("hessian_h"):
		return "1e-5" // a difference of differences divides rounding by h²
	case s.is("gradient", "central"), !differencedGradient(s) && ofGradient && s.is("hessian", "jacobian-central"):
		return "1e-5"
	default:
		return "1e-8"
	}
}

func hessianStep(s Settings) string {
	if s.is("hessian", "second-difference") {
		return formatNumber(math.Sqrt(s.Number("h")))
	}
	return s.word("h")
}

// solvesByCG tells whether the method's linear systems go to the conjugate gradient method.
func solvesByCG(s Settings) bool {
	if slices.Contains(s.definition().keys, "linear_solver") {
		return matrixFree(s) || s.is("linear_solver", "cg")
	}
	return !s.uses("subproblem") || s.is("subproblem", "steihaug")
}

func solvesDirectly(s Settings) bool { return !solvesByCG(s) }

func solveOptions() []Option {
	return []Option{
		{Key: "linear_solver", Kind: Choice, Default: "direct", DefaultNote: "always cg with hessian: matrix-free",
			Choices: []string{"direct", "cg"},
			Doc:     "Factorize the Hessian as its structure suggests, or use preconditioned conjugate gradients.",
			when:    func(s Settings) bool { return !matrixFree(s) }},
		{Key: "preconditioner", Kind: Choice, Default: "incomplete-cholesky", DefaultNote: "none for truncated-newton",
			Choices: []string{"none", "jacobi", "incomplete-cholesky"},
			Doc:     "The preconditioner of conjugate gradients; it applies where the Hessian is formed as a matrix.",
			when:    func(s Settings) bool { return solvesByCG(s) && !matrixFree(s) }},
		{Key: "cg_tol", Default: "1e-10", Range: fraction,
			Doc: "The relative residual at which conjugate gradients stop.", when: solvesByCG},
		{Key: "cg_max_iter", Kind: Integer, Default: "auto", Range: counting(1), Choices: []string{"auto"},
			Doc: "The most iterations of conjugate gradients in one solve; auto is max(50, 2n).", when: solvesByCG},
		{Key: "forcing", Kind: Choice, Default: "superlinear", Choices: []string{"linear", "superlinear", "quadratic"},
			Doc:  "The relative residual η of a truncated solve: 0.5, min(0.5, √‖g‖) or min(0.5, ‖g‖).",
			when: solvesByCG},
	}
}

func familyOptions() []Option {
	return []Option{
		{Key: "memory", Kind: Integer, Default: "10", DefaultNote: "all for adagrad", Range: counting(0),
			Choices: []string{"all"}, Symbol: `m`,
			Doc: "How many earlier steps lbfgs keeps, or how many earlier gradients adagrad sums."},
		{Key: "initial_matrix", Kind: Choice, Default: "identity", Choices: []string{"identity", "scaled"},
			Doc: "The first inverse Hessian of bfgs, dfp and sr1: I, or I rescaled by sᵀy/yᵀy after the first step."},
		{Key: "momentum", Default: "0.9", DefaultNote: "increasing for nesterov", Range: Range{Max: 1, OpenMax: true},
			Choices: []string{"increasing"}, Symbol: `\beta`,
			Doc: "The share of the last step that is carried into the next; increasing is (k − 1)/(k + 2)."},
	}
}
