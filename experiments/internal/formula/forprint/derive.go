package forprint

import (
	"math/big"
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/internal/lists"
)

// part is a value that counts only when some conditions on indices hold. A derivative is a sum of parts: that of
// x[i] by x[j] is 1 when i = j, and a sum over i then keeps that one term.
type part struct {
	when  []*term
	value *term
}

// differentiator differentiates by the coordinate with one index.
type differentiator struct {
	*algebra
	by     *term
	formal bool // coordinates with other indices are other variables, whatever the values of the indices
	done   map[*term][]part
}

func (a *algebra) derivative(parts []part, by *term, formal bool) []part {
	d := differentiator{a, by, formal, map[*term][]part{}}
	var all []part
	for _, p := range parts {
		all = append(all, a.restricted(d.derive(p.value), p.when...)...)
	}
	return a.merge(all)
}

func (a *algebra) restricted(parts []part, when ...*term) []part {
	return lists.Map(parts, func(p part) part { return part{slices.Concat(p.when, when), p.value} })
}

func (a *algebra) scaled(parts []part, by *term) []part {
	times := func(t *term) *term { return a.multiply(by, t) }
	return lists.Map(parts, func(p part) part {
		terms := []*term{p.value}
		if by.isConstant() {
			terms = p.value.summands()
		}
		return part{p.when, a.add(lists.Map(terms, times)...)}
	})
}

func (a *algebra) substituted(parts []part, index, value *term) []part {
	put := func(t *term) *term { return a.substitute(t, index, value) }
	return a.merge(lists.Map(parts, func(p part) part { return part{value: put(p.value), when: lists.Map(p.when, put)} }))
}

// simplest appends the simple conditions of which c consists.
func (a *algebra) simplest(when []*term, c *term) []*term {
	a.spend(1)
	switch {
	case c == a.one || slices.Contains(when, c):
		return when
	case c.op == expr.And:
		return a.simplest(a.simplest(when, c.args[0]), c.args[1])
	case c.op == expr.Le && c.args[1].op == expr.Min:
		return a.simplest(a.simplest(when, a.compare(c.op, c.args[0], c.args[1].args[0])), a.compare(c.op, c.args[0], c.args[1].args[1]))
	case c.op == expr.Le && c.args[0].op == expr.Max:
		return a.simplest(a.simplest(when, a.compare(c.op, c.args[0].args[0], c.args[1])), a.compare(c.op, c.args[0].args[1], c.args[1]))
	}
	return append(when, c)
}

// merge adds the parts that have the same conditions, and drops those that are 0.
func (a *algebra) merge(parts []part) []part {
	var merged []part
	var values [][]*term
	places := map[string]int{}
	for _, p := range parts {
		var when, others []*term
		for _, c := range p.when {
			when = a.simplest(when, c)
		}
		c, factors := p.value.factors()
		for _, f := range factors {
			if f.isCondition() && !f.varies {
				when = a.simplest(when, f)
			} else {
				others = append(others, f)
			}
		}
		if slices.Contains(when, a.zero) {
			continue
		}
		key := idsOf(when, true)
		if _, seen := places[key]; !seen {
			places[key], merged, values = len(merged), append(merged, part{when: when}), append(values, nil)
		}
		values[places[key]] = append(values[places[key]], a.product(c, others))
	}
	for k := range merged {
		merged[k].value = a.add(values[k]...)
	}
	return slices.DeleteFunc(merged, func(p part) bool { return p.value == a.zero })
}

// total adds parts, with their conditions as factors.
func (a *algebra) total(parts []part) *term {
	terms := lists.Map(parts, func(p part) *term { return a.multiply(append(slices.Clip(p.when), a.tidy(p.value))...) })
	if sum := a.add(terms...); slices.ContainsFunc(parts, func(p part) bool { return p.when != nil }) {
		return sum
	}
	return a.tidy(a.add(terms...))
}

func (d differentiator) derive(t *term) []part {
	if !t.varies {
		return nil
	}
	parts, known := d.done[t]
	if !known {
		parts = d.merge(d.rule(t))
		d.done[t] = parts
	}
	return parts
}

// chain returns the derivative of inner times what outer makes, which is not called if it is not needed.
func (d differentiator) chain(inner *term, outer func() *term) []part {
	if parts := d.derive(inner); len(parts) > 0 {
		return d.scaled(parts, outer())
	}
	return nil
}

func (d differentiator) rule(t *term) (parts []part) {
	args := t.args
	switch t.op {
	case expr.X:
		if d.formal {
			return []part{{value: d.boolean(args[0] == d.by)}}
		}
		return []part{{[]*term{d.compare(expr.Eq, args[0], d.by)}, d.one}}
	case expr.Add:
		for _, s := range args {
			parts = append(parts, d.derive(s)...)
		}
	case expr.Mul:
		for k, f := range args {
			parts = append(parts, d.chain(f, func() *term { return d.product(t.number, slices.Concat(args[:k], args[k+1:])) })...)
		}
	case expr.Pow:
		return slices.Concat(
			d.chain(args[0], func() *term { return d.multiply(args[1], d.power(args[0], d.subtract(args[1], d.one))) }),
			d.chain(args[1], func() *term { return d.multiply(t, d.call(expr.Function("ln"), args[0])) }))
	case expr.Call:
		if t.helper != nil {
			return d.derive(args[0])
		}
		return d.chain(args[0], func() *term { return d.slope(t.fn, args[0]) })
	case expr.Mod:
		return slices.Concat(d.derive(args[0]), d.chain(args[1], func() *term {
			return d.scale(integer(-1), d.call(expr.Function("floor"), d.apply(expr.Div, args...)))
		}))
	case expr.Min, expr.Max:
		return d.branches(d.takesFirst(t), args[0], args[1])
	case expr.If:
		return d.branches(args[0], args[1], args[2])
	case expr.Sum, expr.Prod:
		index, body := d.open(t)
		inner := d.derive(body)
		if t.op == expr.Prod {
			other, factor := d.open(t)
			inner = d.scaled(inner, d.series(t.op, other, args[0], args[1], args[2], d.choose(d.compare(expr.Eq, other, index), d.one, factor)))
		}
		for _, p := range inner {
			parts = append(parts, d.summed(p, index, args[0], args[1], args[2])...)
		}
	}
	return parts
}

// slope returns the derivative of fn at t, as its row of expr.Functions gives it.
func (a *algebra) slope(fn *expr.Func, t *term) *term {
	at := &expr.Node{Op: expr.Index}
	c := converter{algebra: a, done: map[*expr.Node]*term{at: t}}
	return c.convert(fn.Derivative(at))
}

func (d differentiator) branches(c, yes, no *term) (parts []part) {
	first, second := d.derive(yes), d.derive(no)
	if !c.varies && !d.formal {
		return slices.Concat(d.restricted(first, c), d.restricted(second, d.negation(c)))
	}
	second = slices.Clone(second)
	for _, p := range first {
		other := d.zero
		if k := slices.IndexFunc(second, func(q part) bool { return idsOf(q.when, true) == idsOf(p.when, true) }); k >= 0 {
			other = second[k].value
			second = slices.Delete(second, k, k+1)
		}
		d.spend(len(second))
		parts = append(parts, part{p.when, d.choose(c, p.value, other)})
	}
	for _, q := range second {
		parts = append(parts, part{q.when, d.choose(c, d.zero, q.value)})
	}
	return parts
}

// summed sums p over index. An equation for the index leaves one term, and an inequality narrows the range.
func (a *algebra) summed(p part, index, first, last, step *term) []part {
	inner, outer := partition(p.when, index)
	for _, c := range inner {
		root, _, ok := a.solve(c, index)
		if !ok || c.op != expr.Eq || !step.isConstant() {
			continue
		}
		low, high := first, last
		if step.number.Sign() < 0 {
			low, high = high, low
		}
		when := []*term{a.compare(expr.Le, low, root), a.compare(expr.Le, root, high)}
		distance := a.normal(a.subtract(root, first))
		scale := commonDenominator(distance)
		if period := scale.times(step.number); !period.is(1) && !period.is(-1) {
			when = append(when, a.divides(period, a.normal(a.scale(scale, distance))))
		}
		return a.restricted(a.substituted([]part{p}, index, root), when...)
	}
	factors := []*term{p.value}
	for _, c := range inner {
		root, slope, ok := a.solve(c, index)
		if ok = ok && step == a.one && c.op >= expr.Lt && a.isWhole(root); ok && c.op == expr.Lt {
			root = a.add(root, a.integer(slope.Sign()))
		}
		switch {
		case !ok:
			factors = append(factors, c)
		case slope.Sign() > 0:
			first = a.apply(expr.Max, first, root)
		default:
			last = a.apply(expr.Min, last, root)
		}
	}
	return []part{{outer, a.series(expr.Sum, index, first, last, step, a.multiply(factors...))}}
}

func commonDenominator(t *term) number {
	common := integer(1)
	for _, s := range t.summands() {
		c, _ := s.factors()
		common = common.times(number{Rat: new(big.Rat).SetInt(c.times(common).Denom())})
	}
	return common
}

// divides returns the statement that t is a multiple of period, as (t - c) mod period = r.
func (a *algebra) divides(period number, t *term) *term {
	if period.Sign() < 0 {
		period = period.negated()
	}
	if c, _ := t.summands()[0].factors(); c.Sign() < 0 {
		t = a.normal(a.scale(integer(-1), t))
	}
	offset := a.zero
	if k := slices.IndexFunc(t.summands(), (*term).isConstant); k >= 0 {
		offset = t.summands()[k]
	}
	modulus := a.constant(period)
	return a.compare(expr.Eq, a.apply(expr.Mod, a.subtract(t, offset), modulus), a.apply(expr.Mod, a.scale(integer(-1), offset), modulus))
}

// isWhole reports whether t is a sum of whole multiples of indices and sizes.
func (a *algebra) isWhole(t *term) bool {
	return !slices.ContainsFunc(t.summands(), func(s *term) bool {
		c, factors := s.factors()
		return !c.IsInt() || slices.ContainsFunc(factors, func(f *term) bool { return a.rank(f) == 0 && a.sizes[f] == 0 })
	})
}
