package linalg

import (
	"math"

	"optreport/experiments/internal/numerics/vec"
)

// CG is the preconditioned conjugate gradient method, with the exits of truncated Newton and of Steihaug's method.
// Nocedal and Wright, Numerical Optimization, algorithms 5.3, 7.1 and 7.2.
type CG struct {
	// Team shares the vector passes. It may be nil.
	Team *vec.Team

	residual, direction, product []float64
}

// CGOptions says when CG stops.
type CGOptions struct {
	// Tolerance is relative: CG has converged when ‖b − Ax‖₂ ≤ Tolerance·‖b‖₂.
	Tolerance float64
	// MaxIter bounds the products with A. Zero means 2n + 20, as rounding spoils the end after n steps.
	MaxIter int
	// Radius, if positive, keeps ‖x‖₂ within it. A step that would leave that ball, or has no positive curvature,
	// goes to its boundary and is the last.
	Radius float64
	// Preconditioner must be positive definite. It may be nil.
	Preconditioner Preconditioner
	// Interrupted, if not nil, is asked before each product.
	Interrupted func() bool
}

// CGStop is the reason why CG stopped.
type CGStop uint8

// The reasons.
const (
	CGConverged CGStop = iota
	CGMaxIter
	CGNonPositiveCurvature // with a Radius, x is on the boundary
	CGBoundary
	CGNotFinite
	CGInterrupted
)

// CGResult describes the last iterate.
type CGResult struct {
	Stop CGStop
	// Iterations counts the steps taken. When it is 0, x is 0.
	Iterations int
	// Residual is ‖b − Ax‖₂, by the recurrence.
	Residual float64
	// Decrease is bᵀx − xᵀAx/2: how far the quadratic model has fallen.
	Decrease float64
}

// Solve works on Ax = b from x = 0, and leaves the last iterate in x, which must not overlap b.
func (c *CG) Solve(x []float64, a Operator, b []float64, options CGOptions) CGResult {
	clear(x)
	size := c.Team.Norm(b)
	switch {
	case size == 0:
		return CGResult{}
	case !(size <= math.MaxFloat64):
		return CGResult{Stop: CGNotFinite, Residual: size}
	}
	if options.MaxIter == 0 {
		options.MaxIter = 2*len(b) + 20
	}
	// The iteration squares b. Scaling by a power of two keeps that in range, and changes no digit.
	unit := 1.0
	if _, exponent := math.Frexp(size); exponent < -100 || exponent > 100 {
		unit = math.Ldexp(1, max(-1000, min(exponent, 1000)))
	}
	n := len(b)
	c.residual, c.direction, c.product = resize(c.residual, n), resize(c.direction, n), resize(c.product, n)
	squared := c.Team.ScaleDot(c.residual, 1/unit, b, c.residual)
	result := c.iterate(x, a, squared, unit, options)
	result.Residual *= unit
	result.Decrease = result.Decrease * unit * unit
	return result
}

// iterate begins with the residual, in the given unit, and its squared length. x is kept in its true scale.
func (c *CG) iterate(x []float64, a Operator, squared, unit float64, options CGOptions) CGResult {
	t, r, p, q := c.Team, c.residual, c.direction, c.product
	result := CGResult{Residual: math.Sqrt(squared)}
	goal := options.Tolerance * result.Residual
	stop := func(why CGStop) CGResult {
		result.Stop = why
		return result
	}
	var previous float64
	for result.Residual > goal {
		switch {
		case result.Iterations >= options.MaxIter:
			return stop(CGMaxIter)
		case options.Interrupted != nil && options.Interrupted():
			return stop(CGInterrupted)
		}
		z, rz := r, squared
		if options.Preconditioner != nil {
			options.Preconditioner.Solve(q, r)
			z, rz = q, t.Dot(r, q)
		}
		if result.Iterations == 0 {
			copy(p, z)
		} else {
			t.AddScaledTo(p, z, rz/previous, p)
		}
		previous = rz
		a.MulVec(q, p)
		curvature := t.Dot(p, q)
		alpha, why := rz/curvature, CGConverged
		switch {
		case !(math.Abs(curvature) <= math.MaxFloat64):
			return stop(CGNotFinite)
		case curvature <= 0 || math.IsInf(alpha, 0):
			if why = CGNonPositiveCurvature; options.Radius <= 0 {
				return stop(why)
			}
			alpha = c.toBoundary(x, options.Radius) / unit
		case options.Radius > 0:
			if reach := c.toBoundary(x, options.Radius) / unit; reach <= alpha {
				alpha, why = reach, CGBoundary
			}
		}
		t.AddScaled(x, alpha*unit, p)
		squared = t.AddScaledDot(r, -alpha, q, r)
		result.Iterations++
		result.Residual = math.Sqrt(squared)
		result.Decrease += float64(alpha * (rz - float64(alpha*curvature/2)))
		if why != CGConverged {
			return stop(why)
		}
	}
	return result
}

// toBoundary returns the τ ≥ 0 at which x + τ·direction has the given length.
func (c *CG) toBoundary(x []float64, radius float64) float64 {
	length := c.Team.Norm(c.direction)
	// In units of the radius, so that nothing is squared out of range.
	inside := c.Team.Norm(x) / radius
	along := c.Team.Dot(x, c.direction) / length / radius
	room := max(0, float64((1-inside)*(1+inside)))
	root := math.Sqrt(float64(along*along) + room)
	if along > 0 {
		return room / (root + along) * radius / length
	}
	return (root - along) * radius / length
}
