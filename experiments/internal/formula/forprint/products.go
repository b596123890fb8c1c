package forprint

import (
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
	"optreport/internal/lists"
)

// place orders factors as they are usually written: constants, coordinates, brackets, functions, sums.
func place(f *term) int {
	if f.op == expr.Pow {
		f = f.args[0]
	}
	switch {
	case f.op == expr.Const:
		return 0
	case f.op == expr.Index:
		return 1
	case f.op == expr.Datum:
		return 2
	case f.op == expr.X:
		k, _ := f.args[0].whole()
		return 3 + min(max(k, 0), 100)
	case f.helper != nil:
		return 200
	case f.op == expr.Add:
		return 201
	case f.op >= expr.If:
		return 203
	}
	return 202
}

func (w *writer) writeProduct(t *term) *syntax.Node {
	c, factors := t.factors()
	var above, below, after []*syntax.Node
	var conditions []*term
	for _, f := range slices.SortedStableFunc(slices.Values(factors), func(p, q *term) int { return place(p) - place(q) }) {
		base, exponent := w.asPower(f)
		switch {
		case f.isCondition():
			conditions = append(conditions, f)
		case exponent.isConstant() && exponent.number.Sign() < 0:
			below = append(below, w.writePower(base, w.constant(exponent.number.negated())))
		case f.index != nil && !w.matrices && below != nil:
			after = append(after, w.write(f))
		default:
			above = append(above, w.writePower(base, exponent))
		}
	}
	size := c.times(integer(c.Sign()))
	product := chain(syntax.Mul, append([]*syntax.Node{scaledBy(size, above, below)}, after...))
	// Equations come last, and lower bounds before upper ones, so that 2 <= j and j <= n can join.
	order := func(c *term) int {
		if c.op != expr.Le && c.op != expr.Lt {
			return 2
		}
		return 1 - min(w.rank(c.args[1])/max(w.rank(c.args[0]), 1), 1)
	}
	slices.SortStableFunc(conditions, func(p, q *term) int { return order(p) - order(q) })
	when := chain(syntax.And, lists.Map(conditions, w.statement))
	w.used.Brackets = w.used.Brackets || when != nil
	if when != nil && product.IsNumber(1) {
		product = when
	} else if when != nil {
		product = syntax.Of(syntax.Mul, when, product)
	}
	if c.Sign() < 0 {
		return syntax.Of(syntax.Neg, product)
	}
	return product
}

// scaledBy returns c, which is not negative, times the product above, over the product below.
func scaledBy(c number, above, below []*syntax.Node) *syntax.Node {
	top, bottom := c.parts()
	lone := len(above) == 1 && (above[0].Kind == syntax.Name || top == 1 && above[0].Kind == syntax.Element)
	if coefficient := syntax.NumberOf(top); bottom != 1 && below == nil && !lone {
		above = slices.Insert(above, 0, syntax.Of(syntax.Div, coefficient, syntax.NumberOf(bottom)))
		bottom = 1
	} else if top != 1 || above == nil {
		above = slices.Insert(above, 0, coefficient)
	}
	if bottom != 1 {
		below = slices.Insert(below, 0, syntax.NumberOf(bottom))
	}
	whole := chain(syntax.Mul, above)
	if below != nil {
		whole = syntax.Of(syntax.Div, whole, chain(syntax.Mul, below))
	}
	return whole
}

func (w *writer) writePower(base, exponent *term) *syntax.Node {
	if norm := w.norm(base); norm != nil {
		if exponent = w.scale(integer(2), exponent); exponent == w.one {
			return norm
		}
		return syntax.Of(syntax.Pow, norm, w.write(exponent))
	}
	switch {
	case exponent == w.one:
		return w.write(base)
	case w.scale(integer(2), exponent) == w.one:
		return syntax.CallOf("sqrt", w.write(base))
	}
	return syntax.Of(syntax.Pow, w.write(base), w.write(exponent))
}
