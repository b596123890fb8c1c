package solver

func init() {
	defineSearch(&lineSearch{
		Description: Description{
			Name:       "fixed",
			Title:      "a fixed step",
			Doc:        `Every step has the length $\alpha_0$, whether or not $f$ decreases.`,
			Formula:    `\alpha_k = \alpha_0`,
			Pseudocode: []string{`**return** $\alpha_0$`},
		},
		phrase: "fixed steps",
		keys:   []string{"alpha0"},
		start:  func(r *run) searcher { return fixedStep(r.settings.Number("alpha0")) },
	})
}

type fixedStep float64

func (f fixedStep) search(l *line) outcome {
	alpha := min(float64(f), l.longest())
	l.value(alpha)
	return outcome{alpha: alpha}
}
