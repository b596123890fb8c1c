package solver

import "optreport/internal/glossary"

func init() {
	define(&method{
		Description: Description{
			Name:  "conjugate-gradient",
			Title: "nonlinear conjugate gradients",
			Doc: `The negative gradient $-g_k$ is corrected by a multiple $\beta_k$ of the last direction. With ` +
				`$y = g_k - g_{k-1}$, Polak and Ribière take $\beta_k = \max(0, g_k^\top y/\|g_{k-1}\|^2)$, Fletcher and ` +
				`Reeves $\|g_k\|^2/\|g_{k-1}\|^2$, and Hestenes and Stiefel $g_k^\top y/d_{k-1}^\top y$. A direction ` +
				`that does not descend is replaced by $-g_k$.`,
			Formula: `d_k = -\nabla f(x_k) + \beta_k d_{k-1}`,
			Pseudocode: descentCode(
				`$d_k \gets -\nabla f(x_k) + \beta_k d_{k-1}$, with $\beta_0 = 0$`,
				`**if** $\nabla f(x_k)^\top d_k \ge 0$ **then** $d_k \gets -\nabla f(x_k)$`,
			),
		},
		options: []Option{
			{Key: "update", Kind: Choice, Default: "polak-ribiere", role: glossary.Definite,
				words: []glossary.Choice{
					{Value: "polak-ribiere", Name: "Polak–Ribière"},
					{Value: "fletcher-reeves", Name: "Fletcher–Reeves"},
					{Value: "hestenes-stiefel", Name: "Hestenes–Stiefel"},
				},
				Doc: "The formula for β in conjugate-gradient; polak-ribiere is clipped at 0."},
		},
		keys:     descentKeys,
		defaults: []setting{{"line_search", "strong-wolfe"}, {"c2", "0.1"}},
		measures: []*measure{fallbacks},
		start: func(r *run) stepper {
			m := &conjugateGradient{update: r.settings.word("update"), d: r.vector()}
			r.keepsGradient = m.update != "fletcher-reeves"
			return newDescent(r, m)
		},
	})
}

// conjugateGradient is Algorithm 5.4 of Nocedal and Wright, with β from (5.41), (5.45) or (5.46).
type conjugateGradient struct {
	update          string
	d               []float64
	previousSquared float64
}

func (m *conjugateGradient) direction(r *run) (heading, Status) {
	beta := m.beta(r)
	m.previousSquared = r.gradSquared
	return r.accumulate(m.d, beta, true), running
}

func (m *conjugateGradient) beta(r *run) float64 {
	if r.k == 0 {
		return 0
	}
	if m.update == "fletcher-reeves" {
		return r.gradSquared / m.previousSquared
	}
	y := r.next.g // the previous gradient, which is not needed again
	gy, _ := r.team.CombineDot(y, 1, r.at.g, -1, y, r.at.g)
	if m.update == "hestenes-stiefel" {
		return gy / r.team.Dot(m.d, y)
	}
	return max(0, gy/m.previousSquared)
}

// accumulate sets d to βd − g. If that must descend and does not, it falls back to −g.
func (r *run) accumulate(d []float64, beta float64, mustDescend bool) heading {
	slope, _ := r.team.CombineDot(d, beta, d, -1, r.at.g, r.at.g)
	if mustDescend && beta != 0 && !(slope < 0 && finite(slope)) {
		r.count(fallbacks, 1)
		slope = r.team.ScaleDot(d, -1, r.at.g, r.at.g)
	}
	return heading{d, 1, slope}
}
