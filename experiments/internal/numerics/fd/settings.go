package fd

import (
	"cmp"
	"math"

	"optreport/experiments/internal/numerics/objective"
)

// GradientScheme is the source of gradients. The empty string means exact.
type GradientScheme string

// The gradient schemes, for a step s along one coordinate.
const (
	ExactGradient GradientScheme = "exact"
	Forward       GradientScheme = "forward"  // (f(x+s) − f(x))/|s|
	Backward      GradientScheme = "backward" // (f(x) − f(x−s))/|s|
	Central       GradientScheme = "central"  // (f(x+s) − f(x−s))/(2|s|)
)

// HessianScheme is the source of Hessians. The empty string means exact.
type HessianScheme string

// The Hessian schemes. g is whichever gradient is in use; a differenced one keeps the step that it has at x.
const (
	ExactHessian     HessianScheme = "exact"
	SecondDifference HessianScheme = "second-difference" // of f, as in objective.TermDifferencer
	JacobianForward  HessianScheme = "jacobian-forward"  // (g(x+s) − g(x))/|s|, many columns at a time
	JacobianCentral  HessianScheme = "jacobian-central"  // (g(x+s) − g(x−s))/(2|s|), likewise
	MatrixFree       HessianScheme = "matrix-free"       // products only; see Derivatives.Operator
)

// Scale is what h is multiplied by to give the step. Where the product is 0, the step is h itself.
// The empty string means absolute.
type Scale string

// The scales.
const (
	Absolute  Scale = "absolute"  // 1
	Norm      Scale = "norm"      // ‖x‖₂
	Component Scale = "component" // |xᵢ|
)

// Differences tells how much of f is evaluated for a difference. The empty string means terms.
type Differences string

// The kinds of differences.
const (
	Terms Differences = "terms" // only the terms that hold the coordinate, if the function can tell them apart
	Whole Differences = "whole" // all of f
)

// Settings choose the derivatives. The zero value asks for exact ones.
type Settings struct {
	Gradient GradientScheme
	Hessian  HessianScheme
	// H is the gradient's h, and HessianH the Hessian's. Zero means the default; see WithDefaults.
	H, HessianH float64
	Scale       Scale
	Differences Differences
}

// The defaults of h balance truncation against rounding, for a function and a point of size about 1.
const (
	squareRootStep = 1e-8 // for errors h + ε/h
	cubeRootStep   = 1e-5 // for errors h² + ε/h, and h + ε/h²
	fourthRootStep = 1e-4 // for errors h² + ε/h²
)

// WithDefaults fills in what s leaves open. H is 1e-8 for one-sided differences. It is 1e-5 for central ones, and
// when a differenced gradient is differenced again. HessianH is √H for second differences, and otherwise H.
func (s Settings) WithDefaults() Settings {
	s.Gradient, s.Hessian = cmp.Or(s.Gradient, ExactGradient), cmp.Or(s.Hessian, ExactHessian)
	s.Scale, s.Differences = cmp.Or(s.Scale, Absolute), cmp.Or(s.Differences, Terms)
	if s.H == 0 {
		twice := s.Gradient != ExactGradient && (s.Hessian == JacobianForward || s.Hessian == MatrixFree)
		if s.H = squareRootStep; twice || s.Gradient == Central || s.Hessian == JacobianCentral {
			s.H = cubeRootStep
		}
	}
	if s.HessianH == 0 {
		if s.HessianH = s.H; s.Hessian == SecondDifference {
			s.HessianH = math.Sqrt(s.H)
		}
	}
	return s
}

// For is WithDefaults after replacing what f cannot give. A missing gradient becomes central differences. A missing
// Hessian becomes the forward Jacobian of an exact gradient, and otherwise second differences, whose h is 1e-4 unless
// one was set. Terms becomes Whole unless f is an objective.TermDifferencer.
func (s Settings) For(f objective.Function) Settings {
	asked := s.WithDefaults()
	s.Gradient, s.Hessian = asked.Gradient, asked.Hessian
	if _, ok := f.(objective.Gradienter); !ok && s.Gradient == ExactGradient {
		s.Gradient = Central
	}
	if _, ok := f.(objective.Hessianer); !ok && s.Hessian == ExactHessian {
		if s.Hessian = JacobianForward; s.Gradient != ExactGradient {
			s.Hessian = SecondDifference
			if s.H == 0 && s.HessianH == 0 {
				s.HessianH = fourthRootStep
			}
		}
	}
	if _, ok := f.(objective.TermDifferencer); !ok {
		s.Differences = Whole
	}
	return s.WithDefaults()
}
