package fd

import (
	"math"

	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
)

// quartic is Σ (x⁴/4 + x²/2 + x), with all that a function can offer. It counts its calls.
type quartic struct {
	n     int
	calls Counts
}

const quarticMinimizer = -0.6823278038280193

func term(x float64) float64 { return x*x*x*x/4 + x*x/2 + x }

func (q *quartic) Value(x []float64) (sum float64) {
	q.calls.Values++
	for _, v := range x {
		sum += term(v)
	}
	return sum
}

func (q *quartic) Gradient(g, x []float64) {
	q.calls.Gradients++
	for i, v := range x {
		g[i] = v*v*v + v + 1
	}
}

func (q *quartic) HessianPattern() *linalg.Pattern { return linalg.BandPattern(q.n, 0) }

func (q *quartic) HessianOperator(x []float64) linalg.Operator { return q.Hessian(x) }

func (q *quartic) Hessian(x []float64) linalg.Matrix {
	q.calls.Hessians++
	m := linalg.NewMatrix(q.HessianPattern())
	for i, v := range x {
		m.Add(i, i, 3*v*v+1)
	}
	return m
}

func (q *quartic) TermGradient(g, x []float64, scheme objective.Scheme, h objective.Step) {
	q.calls.TermGradients++
	for i, v := range x {
		switch s := h.At(i); scheme {
		case objective.Forward:
			g[i] = (term(v+s) - term(v)) / s
		case objective.Backward:
			g[i] = (term(v) - term(v-s)) / s
		case objective.Central:
			g[i] = (term(v+s) - term(v-s)) / (2 * s)
		}
	}
}

func (q *quartic) TermHessian(x []float64, h objective.Step) linalg.Matrix {
	q.calls.TermHessians++
	m := linalg.NewMatrix(q.HessianPattern())
	for i, v := range x {
		s := h.At(i)
		m.Add(i, i, (term(v+s)-2*term(v)+term(v-s))/(s*s))
	}
	return m
}

// coupled is Σ sin(xᵢ + 2xⱼ) over its pairs (i, j).
type coupled struct {
	n     int
	pairs [][2]int
}

func (c coupled) Value(x []float64) (sum float64) {
	for _, p := range c.pairs {
		sum += math.Sin(x[p[0]] + 2*x[p[1]])
	}
	return sum
}

func (c coupled) Gradient(g, x []float64) {
	clear(g)
	for _, p := range c.pairs {
		slope := math.Cos(x[p[0]] + 2*x[p[1]])
		g[p[0]] += slope
		g[p[1]] += 2 * slope
	}
}

func (c coupled) HessianPattern() *linalg.Pattern {
	b := linalg.NewPatternBuilder(c.n)
	for _, p := range c.pairs {
		b.Add(p[0], p[1])
	}
	return b.Pattern()
}

func (c coupled) HessianOperator(x []float64) linalg.Operator { return c.Hessian(x) }

func (c coupled) Hessian(x []float64) linalg.Matrix {
	m := linalg.NewMatrix(c.HessianPattern())
	for _, p := range c.pairs {
		curvature := -math.Sin(x[p[0]] + 2*x[p[1]])
		m.Add(p[0], p[0], curvature)
		m.Add(p[0], p[1], 2*curvature)
		m.Add(p[1], p[1], 4*curvature)
	}
	return m
}

func couple(n int, partner func(i int) int) coupled {
	c := coupled{n: n}
	for i := range n {
		if j := partner(i); j != i && j < n {
			c.pairs = append(c.pairs, [2]int{i, j})
		}
	}
	return c
}

// valueOnly and withGradient hide the rest of a function.
type valueOnly struct{ objective.Function }

type withGradient struct {
	objective.Function
	objective.Gradienter
}
