package engine

import (
	"optreport/experiments/internal/formula/graph"
	"optreport/experiments/internal/numerics/linalg"
	"optreport/experiments/internal/numerics/objective"
	"optreport/internal/lists"
)

// secondDifferences follows the schemes in the numbering of difference passes.
const secondDifferences = passKind(objective.Central) + 1

// useStep makes h the step of the difference pass that it returns.
func (f *Function) useStep(formula passKind, h objective.Step) passKind {
	kind := differencePass + 2*formula
	if h.Each != nil {
		f.state[sourceX][stepSize] = h.Each[:f.n]
		return kind + 1
	}
	f.scalar[0] = h.All
	f.state[sourceX][stepSize] = f.scalar[:]
	return kind
}

// TermGradient stores in g the first differences of the terms that hold each coordinate.
func (f *Function) TermGradient(g, x []float64, scheme objective.Scheme, h objective.Step) {
	if !f.flat() {
		f.localAt(x).gradient(g, scheme, h)
		return
	}
	kind := f.useStep(passKind(scheme), h)
	f.state[sourceX][value], f.state[sourceX][adjoint] = x[:f.n], g[:f.n]
	clear(g)
	for _, p := range f.last.parts {
		p.pass(kind, func() (outputs []output) {
			for _, in := range p.slots {
				outputs = append(outputs, output{access: in.access(adjoint), value: differencer{p, h.Each != nil}.first(in, scheme)})
			}
			return outputs
		}).run(f.state, f.team)
	}
}

// TermHessian returns the second differences of the terms that hold each pair of coordinates.
func (f *Function) TermHessian(x []float64, h objective.Step) linalg.Matrix {
	if !f.flat() {
		f.localAt(x).hessian(f.matrix(), h)
		return f.matrix()
	}
	return f.assemble(x, f.useStep(secondDifferences, h), func(p *part) (entries []pair) {
		d := differencer{p, h.Each != nil}
		for _, in := range p.slots {
			entries = append(entries, pair{in, in, d.second(in)})
		}
		for _, e := range p.pairs() {
			if e.a.leaf != e.b.leaf {
				entries = append(entries, pair{e.a, e.b, d.mixed(e.a, e.b)})
			}
		}
		return entries
	})
}

// differencer builds the difference quotients of one part. They evaluate the term at the moved points and subtract,
// with nothing simplified, so truncation and rounding are the real ones.
type differencer struct {
	*part
	stepEach bool
}

func (d differencer) step(in slot) graph.Val {
	if d.stepEach {
		return d.input(in.access(stepSize))
	}
	return d.input(access{source: sourceX, role: stepSize})
}

// moved returns term with each slot moved by its step, forward for Add and back for Sub.
func (d differencer) moved(term graph.Val, op graph.Op, slots ...slot) graph.Val {
	with := map[graph.Val]graph.Val{}
	for _, in := range slots {
		with[in.leaf] = d.graph.Binary(op, in.leaf, d.step(in))
	}
	return d.graph.Replace(term, with)
}

func (d differencer) first(in slot, scheme objective.Scheme) graph.Val {
	g, term, h := d.graph, d.holding(d.body, in), d.step(in)
	ahead, behind := d.moved(term, graph.Add, in), d.moved(term, graph.Sub, in)
	switch scheme {
	case objective.Forward:
		behind = term
	case objective.Backward:
		ahead = term
	case objective.Central:
		h = g.Scale(2, h)
	}
	return g.Binary(graph.Div, g.Binary(graph.Sub, ahead, behind), h)
}

func (d differencer) second(in slot) graph.Val {
	g, term, h := d.graph, d.holding(d.body, in), d.step(in)
	sum := g.Binary(graph.Sub, d.moved(term, graph.Add, in), g.Binary(graph.Mul, g.Const(2), term))
	sum = g.Binary(graph.Add, sum, d.moved(term, graph.Sub, in))
	return g.Binary(graph.Div, sum, g.Binary(graph.Mul, h, h))
}

func (d differencer) mixed(a, b slot) graph.Val {
	g, term := d.graph, d.holding(d.holding(d.body, a), b)
	sum := g.Binary(graph.Sub, d.moved(term, graph.Add, a, b), d.moved(term, graph.Add, a))
	sum = g.Binary(graph.Add, g.Binary(graph.Sub, sum, d.moved(term, graph.Add, b)), term)
	return g.Binary(graph.Div, sum, g.Binary(graph.Mul, d.step(a), d.step(b)))
}

// holding returns root without the summands that do not hold the slot.
func (d differencer) holding(root graph.Val, in slot) graph.Val {
	g := d.graph
	leaves := lists.Map(d.slots, func(s slot) graph.Val { return s.leaf })
	holds, varies := g.Holders(root, in.leaf), g.Holders(root, leaves...)
	kept := map[graph.Val]graph.Val{} // a missing entry reads as Zero
	for _, v := range g.Order(root) {
		n := g.Node(v)
		a, b := n.Args[0], n.Args[1]
		switch {
		case !holds[v]:
		case n.Op == graph.Add || n.Op == graph.Sub:
			kept[v] = g.Binary(n.Op, kept[a], kept[b])
		case n.Op == graph.Neg:
			kept[v] = g.Unary(graph.Neg, kept[a])
		case (n.Op == graph.Mul || n.Op == graph.Div) && !varies[b] && kept[a] != graph.Zero:
			kept[v] = g.Binary(n.Op, kept[a], b)
		case n.Op == graph.Mul && !varies[a] && kept[b] != graph.Zero:
			kept[v] = g.Binary(n.Op, a, kept[b])
		default:
			kept[v] = v
		}
	}
	return kept[root]
}
