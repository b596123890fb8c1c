package engine

import (
	"gonum.org/v1/gonum/blas"

	"optreport/experiments/internal/formula/graph"
	"optreport/experiments/internal/numerics/linalg"
)

// hessian is what second derivatives keep between calls.
type hessian struct {
	pattern  *linalg.Pattern
	matrix   linalg.Matrix
	probe    *linalg.Probe
	products *products
	columns  []float64
}

// Hessian returns ∇²f(x). A flat objective adds up its terms' second derivatives; any other is recovered from
// products, one for each colour of its pattern.
func (f *Function) Hessian(x []float64) linalg.Matrix {
	if f.flat() {
		return f.assemble(x, hessianPass, (*part).pairs)
	}
	h := &f.hessian
	if h.probe == nil {
		h.probe, h.columns = linalg.NewProbe(f.HessianPattern()), make([]float64, f.n)
	}
	operator := f.productsAt(x)
	h.probe.Fill(f.matrix(), func(dst []float64, columns []int) {
		clear(h.columns)
		for _, j := range columns {
			h.columns[j] = 1
		}
		operator.MulVec(dst, h.columns)
	}, nil)
	return h.matrix
}

// HessianOperator returns products with ∇²f(x).
func (f *Function) HessianOperator(x []float64) linalg.Operator {
	if f.flat() && f.HessianPattern().Storable() {
		return f.Hessian(x)
	}
	return f.productsAt(x)
}

func (f *Function) matrix() linalg.Matrix {
	if f.hessian.matrix == nil {
		f.hessian.matrix = linalg.NewMatrix(f.HessianPattern())
	}
	return f.hessian.matrix
}

// assemble fills the matrix of a flat objective with the entries of its terms.
func (f *Function) assemble(x []float64, kind passKind, entries func(*part) []pair) linalg.Matrix {
	m := f.matrix()
	m.Zero()
	f.state[sourceX][value] = x[:f.n]
	for _, p := range f.last.parts {
		p.pass(kind, func() (outputs []output) {
			for _, e := range entries(p) {
				outputs = append(outputs, output{access: access{own: m.Values(), at: positions(m, e, p.n)}, value: e.value})
			}
			return outputs
		}).run(f.state, f.team)
	}
	return m
}

// positions returns where m stores the entry that each of n terms has for e.
func positions(m linalg.Matrix, e pair, n int) seq {
	at := func(k int) int { return m.Position(e.a.at.at(k), e.b.at.at(k)) }
	if _, band := m.(*linalg.Band); band && e.a.at.parallel(e.b.at) {
		return seq{start: at(0), step: e.a.at.step}
	}
	list := make([]int32, n)
	for k := range list {
		list[k] = int32(at(k))
	}
	return seqOf(list)
}

// products differentiates the gradient along a direction, in one sweep forward and one back. It has a state of its
// own, so that values and gradients at other points leave it alone.
type products struct {
	f     *Function
	state state
}

func (f *Function) productsAt(x []float64) *products {
	if f.hessian.products == nil {
		s := make(state, len(f.state))
		s[sourceX][value], s[sourceX][adjoint] = make([]float64, f.n), make([]float64, f.n)
		f.hessian.products = &products{f, s}
	}
	s := f.hessian.products.state
	copy(s[sourceX][value], x)
	f.forward(s, f.inner())
	f.backward(s)
	return f.hessian.products
}

func (h *products) Dim() int { return h.f.n }

func (h *products) MulVec(dst, v []float64) {
	f, s := h.f, h.state
	s[sourceX][tangent], s[sourceX][adjointRate] = v[:f.n], dst[:f.n]
	for _, st := range f.inner() {
		out := s.zeroed(st, tangent)
		if m := st.matrix; m != nil {
			m.addProduct(out, blas.NoTrans, s[m.input][tangent])
		}
		for _, p := range st.parts {
			p.pass(tangentPass, func() []output {
				return []output{{access: st.result(p, tangent), value: p.rate(p.body)}}
			}).run(s, f.team)
		}
	}
	f.sweepBack(s, adjointRate, adjointRatePass, func(st *stage, p *part, in slot) graph.Val {
		partial := p.graph.Partial(p.body, in.leaf)
		return p.graph.Plus(f.weighted(st, p, adjointRate, partial), f.weighted(st, p, adjoint, p.rate(partial)))
	})
}

// rate returns the derivative of v along the tangents of the slots.
func (p *part) rate(v graph.Val) graph.Val {
	seeds := map[graph.Val]graph.Val{}
	for _, in := range p.slots {
		seeds[in.leaf] = p.input(in.access(tangent))
	}
	return p.graph.Derive(v, seeds)
}
