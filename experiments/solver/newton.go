package solver

import "errors"

func init() {
	define(&method{
		Description: Description{
			Name:  "newton",
			Title: "Newton's method",
			Doc: `The direction leads to the stationary point of the quadratic model. Convergence is quadratic near a ` +
				`minimizer with a positive definite Hessian. An indefinite Hessian is used as it stands, so the ` +
				`direction may then point uphill. With a fixed step of 1 this is the classical method.`,
			Formula: `\nabla^2 f(x_k) \, d_k = -\nabla f(x_k)`,
			Pseudocode: descentCode(
				`solve $\nabla^2 f(x_k) \, d_k = -\nabla f(x_k)$`,
			),
		},
		keys:       newtonKeys,
		factorizes: solvesDirectly,
		newton:     true,
		start:      func(r *run) stepper { return newDescent(r, newton{newNewtonSystem(r)}) },
	})
}

type newton struct{ system *newtonSystem }

func (m newton) direction(r *run) (heading, Status) {
	d, err := m.system.solve(r)
	switch {
	case err == nil:
		return d, running
	case !errors.Is(err, errCurvature):
		return r.noDirection(err)
	case d.slope == 0:
		return r.fallBack(), running
	}
	// Conjugate gradients cannot solve an indefinite system, but their last iterate descends.
	r.count(fallbacks, 1)
	return d, running
}
