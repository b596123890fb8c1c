package solver

import (
	"gonum.org/v1/gonum/mat"

	"optreport/experiments/internal/numerics/fd"
	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
	"optreport/experiments/internal/numerics/vec"
)

// derivativesOf tells which exact derivatives an objective has.
func derivativesOf(f Objective) (hasGradient, hasHessian bool) {
	_, hasGradient = f.(Gradienter)
	_, dense := f.(Hessianer)
	return hasGradient, dense || hasStructure(f)
}

// hasStructure tells whether the objective knows the sparsity of its Hessian, and gives products without storing it.
func hasStructure(f Objective) bool {
	_, ok := f.(objective.Hessianer)
	return ok
}

func patternOf(f Objective, n int) *linalg.Pattern {
	if structured, ok := f.(objective.Hessianer); ok {
		return structured.HessianPattern()
	}
	return linalg.DensePattern(n)
}

// newDerivatives returns the derivatives that the settings ask for. Settings that the run does not use have no effect.
func newDerivatives(f Objective, n int, s Settings, team *vec.Team) *fd.Derivatives {
	word := func(key string) string {
		if value, used := s.Get(key); used {
			return value
		}
		return ""
	}
	number := func(key string) float64 {
		if s.uses(key) {
			return s.Number(key)
		}
		return 0
	}
	return fd.New(adapt(f, n), n, fd.Settings{
		Gradient: fd.GradientScheme(word("gradient")), Hessian: fd.HessianScheme(word("hessian")),
		H: number("h"), HessianH: number("hessian_h"),
		Scale: fd.Scale(word("h_scale")), Differences: fd.Differences(word("differences")),
	}, team)
}

// evaluations returns the calls of the objective so far. A trial that a bound ruled out counts as the value it spared.
func (r *run) evaluations() (values, gradients, hessians int) {
	c := &r.f.Counts
	return c.Values + r.screened, c.Gradients + c.TermGradients, c.Hessians + c.TermHessians
}

// adapt gives a user's dense Hessian the form in which the rest of the program takes one.
func adapt(f Objective, n int) objective.Function {
	second, ok := f.(Hessianer)
	if !ok {
		return f
	}
	dense := &denseHessian{Objective: f, source: second, pattern: linalg.DensePattern(n)}
	if first, ok := f.(Gradienter); ok {
		return struct {
			*denseHessian
			Gradienter
		}{dense, first}
	}
	return dense
}

type denseHessian struct {
	Objective
	source  Hessianer
	pattern *linalg.Pattern
	given   *mat.SymDense
	matrix  linalg.Matrix
}

func (d *denseHessian) HessianPattern() *linalg.Pattern { return d.pattern }

func (d *denseHessian) HessianOperator(x []float64) linalg.Operator { return d.Hessian(x) }

func (d *denseHessian) Hessian(x []float64) linalg.Matrix {
	if d.matrix == nil {
		d.given, d.matrix = mat.NewSymDense(len(x), nil), linalg.NewMatrix(d.pattern)
	}
	d.given.Zero()
	d.source.Hessian(d.given, x)
	d.matrix.Zero()
	for i := range x {
		for j := i; j < len(x); j++ {
			d.matrix.Add(i, j, d.given.At(i, j))
		}
	}
	return d.matrix
}
