package solver

import "slices"

func init() {
	define(&method{
		Description: Description{
			Name:  "truncated-newton",
			Title: "the truncated Newton method",
			Doc: `Conjugate gradients solve Newton's system only to the relative residual $\eta_k$, and stop early at ` +
				`non-positive curvature. Only products with the Hessian are needed. The forcing term $\eta_k$ sets the ` +
				`order: $1/2$ gives linear, $\min(1/2, \sqrt{\|\nabla f\|})$ superlinear and $\min(1/2, \|\nabla f\|)$ ` +
				`quadratic convergence.`,
			Formula: `\|\nabla^2 f(x_k) \, d_k + \nabla f(x_k)\| \le \eta_k \|\nabla f(x_k)\|`,
			Pseudocode: descentCode(
				`run conjugate gradients on $\nabla^2 f(x_k) \, d = -\nabla f(x_k)$ from $d = 0$, until`,
				`  the residual is at most $\eta_k \|\nabla f(x_k)\|$, or the curvature is not positive`,
				`$d_k \gets$ the last $d$, or $-\nabla f(x_k)$ if that is still $0$`,
			),
		},
		keys:     slices.Concat(descentKeys, hessianKeys, []string{"preconditioner", "cg_max_iter", "forcing"}),
		defaults: []setting{{"preconditioner", "none"}},
		measures: []*measure{fallbacks},
		newton:   true,
		start: func(r *run) stepper {
			return newDescent(r, &truncatedNewton{newIterativeSolver(r), r.vector()})
		},
	})
}

// truncatedNewton is Algorithm 7.1 of Nocedal and Wright.
type truncatedNewton struct {
	solver *iterativeSolver
	p      []float64 // −d
}

func (m *truncatedNewton) direction(r *run) (heading, Status) {
	h, err := m.solver.hessian(r)
	if err != nil {
		return r.noDirection(err)
	}
	result, err := m.solver.solve(r, m.p, h, m.solver.forcingTerm(r.gradNorm))
	switch {
	case r.fatal(err):
		return r.noDirection(err)
	case result.Iterations == 0:
		return r.fallBack(), running
	}
	return r.against(m.p), running
}
