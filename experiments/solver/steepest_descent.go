package solver

func init() {
	define(&method{
		Description: Description{
			Name:  "steepest-descent",
			Title: "steepest descent",
			Doc: `Each step follows the negative gradient. Steps are cheap and always descend, but convergence is ` +
				`linear, at a rate that worsens with the condition number of the Hessian.`,
			Formula: `x_{k+1} = x_k - \alpha_k \nabla f(x_k)`,
			Pseudocode: descentCode(
				`$d_k \gets -\nabla f(x_k)$`,
			),
		},
		keys:  descentKeys,
		start: func(r *run) stepper { return newDescent(r, steepestDescent{}) },
	})
}

type steepestDescent struct{}

func (steepestDescent) direction(r *run) (heading, Status) { return r.downhill(), running }
