package solver

import "math"

func init() {
	define(&method{
		Description: Description{
			Name:  "globalized-newton",
			Title: "the globalized Newton method",
			Doc: `Newton's direction $s_k$ is taken if it exists and descends ` +
				`steeply enough for its length; otherwise the negative gradient ` +
				`is. The method thus descends from any start, and keeps ` +
				`Newton's fast convergence near a nondegenerate minimizer.`,
			Formula: `-\nabla f(x_k)^\top s_k \ge ` +
				`\gamma_1 \min(1, \|s_k\|^{\gamma_2}) \, \|s_k\|^2`,
			Pseudocode: descentCode(
				`solve $\nabla^2 f(x_k) \, s_k = -\nabla f(x_k)$`,
				`**if** $s_k$ exists and $-\nabla f(x_k)^\top s_k \ge `+
					`\gamma_1 \min(1, \|s_k\|^{\gamma_2}) \|s_k\|^2$ **then**`,
				`  $d_k \gets s_k$`,
				`**else**`,
				`  $d_k \gets -\nabla f(x_k)$`,
			),
		},
		options: []Option{{
			Key: "gamma1", Symbol: `\gamma_1`, Default: "1e-6", Range: positive,
			Doc: "The factor in the descent test of globalized-newton.",
		}, {
			Key: "gamma2", Symbol: `\gamma_2`, Default: "0.1", Range: nonNegative,
			Doc: "The exponent that relaxes that test for short steps.",
		}},
		keys:       newtonKeys,
		factorizes: solvesDirectly,
		measures:   []*measure{fallbacks},
		newton:     true,
		direction:  "the Newton direction",
		start: func(r *run) stepper {
			return newDescent(r, &globalizedNewton{
				system: newNewtonSystem(r),
				gamma1: r.settings.Number("gamma1"),
				gamma2: r.settings.Number("gamma2"),
			})
		},
	})
}

// globalizedNewton only chooses directions. The line search, the stopping
// tests and the trace belong to the loop that all methods share.
type globalizedNewton struct {
	system         *newtonSystem
	gamma1, gamma2 float64
}

// direction returns Newton's direction where it can be trusted, and the
// negative gradient elsewhere. A singular Hessian is just one more reason to
// fall back; only a limit on size or time ends the run.
func (m *globalizedNewton) direction(r *run) (heading, Status) {
	s, err := m.system.solve(r)
	switch {
	case r.fatal(err):
		return r.noDirection(err)
	case err == nil && m.descendsEnough(s.slope, r.team.Norm(s.d)):
		return s, running
	default:
		return r.fallBack(), running
	}
}

// descendsEnough tests a direction by its slope and its length. The slope
// alone would not do: a long direction that is almost level also has a
// negative one. The bound fades as the steps get short, so that it never
// rejects Newton's direction close to a nondegenerate minimizer.
func (m *globalizedNewton) descendsEnough(slope, length float64) bool {
	fading := min(1, math.Pow(length, m.gamma2))
	return -slope >= m.gamma1*fading*length*length
}
