package solver

import (
	"math"
	"slices"

	"optreport/internal/glossary"
)

func init() {
	define(&method{
		Description: Description{
			Name:  "bisection",
			Title: "bisection",
			Doc: `The sign of $f'$ at the midpoint tells which half of the interval holds a minimizer. Each step costs ` +
				`one derivative and halves the interval.`,
			Formula: `b_{k+1} - a_{k+1} = \frac{b_k - a_k}{2}`,
			Pseudocode: []string{
				`**while** $b - a \ge \varepsilon$ **do**`,
				`  $c \gets (a + b)/2$`,
				`  **if** $f'(c) \ge 0$ **then** $b \gets c$`,
				`  **if** $f'(c) \le 0$ **then** $a \gets c$`,
				`**return** $(a + b)/2$`,
			},
		},
		keys:     slices.Concat(limitKeys, []string{"tol"}, gradientKeys),
		accepts:  []*problemKind{constrained},
		from:     glossary.FromInterval,
		stop:     shortInterval,
		measures: []*measure{lowerEnd, upperEnd},
		check:    checkInterval,
		start: func(r *run) stepper {
			bounds, _ := boundsOf(r.problem.Set)
			return &bisection{bounds}
		},
	})
}

type bisection struct{ interval }

func (m *bisection) begin(r *run) {
	m.visit(r)
	r.f.Gradient(r.at.g, r.at.x)
	r.gradNorm = math.Abs(r.at.g[0])
}

func (m *bisection) step(r *run) Status {
	slope := r.at.g[0]
	if math.IsNaN(slope) {
		return r.end(Diverged, "the derivative is undefined at the midpoint")
	}
	if slope >= 0 {
		m.b = r.at.x[0]
	}
	if slope <= 0 {
		m.a = r.at.x[0]
	}
	m.begin(r)
	return running
}
