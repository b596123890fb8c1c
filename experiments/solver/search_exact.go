package solver

func init() {
	defineSearch(&lineSearch{
		Description: Description{
			Name:  "exact",
			Title: "an exact line search",
			Doc: `Golden section shrinks the interval $[0, \alpha_{\max}]$ around a minimizer of $f$ along the direction, ` +
				`and the step is the midpoint of what remains.`,
			Formula: `\alpha_k \approx \operatorname*{arg\,min}_{0 \le \alpha \le \alpha_{\max}} f(x_k + \alpha d_k)`,
			Pseudocode: []string{
				`$[a, b] \gets [0, \alpha_{\max}]$`,
				`**while** $b - a$ is above the tolerance **do**`,
				`  shrink $[a, b]$ by golden section on $\varphi(\alpha) = f(x + \alpha d)$`,
				`**return** $(a + b)/2$`,
			},
		},
		keys: []string{"alpha_max", "search_tol", "search_max_iter"},
		start: func(r *run) searcher {
			s := r.settings
			return &exact{s.Number("alpha_max"), s.Number("search_tol"), s.integer("search_max_iter")}
		},
	})
}

type exact struct {
	alphaMax, tol float64
	maxIter       int
}

func (e *exact) search(l *line) outcome {
	section := newSection(0, min(e.alphaMax, l.longest()), l.value)
	for i := 0; section.b-section.a > e.tol && i < e.maxIter; i++ {
		section.shrink(l.value)
	}
	alpha := (section.a + section.b) / 2
	// Golden section assumes one valley. A step that ends higher than it began shows that it chose a wrong one.
	return outcome{alpha: alpha, failed: l.value(alpha) > l.f+l.noise()}
}
