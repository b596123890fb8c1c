package solver

import "slices"

func init() {
	define(&method{
		Description: Description{
			Name:  "momentum",
			Title: "the heavy ball method",
			Doc: `The share $\beta$ of the last direction is added to the negative gradient. With a fixed step this is ` +
				`Polyak's $x_{k+1} = x_k - \alpha \nabla f(x_k) + \beta (x_k - x_{k-1})$. A line search needs descent, so ` +
				`there the momentum is dropped whenever it points uphill.`,
			Formula: `d_k = -\nabla f(x_k) + \beta d_{k-1}`,
			Pseudocode: descentCode(
				`$d_k \gets -\nabla f(x_k) + \beta d_{k-1}$, with $d_{-1} = 0$`,
				`**if** the step is not fixed and $\nabla f(x_k)^\top d_k \ge 0$ **then** $d_k \gets -\nabla f(x_k)$`,
			),
		},
		keys:            append(slices.Clip(descentKeys), "momentum"),
		measures:        []*measure{fallbacks},
		carriesMomentum: true,
		start: func(r *run) stepper {
			return newDescent(r, &heavyBall{newInertia(r.settings), r.vector()})
		},
	})
}

// inertia is the share of the last step that is carried into the next.
type inertia struct {
	constant   float64
	increasing bool
	searched   bool // the step comes from a line search
}

func newInertia(s Settings) inertia {
	return inertia{s.Number("momentum"), s.is("momentum", "increasing"), !s.is("line_search", "fixed")}
}

// after returns β after k steps.
func (i inertia) after(k int) float64 {
	switch {
	case k == 0:
		return 0
	case i.increasing:
		return float64(k-1) / float64(k+2)
	}
	return i.constant
}

type heavyBall struct {
	inertia
	d []float64
}

func (m *heavyBall) direction(r *run) (heading, Status) {
	return r.accumulate(m.d, m.after(r.k), m.searched), running
}
