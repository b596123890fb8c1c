package lower

import (
	"math"

	"optreport/experiments/internal/formula/expr"
)

// span holds every value of an expression that takes only whole ones. It is nil where that is not known.
type span struct{ low, high float64 }

func (b *builder) spanOfIndex(first, last, step *expr.Node) *span {
	from, to := b.spanOf(first, 0), b.spanOf(last, 0)
	if from == nil || to == nil || b.spanOf(step, 0) == nil {
		return nil
	}
	if by, _ := b.constant(step); by > 0 {
		return &span{from.low, to.high}
	}
	return &span{min(from.low, to.low), max(from.high, to.high)}
}

func (b *builder) spanOf(n *expr.Node, depth int) *span {
	const deepest = 6 // an index is short, and a shared node is visited once for each path to it
	switch v, known := b.constant(n); {
	case known && v == math.Trunc(v):
		return &span{v, v}
	case n.Op == expr.Index:
		return b.facts[n].span
	case depth == deepest || n.Op != expr.Add && n.Op != expr.Sub && n.Op != expr.Mul:
		return nil
	}
	p, q := b.spanOf(n.Args[0], depth+1), b.spanOf(n.Args[1], depth+1)
	if p == nil || q == nil {
		return nil
	}
	at := func(u, v float64) float64 { return operate(n, [3]float64{u, v}) }
	c1, c2, c3, c4 := at(p.low, q.low), at(p.low, q.high), at(p.high, q.low), at(p.high, q.high)
	return &span{min(c1, c2, c3, c4), max(c1, c2, c3, c4)}
}

// guard returns an index into a computed vector or matrix, which has a rule for its elements even past its ends. An
// index that may stray there is made to read an empty table instead, which is an error if it ever happens.
func (b *Binder) guard(index *expr.Node, length extent, name string, at expr.Origin) *expr.Node {
	if s := b.spanOf(index, 0); s != nil && s.low >= 1 && s.high <= float64(length.size) {
		return index
	}
	inside := b.apply(expr.And, b.apply(expr.Le, b.one, index), b.apply(expr.Le, index, length.node))
	inside = b.apply(expr.And, inside, b.apply(expr.Eq, index, b.call("floor", index)))
	stray := b.intern(expr.Node{Op: expr.Datum, Data: &expr.Table{Name: name}, Args: []*expr.Node{index, b.one}, At: at})
	return b.apply(expr.If, inside, index, stray)
}
