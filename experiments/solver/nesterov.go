package solver

import "slices"

func init() {
	define(&method{
		Description: Description{
			Name:  "nesterov",
			Title: "Nesterov's accelerated gradient",
			Doc: `The gradient step starts from a point $y_k$ that is extrapolated beyond $x_k$, by default with ` +
				`$\beta_k = (k - 1)/(k + 2)$. Backtracking at $y_k$ uses $c_1 = 1/2$, as the method's theory requires. ` +
				`Unless the step is fixed, the momentum restarts whenever $f$ has risen.`,
			Formula: `y_k = x_k + \beta_k (x_k - x_{k-1}), \qquad x_{k+1} = y_k - \alpha_k \nabla f(y_k)`,
			Pseudocode: []string{
				loopLine,
				`  **if** the step is not fixed and $f(x_k) > f(x_{k-1})$ **then** restart with $\beta_k = 0$`,
				`  $y_k \gets x_k + \beta_k (x_k - x_{k-1})$`,
				`  choose $\alpha_k$ by the line search from $y_k$ along $-\nabla f(y_k)$`,
				`  $x_{k+1} \gets y_k - \alpha_k \nabla f(y_k)$`,
			},
		},
		keys:            append(slices.Clip(descentKeys), "momentum"),
		defaults:        []setting{{"momentum", "increasing"}},
		measures:        []*measure{fallbacks},
		carriesMomentum: true,
		start: func(r *run) stepper {
			return &nesterov{
				inertia: newInertia(r.settings), searcher: searchOf(r.settings).start(r), line: line{run: r},
				y: r.vector(), gy: r.vector(),
			}
		},
	})
}

// nesterovDecrease is the default c1 of backtracking. A smaller one admits steps up to 2/L, at which the
// extrapolation is unstable.
func nesterovDecrease(s Settings) string {
	if s.is("method", "nesterov") && s.is("line_search", "armijo") {
		return "0.5"
	}
	return ""
}

type nesterov struct {
	inertia
	searcher  searcher
	line      line
	y, gy     []float64
	restarted int // the iteration from which β counts
}

func (m *nesterov) step(r *run) Status {
	beta := m.after(r.k - m.restarted)
	if m.searched && beta > 0 && r.last.change > 0 {
		beta = m.restart(r)
	}
	if beta > 0 && !m.extrapolate(r, beta) {
		if !m.searched {
			return r.end(Diverged, "the gradient is not finite at the extrapolated point")
		}
		beta = m.restart(r)
	}
	if beta == 0 {
		m.line.reset(r.at.x, r.at.f, r.downhill())
	}
	found := m.searcher.search(&m.line)
	if beta > 0 {
		r.next.movedSquared = 0 // it was measured from y, so have it measured again
	}
	return r.take(found)
}

func (m *nesterov) restart(r *run) (beta float64) {
	m.restarted = r.k
	r.count(fallbacks, 1)
	return 0
}

// extrapolate starts the line at y, and reports whether f is defined there.
func (m *nesterov) extrapolate(r *run, beta float64) bool {
	r.team.Sub(m.y, r.at.x, r.next.x)
	r.team.AddScaledTo(m.y, r.at.x, beta, m.y)
	var fy float64 // a fixed step never looks at it
	if m.searched {
		if fy = r.f.Value(m.y); !finite(fy) {
			return false
		}
	}
	r.f.Gradient(m.gy, m.y)
	m.line.reset(m.y, fy, heading{m.gy, -1, -r.team.Dot(m.gy, m.gy)})
	return finite(m.line.slope)
}
