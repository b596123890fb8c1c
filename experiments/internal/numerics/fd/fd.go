// Package fd gives a solver the gradients and Hessians that its settings ask for: exact ones, or finite differences.
//
// Differences are taken between real values, and divided by the step as it was asked for, not as x + h rounded it.
// So they show the truncation and rounding errors that the textbook formulas have.
package fd

import (
	"errors"
	"fmt"
	"math"

	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
	"optreport/experiments/internal/numerics/vec"
)

// ErrNoMatrix is the error of asking for a matrix under MatrixFree.
var ErrNoMatrix = errors.New("a matrix-free Hessian gives only products, not a matrix")

// Counts tells how often each method of the function has been called.
type Counts struct {
	Values, Gradients, TermGradients int
	// Hessians counts Hessian and HessianOperator.
	Hessians, TermHessians int
}

// Derivatives differentiates one function. It never changes x, and is not safe for concurrent use.
type Derivatives struct {
	// Counts holds the calls made so far.
	Counts Counts
	// Interrupted, if not nil, is asked between the evaluations of a long loop. Once it returns true, the derivative
	// under way ends early and holds NaN.
	Interrupted func() bool
	// Mirrored makes a differenced product with p step along −p. A caller that solves Hp = g in place of Hd = −g then
	// gets the truncation errors of the textbook's iteration.
	Mirrored bool

	f        objective.Function
	gradient objective.Gradienter      // nil if f is none
	hessian  objective.Hessianer       // likewise
	terms    objective.TermDifferencer // nil under Whole
	n        int
	settings Settings
	team     *vec.Team
	// productsSuffice is set when no scheme was asked for and f has no Hessian, so nothing obliges us to form one.
	productsSuffice bool

	// The rest is allocated on first use.
	pattern                     *linalg.Pattern
	matrix                      linalg.Matrix
	probe                       *linalg.Probe
	products                    products
	gradientSteps, hessianSteps []float64
	gradientPoint, hessianPoint []float64
	innerSteps, spare, base     []float64
}

// New returns the derivatives of f in n variables under s.For(f). The team may be nil.
func New(f objective.Function, n int, s Settings, team *vec.Team) *Derivatives {
	d := &Derivatives{f: f, n: n, settings: s.For(f), team: team}
	d.gradient, _ = f.(objective.Gradienter)
	d.hessian, _ = f.(objective.Hessianer)
	if d.settings.Differences == Terms {
		d.terms, _ = f.(objective.TermDifferencer)
	}
	d.productsSuffice = s.WithDefaults().Hessian == ExactHessian && d.settings.Hessian == JacobianForward
	return d
}

// Value returns f(x), and counts the call.
func (d *Derivatives) Value(x []float64) float64 {
	d.Counts.Values++
	return d.f.Value(x)
}

// Pattern returns the pattern of the Hessian: the function's own, or a dense one.
func (d *Derivatives) Pattern() *linalg.Pattern {
	if d.pattern == nil {
		if d.hessian != nil {
			d.pattern = d.hessian.HessianPattern()
		} else {
			d.pattern = linalg.DensePattern(d.n)
		}
	}
	return d.pattern
}

// CheckMatrix returns the error that Hessian would return, without evaluating anything: ErrNoMatrix, or one that wraps
// linalg.ErrLimit.
func (d *Derivatives) CheckMatrix() error {
	switch {
	case d.settings.Hessian == MatrixFree:
		return ErrNoMatrix
	case d.Pattern().Storable():
		return nil
	case d.Pattern().Structure() == linalg.Full:
		return fmt.Errorf("a dense Hessian with n = %d is %w of n = %d", d.n, linalg.ErrLimit, linalg.MaxDense)
	}
	return fmt.Errorf("a Hessian with %d entries is %w of %d", d.Pattern().Entries(), linalg.ErrLimit, linalg.MaxEntries)
}

func (d *Derivatives) interrupted() bool { return d.Interrupted != nil && d.Interrupted() }

// vector returns the buffer, which it allocates on first use.
func (d *Derivatives) vector(buffer *[]float64) []float64 {
	if *buffer == nil {
		*buffer = vec.New(d.n)
	}
	return *buffer
}

// copyOf returns x in the buffer.
func (d *Derivatives) copyOf(x []float64, buffer *[]float64) []float64 {
	copy(d.vector(buffer), x)
	return *buffer
}

// step scales h at x, whose norm is given or NaN. Steps that differ by coordinate are kept in the buffer.
func (d *Derivatives) step(h float64, x []float64, norm float64, buffer *[]float64) objective.Step {
	switch d.settings.Scale {
	case Norm:
		if math.IsNaN(norm) {
			norm = d.team.Norm(x)
		}
		return objective.Step{All: scaled(h, norm)}
	case Component:
		each := d.vector(buffer)
		for i, v := range x {
			each[i] = scaled(h, math.Abs(v))
		}
		return objective.Step{Each: each}
	default:
		return objective.Step{All: h}
	}
}

func scaled(h, scale float64) float64 {
	if step := float64(h * scale); step != 0 {
		return step
	}
	return h
}
