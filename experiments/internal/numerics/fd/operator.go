package fd

import (
	"math"

	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
)

// Operator gives products with the Hessian at x. g is what Gradient gives at x, or nil if that is not known. The result
// is a linalg.Matrix where one was formed. It is valid until the next call of Hessian or Operator, and for as long as
// x and g stay unchanged. It fails only for second differences past a limit.
//
// Under MatrixFree a product is (g(x + δp) − g(x))/δ, where δ is the scaled step s. That would lose every digit as CG's
// directions shrink, so δ grows for a short p, until the coordinate that moves most moves by s or by what rounding
// allows, whichever is less. Under Component, s is the mean of the coordinates' steps, weighted by pᵢ².
//
// A Jacobian that is too large to store is applied in the same way, by its own formula.
func (d *Derivatives) Operator(x, g []float64) (linalg.Operator, error) {
	switch scheme := d.settings.Hessian; {
	case scheme == ExactHessian:
		d.Counts.Hessians++
		return d.hessian.HessianOperator(x), nil
	case scheme == SecondDifference, scheme != MatrixFree && !d.productsSuffice && d.Pattern().Storable():
		return d.Hessian(x, g)
	case scheme != JacobianCentral:
		g = d.knownGradient(x, g)
	}
	inner := d.gradientStep(x, math.NaN())
	if inner.Each != nil {
		// The caller may take gradients elsewhere between two products.
		inner.Each = d.copyOf(inner.Each, &d.innerSteps)
	}
	resolved := squareRootStep
	if d.settings.Gradient != ExactGradient {
		resolved = fourthRootStep
	}
	h := d.step(d.settings.HessianH, x, math.NaN(), &d.hessianSteps)
	d.products = products{d, x, g, h, inner, resolved * max(1, d.team.NormInf(x))}
	return &d.products, nil
}

// products differences the gradient along each vector that it multiplies.
type products struct {
	d        *Derivatives
	x, g     []float64
	h, inner objective.Step // of the product, and of the gradients in it
	resolved float64        // the least move whose change of gradient stands well clear of rounding
}

func (o *products) Dim() int { return o.d.n }

func (o *products) MulVec(dst, p []float64) {
	d, team := o.d, o.d.team
	largest := team.NormInf(p)
	if largest == 0 {
		clear(dst)
		return
	}
	step := o.stepAlong(p, largest)
	delta := max(step, min(step, o.resolved)/largest)
	if d.Mirrored {
		delta = -delta
	}
	point := d.vector(&d.hessianPoint)
	team.AddScaledTo(point, o.x, delta, p)
	d.gradientWith(dst, point, math.NaN(), o.inner)
	behind, span := o.g, delta
	if d.settings.Hessian == JacobianCentral {
		behind, span = d.vector(&d.spare), 2*delta
		team.AddScaledTo(point, o.x, -delta, p)
		d.gradientWith(behind, point, math.NaN(), o.inner)
	}
	team.Sub(dst, dst, behind)
	team.Scale(dst, 1/span, dst)
}

// stepAlong returns the scaled step for p, whose largest magnitude is given.
func (o *products) stepAlong(p []float64, largest float64) float64 {
	if o.h.Each == nil {
		return o.h.All
	}
	var sum, weights float64
	for i, s := range o.h.Each {
		share := p[i] / largest
		weight := float64(share * share)
		sum, weights = sum+float64(weight*s), weights+weight
	}
	return sum / weights
}
