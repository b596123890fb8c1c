package graph

import (
	"math"

	"optreport/experiments/internal/formula/expr"
)

// Order lists the nodes that the roots need, each after its operands and as late as depth-first order allows.
func (g *Graph) Order(roots ...Val) []Val {
	var order []Val
	seen := map[Val]bool{}
	var visit func(v Val)
	visit = func(v Val) {
		if seen[v] {
			return
		}
		seen[v] = true
		for _, a := range g.nodes[v].Operands() {
			visit(a)
		}
		order = append(order, v)
	}
	for _, v := range roots {
		visit(v)
	}
	return order
}

// Replace returns root with each key of with replaced by its value.
func (g *Graph) Replace(root Val, with map[Val]Val) Val {
	image := map[Val]Val{}
	for _, v := range g.Order(root) {
		n := g.nodes[v]
		for i, a := range n.Operands() {
			n.Args[i] = image[a]
		}
		replaced, ok := with[v]
		if !ok {
			replaced = g.intern(n)
		}
		image[v] = replaced
	}
	return image[root]
}

// Holders returns the nodes under root whose value depends on one of the leaves.
func (g *Graph) Holders(root Val, leaves ...Val) map[Val]bool {
	holds := map[Val]bool{}
	for _, leaf := range leaves {
		holds[leaf] = true
	}
	for _, v := range g.Order(root) {
		for _, a := range g.nodes[v].Operands() {
			if holds[a] {
				holds[v] = true
			}
		}
	}
	return holds
}

var binaryOps = map[expr.Op]Op{
	expr.Add: Add, expr.Sub: Sub, expr.Mul: Mul, expr.Div: Div, expr.Pow: Pow,
	expr.Eq: Eq, expr.Ne: Ne, expr.Lt: Lt, expr.Le: Le,
}

// Translate applies the arithmetic, comparison or choice of e to operands that are in the graph already.
func (g *Graph) Translate(e *expr.Node, args []Val) Val {
	switch e.Op {
	case expr.Const:
		return g.Const(e.Value)
	case expr.Neg:
		return g.Unary(Neg, args[0])
	case expr.Call:
		return g.Call(e.Func, args[0])
	case expr.If:
		return g.Select(args[0], args[1], args[2])
	}
	a, b := args[0], args[1]
	switch e.Op {
	case expr.Min:
		return g.choose(a, b, a, b)
	case expr.Max:
		return g.choose(b, a, a, b)
	case expr.Mod:
		return g.Binary(Sub, a, g.Binary(Mul, b, g.Unary(Floor, g.Binary(Div, a, b))))
	case expr.And:
		return g.Select(a, g.Binary(Ne, b, Zero), Zero)
	case expr.Or:
		return g.Select(a, One, g.Binary(Ne, b, Zero))
	}
	return g.Binary(binaryOps[e.Op], a, b)
}

// choose is first where low ≤ high, second where high < low, and NaN where either is NaN.
func (g *Graph) choose(low, high, first, second Val) Val {
	return g.Select(g.Binary(Le, low, high), first, g.Select(g.Binary(Lt, high, low), second, g.Const(math.NaN())))
}
