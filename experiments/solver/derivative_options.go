package solver

import (
	"math"

	"optreport/internal/glossary"
)

func differencedGradient(s Settings) bool { return s.uses("gradient") && !s.is("gradient", "exact") }
func differencedHessian(s Settings) bool  { return s.uses("hessian") && !s.is("hessian", "exact") }
func matrixFree(s Settings) bool          { return s.is("hessian", "matrix-free") }

func derivativeOptions() []Option {
	firstDifference := func(side, quotient, order string) string {
		return side + ` differences approximate $\partial f/\partial x_i$ by $` + quotient + "$, with a truncation error of order $" + order + "$."
	}
	jacobian := func(side, quotient string) glossary.Choice {
		name := side + " Jacobian"
		return glossary.Choice{Value: "jacobian-" + side, Name: name, Phrase: name,
			Differences: "The " + name + " takes $" + quotient + "$ as column $i$ of the Hessian, where $g$ is the gradient in use."}
	}
	return []Option{
		{Key: "gradient", Kind: Choice, Default: "exact", role: glossary.Part | glossary.Scheme | glossary.Definite,
			words: []glossary.Choice{
				{Value: "exact", Phrase: "exact gradient"},
				{Value: "forward", Phrase: "forward differences", Differences: firstDifference("Forward", `(f(x + h e_i) - f(x))/h`, "h")},
				{Value: "backward", Phrase: "backward differences", Differences: firstDifference("Backward", `(f(x) - f(x - h e_i))/h`, "h")},
				{Value: "central", Phrase: "central differences", Differences: firstDifference("Central", `(f(x + h e_i) - f(x - h e_i))/(2h)`, "h^2")},
			},
			Doc: "The exact gradient, or a scheme of first differences of f."},
		{Key: "hessian", Kind: Choice, Default: "exact", label: "Hessian", role: glossary.Part | glossary.Scheme | glossary.Definite,
			words: []glossary.Choice{
				{Value: "exact"},
				{Value: "second-difference", Name: "second differences", Phrase: "second differences",
					Differences: "Second differences build the Hessian from values of $f$ alone, with the step $h_H$."},
				jacobian("forward", `(g(x + h_H e_i) - g(x))/h_H`),
				jacobian("central", `(g(x + h_H e_i) - g(x - h_H e_i))/(2h_H)`),
				{Value: "matrix-free", Phrase: "matrix-free products",
					Differences: "The matrix-free scheme never forms the Hessian, and takes $(g(x + h_H p) - g(x))/h_H$ as its product with $p$."},
			},
			Doc: "The exact Hessian, second differences of f, differences of the gradient in use, or only products by such differences."},
		{Key: "h", DefaultNote: "1e-8 for one-sided differences; 1e-5 for central ones, and for a Jacobian of a differenced gradient", Range: positive, Symbol: `h`,
			Doc: "The difference step, before h_scale.", derive: suitedStep, role: glossary.DifferenceStep,
			when: func(s Settings) bool { return differencedGradient(s) || differencedHessian(s) && !s.has("hessian_h") }},
		{Key: "h_scale", Kind: Choice, Default: "absolute", label: "scale of $h$",
			words: []glossary.Choice{
				{Value: "absolute", Phrase: "absolute $h$"},
				{Value: "norm", Phrase: `$h$ scaled by $\|x\|$`, Differences: `Under the scale “norm” each step is multiplied by $\|x\|$.`},
				{Value: "component", Phrase: "$h$ scaled by $|x_i|$",
					Differences: "Under the scale “component” the step in coordinate $i$ is multiplied by $|x_i|$."},
			},
			Doc:  "The step is h, h‖x‖₂ or h·abs(xᵢ); h itself where that is 0.",
			when: func(s Settings) bool { return differencedGradient(s) || differencedHessian(s) }},
		{Key: "hessian_h", DefaultNote: "√h for second-difference, else h", Range: positive, Symbol: `h_H`, role: glossary.DifferenceStep,
			Doc: "The difference step of the Hessian, scaled like h.", derive: hessianStep, when: differencedHessian},
		{Key: "differences", Kind: Choice, Default: "terms", role: glossary.Scheme,
			words: []glossary.Choice{{Value: "terms", Phrase: "term-wise differences"}, {Value: "whole", Phrase: "differences of all of $f$"}},
			Doc:   "Difference only the terms of f that hold each coordinate, or all of f as a black box would.",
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
