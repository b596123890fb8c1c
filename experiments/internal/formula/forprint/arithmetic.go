package forprint

import (
	"math"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
)

// apply returns op on args, simplified.
func (a *algebra) apply(op expr.Op, args ...*term) *term {
	switch op {
	case expr.Add:
		return a.add(args...)
	case expr.Sub:
		return a.subtract(args[0], args[1])
	case expr.Neg:
		return a.scale(integer(-1), args[0])
	case expr.Mul:
		return a.multiply(args...)
	case expr.Div:
		return a.multiply(args[0], a.power(args[1], a.integer(-1)))
	case expr.Pow:
		return a.power(args[0], args[1])
	case expr.X:
		args = []*term{a.normal(args[0])}
	case expr.Min, expr.Max:
		return a.extreme(op, args[0], args[1])
	case expr.Mod:
		if p, q := args[0], args[1]; p.isConstant() && q.isConstant() && q != a.zero {
			return a.constant(p.number.plus(q.number.times(p.number.times(q.number.inverse()).floor()).negated()))
		}
	case expr.Eq, expr.Ne, expr.Lt, expr.Le:
		return a.compare(op, args[0], args[1])
	case expr.And, expr.Or:
		return a.logic(op, a.truth(args[0]), a.truth(args[1]))
	case expr.If:
		return a.choose(a.truth(args[0]), args[1], args[2])
	}
	return a.intern(term{op: op, args: args})
}

func (a *algebra) subtract(p, q *term) *term { return a.add(p, a.scale(integer(-1), q)) }

// add collects like terms.
func (a *algebra) add(terms ...*term) *term {
	var order []*term
	coefficients := map[*term]number{}
	for _, t := range terms {
		for _, s := range t.summands() {
			c, factors := s.factors()
			like := a.product(integer(1), factors)
			if old, seen := coefficients[like]; seen {
				c = c.plus(old)
			} else {
				order = append(order, like)
			}
			coefficients[like] = c
		}
	}
	var args []*term
	nested := false
	for _, like := range order {
		if _, factors := like.factors(); coefficients[like].Sign() != 0 {
			args = append(args, a.product(coefficients[like], factors))
			nested = nested || args[len(args)-1].op == expr.Add
		}
	}
	switch {
	case len(args) == 0:
		return a.zero
	case len(args) == 1:
		return args[0]
	case nested:
		return a.add(args...)
	}
	return a.intern(term{op: expr.Add, args: args})
}

// product joins factors that are already collected.
func (a *algebra) product(c number, factors []*term) *term {
	a.spend(1)
	switch {
	case len(factors) == 0 || c.Sign() == 0:
		return a.constant(c)
	case len(factors) == 1 && c.is(1):
		return factors[0]
	}
	return a.intern(term{op: expr.Mul, number: c, args: factors})
}

func (a *algebra) multiply(terms ...*term) *term { return a.scale(integer(1), terms...) }

// scale returns c times terms, with the powers of each base collected.
func (a *algebra) scale(c number, terms ...*term) *term {
	var bases []*term
	exponents := map[*term]*term{}
	for _, t := range terms {
		coefficient, factors := t.factors()
		c = c.times(coefficient)
		for _, f := range factors {
			base, exponent := a.asPower(f)
			if old := exponents[base]; old != nil {
				exponent = a.add(old, exponent)
			} else {
				bases = append(bases, base)
			}
			exponents[base] = exponent
		}
	}
	var factors []*term
	for _, base := range bases {
		coefficient, more := a.power(base, exponents[base]).factors()
		c, factors = c.times(coefficient), append(factors, more...)
	}
	return a.product(c, factors)
}

func (a *algebra) asPower(t *term) (base, exponent *term) {
	if t.op == expr.Pow {
		return t.args[0], t.args[1]
	}
	return t, a.one
}

// power simplifies only by rules that hold for a negative base too.
func (a *algebra) power(base, exponent *term) *term {
	k, whole := exponent.whole()
	switch {
	case exponent == a.zero || base == a.one:
		return a.one
	case exponent == a.one:
		return base
	case base.isE():
		return a.call(expr.Function("exp"), exponent)
	case !whole:
	case base.isConstant():
		if (k > 0 || base != a.zero) && max(k, -k)*(base.number.Num().BitLen()+base.number.Denom().BitLen()) < 256 {
			return a.constant(base.number.toThe(k))
		}
	case base.isCondition() && k > 0:
		return base
	case base.op == expr.Pow:
		return a.power(base.args[0], a.multiply(base.args[1], exponent))
	case base.op == expr.Mul:
		powers := []*term{a.power(a.constant(base.number), exponent)}
		for _, f := range base.args {
			powers = append(powers, a.power(f, exponent))
		}
		return a.multiply(powers...)
	case base.calls("abs") && k%2 == 0:
		return a.power(base.args[0], exponent)
	case base.calls("sign") && k%2 == 0: // but at 0, where abs has no second derivative
		return a.one
	}
	return a.intern(term{op: expr.Pow, args: []*term{base, exponent}})
}

func (a *algebra) call(fn *expr.Func, t *term) *term {
	switch {
	case fn.Name == "sqrt":
		return a.power(t, a.constant(integer(2).inverse()))
	case t.isE() && (fn.Name == "log" || fn.Name == "ln"):
		return a.one
	case t.isConstant():
		if v := fn.Eval(t.number.float()); v == math.Trunc(v) && math.Abs(v) < 1e6 && (t == a.zero || t == a.one || a.isFlat(fn)) {
			return a.integer(int(v))
		}
	}
	return a.intern(term{op: expr.Call, fn: fn, args: []*term{t}})
}

// isFlat reports whether fn is a step function, whose whole values are exact.
func (a *algebra) isFlat(fn *expr.Func) bool {
	slope := fn.Derivative(expr.Number(1))
	return slope.Op == expr.Const && slope.Value == 0
}

// datum orders the indices of a symmetric table, so that A[i, j] and A[j, i] are like terms.
func (a *algebra) datum(table *expr.Table, name *syntax.Node, row, column *term) *term {
	row, column = a.normal(row), a.normal(column)
	swap := row.id > column.id
	if row.isConstant() && column.isConstant() {
		swap = row.number.Cmp(column.number.Rat) > 0
	}
	if swap && a.symmetric[table] {
		row, column = column, row
	}
	return a.intern(term{op: expr.Datum, table: table, name: name, args: []*term{row, column}})
}

// series binds index in body. The result has a placeholder above any that the body binds.
func (a *algebra) series(op expr.Op, index, first, last, step, body *term) *term {
	empty := a.zero
	if op == expr.Prod {
		empty = a.one
	}
	first, last = a.normal(first), a.normal(last)
	switch {
	case body == empty, step == a.one && a.compare(expr.Lt, last, first) == a.one:
		return empty
	case first == last:
		return a.substitute(body, index, first)
	}
	outer := a.one
	if c, factors := body.factors(); op == expr.Sum {
		with, without := partition(factors, index)
		outer, body = a.product(c, without), a.product(integer(1), with)
		if with == nil && step == a.one {
			count := a.normal(a.add(a.subtract(last, first), a.one))
			if a.isWhole(count) && (a.sizes[count] > 0 || a.compare(expr.Le, a.zero, count) == a.one) {
				return a.multiply(count, outer)
			}
		}
	}
	height := max(first.height, last.height, step.height, body.height)
	for len(a.placeholders) <= height {
		a.placeholders = append(a.placeholders, a.symbol(nil))
	}
	bound := a.placeholders[height]
	if bound != index {
		body = a.substitute(body, index, bound)
	}
	return a.multiply(outer, a.intern(term{op: op, index: bound, args: []*term{first, last, step, body}}))
}

// open returns the body of a series in terms of a new index.
func (a *algebra) open(series *term) (index, body *term) {
	index = a.symbol(nil)
	return index, a.substitute(series.args[3], series.index, index)
}
