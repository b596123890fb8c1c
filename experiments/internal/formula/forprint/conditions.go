package forprint

import (
	"math"
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
)

func (a *algebra) boolean(holds bool) *term {
	if holds {
		return a.one
	}
	return a.zero
}

// holds reports whether p op q, given the sign of q - p.
func holds(op expr.Op, sign int) bool {
	switch op {
	case expr.Eq:
		return sign == 0
	case expr.Ne:
		return sign != 0
	case expr.Lt:
		return sign > 0
	}
	return sign >= 0
}

// linear writes t, which is expanded, as slope*index + rest.
func (a *algebra) linear(t, index *term) (slope number, rest *term, ok bool) {
	with, without := partition(t.summands(), index)
	if with == nil {
		return integer(0), t, true
	}
	slope, factors := with[0].factors()
	return slope, a.add(without...), len(with) == 1 && len(factors) == 1 && factors[0] == index
}

// solve returns the index at which the sides of a comparison are equal, and how fast right - left grows with it.
func (a *algebra) solve(comparison, index *term) (root *term, slope number, ok bool) {
	if comparison.op < expr.Eq || comparison.op > expr.Le {
		return nil, slope, false
	}
	slope, rest, ok := a.linear(a.normal(a.subtract(comparison.args[1], comparison.args[0])), index)
	if !ok || slope.Sign() == 0 {
		return nil, slope, false
	}
	return a.normal(a.scale(slope.inverse().negated(), rest)), slope, true
}

// least returns a lower bound on t from 1 <= j, k <= n, if it has one.
func (a *algebra) least(t *term) (number, bool) {
	for _, index := range []*term{a.k, a.j, a.n} {
		if index == nil || index.isConstant() || !t.has(index) {
			continue
		}
		slope, rest, ok := a.linear(t, index)
		if !ok || slope.Sign() < 0 && index == a.n {
			return slope, false
		}
		end := a.one
		if slope.Sign() < 0 {
			end = a.n
		}
		t = a.add(rest, a.scale(slope, end))
	}
	return t.number, t.isConstant()
}

// compare decides a comparison of indices if it can, and otherwise solves it for the newest index in it.
func (a *algebra) compare(op expr.Op, left, right *term) *term {
	plain := func() *term { return a.intern(term{op: op, args: []*term{left, right}}) }
	if left.varies || right.varies {
		return plain()
	}
	gap := a.normal(a.subtract(right, left))
	if gap.isConstant() {
		return a.boolean(holds(op, gap.number.Sign()))
	}
	for sign, side := range []*term{a.normal(a.scale(integer(-1), gap)), gap} {
		sign = 2*sign - 1
		if bound, ok := a.least(side); ok && (bound.Sign() > 0 || bound.Sign() == 0 && holds(op, 0) == holds(op, sign)) {
			return a.boolean(holds(op, sign))
		}
	}
	newest := slices.MaxFunc(append([]*term{a.zero}, gap.free...), func(p, q *term) int { return a.rank(p) - a.rank(q) })
	if root, slope, ok := a.solve(plain(), newest); ok && a.rank(newest) > 0 {
		if left, right = newest, root; slope.Sign() > 0 && op >= expr.Lt {
			left, right = right, left
		}
	}
	return plain()
}

// rank orders indices from the outermost. Constants have none.
func (a *algebra) rank(t *term) int {
	switch {
	case t.op != expr.Index || t.name != nil && !t.name.Is(syntax.Index):
		return 0
	case slices.Contains(a.placeholders, t):
		return math.MaxInt32 - slices.Index(a.placeholders, t)
	}
	return t.id
}

// truth returns the statement that t is not 0.
func (a *algebra) truth(t *term) *term {
	if t.isCondition() {
		return t
	}
	return a.compare(expr.Ne, t, a.zero)
}

func (a *algebra) logic(op expr.Op, p, q *term) *term {
	neutral := a.boolean(op == expr.And)
	switch {
	case p == neutral || q.isConstant() && q != neutral:
		return q
	case q == neutral || p.isConstant() || p == q:
		return p
	}
	return a.intern(term{op: op, args: []*term{p, q}})
}

func (a *algebra) negation(c *term) *term {
	a.spend(1)
	switch c.op {
	case expr.Eq, expr.Ne:
		return a.compare(expr.Eq+expr.Ne-c.op, c.args[0], c.args[1])
	case expr.Lt, expr.Le:
		return a.compare(expr.Lt+expr.Le-c.op, c.args[1], c.args[0])
	case expr.And, expr.Or:
		return a.logic(expr.And+expr.Or-c.op, a.negation(c.args[0]), a.negation(c.args[1]))
	}
	return a.boolean(c == a.zero)
}

// takesFirst returns the statement that a Min or Max is its first argument.
func (a *algebra) takesFirst(t *term) *term {
	if t.op == expr.Min {
		return a.compare(expr.Le, t.args[0], t.args[1])
	}
	return a.compare(expr.Le, t.args[1], t.args[0])
}

// extreme returns the Min or Max of p and q.
func (a *algebra) extreme(op expr.Op, p, q *term) *term {
	for _, pair := range [][]*term{{p, q}, {q, p}} {
		if pair[0].op == op && slices.Contains(pair[0].args, pair[1]) || a.takesFirst(&term{op: op, args: pair}) == a.one {
			return pair[0]
		}
	}
	return a.intern(term{op: op, args: []*term{p, q}})
}

func (a *algebra) choose(c, yes, no *term) *term {
	switch {
	case c == a.one || yes == no:
		return yes
	case c == a.zero:
		return no
	}
	return a.intern(term{op: expr.If, args: []*term{c, yes, no}})
}
