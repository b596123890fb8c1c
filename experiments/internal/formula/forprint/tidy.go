package forprint

import (
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/internal/lists"
)

// longestExpansion is the number of terms past which nobody would multiply out.
const longestExpansion = 48

// normal multiplies out an index, so that equal indices are the same term.
func (a *algebra) normal(t *term) *term {
	if expanded := a.expand(t); expanded != nil {
		return expanded
	}
	return t
}

// expand multiplies out sums and their whole powers, highest degree first. It returns nil if that is too long.
func (a *algebra) expand(t *term) *term {
	if t.op != expr.Add && t.op != expr.Mul && t.op != expr.Pow {
		return t
	}
	expanded, known := a.expansions[t]
	if !known {
		if terms := a.monomials(t); terms != nil {
			slices.SortStableFunc(terms, func(p, q *term) int { return degree(q) - degree(p) })
			expanded = a.add(terms...)
		}
		a.expansions[t] = expanded
	}
	return expanded
}

func (a *algebra) monomials(t *term) (terms []*term) {
	c, factors := t.factors()
	switch t.op {
	case expr.Add:
		for _, s := range t.args {
			if s = a.expand(s); s == nil {
				return nil
			}
			terms = append(terms, s.summands()...)
		}
		return terms
	case expr.Pow:
		k, whole := t.args[1].whole()
		if !whole || k < 2 || k > 6 || t.args[0].op != expr.Add {
			return []*term{t}
		}
		factors = slices.Repeat(t.args[:1], k)
	}
	terms = []*term{a.constant(c)}
	for _, f := range factors {
		if f = a.expand(f); f == nil || len(terms)*len(f.summands()) > longestExpansion {
			return nil
		}
		var products []*term
		for _, p := range terms {
			for _, q := range f.summands() {
				products = append(products, a.multiply(p, q))
			}
		}
		terms = products
	}
	return terms
}

// degree counts the powers of x in a monomial. Other symbols count for less.
func degree(t *term) (total int) {
	_, factors := t.factors()
	for _, f := range factors {
		weight := 1
		if f.varies {
			weight = 16
		}
		if f.op == expr.Pow {
			if k, whole := f.args[1].whole(); whole && k > 0 {
				weight *= min(k, 1000)
			}
		}
		total += weight
	}
	return total
}

// tidy writes t briefly. If it makes one choice, it makes it first.
func (a *algebra) tidy(t *term) *term {
	t = a.shortened(t)
	if c := a.soleChoice(t); c != nil {
		const slack = 8
		if split := a.choose(c, a.shortened(a.assuming(t, c, 0)), a.shortened(a.assuming(t, c, 1))); split.size <= t.size+slack {
			return split
		}
	}
	return t
}

// soleChoice returns the condition that every If in t has, or nil.
func (a *algebra) soleChoice(t *term) *term {
	var conditions []*term
	a.rewrite(t, func(t *term, below func() *term) *term {
		if t.op == expr.If && !slices.Contains(conditions, t.args[0]) {
			conditions = append(conditions, t.args[0])
		}
		if t.helper == nil && t.index == nil && len(conditions) < 2 {
			below()
		}
		return t
	})
	if len(conditions) != 1 {
		return nil
	}
	return conditions[0]
}

// assuming takes the first or the second branch of each choice that c makes.
func (a *algebra) assuming(t, c *term, branch int) *term {
	return a.rewrite(t, func(t *term, below func() *term) *term {
		if t.helper != nil || t.index != nil {
			return t
		}
		switch t = below(); {
		case t.op == expr.If && t.args[0] == c:
			return t.args[1+branch]
		case (t.op == expr.Min || t.op == expr.Max) && a.takesFirst(t) == c:
			return t.args[branch]
		}
		return t
	})
}

// shortened writes each sum in t in the shortest of a few ways.
func (a *algebra) shortened(t *term) *term {
	return a.rewrite(t, func(t *term, below func() *term) *term {
		if t.helper != nil || t.op == expr.X || t.op == expr.Datum {
			return t
		}
		best := below()
		if best.op != expr.Add && best.op != expr.Mul {
			return best
		}
		if isNegatedSum(best) {
			best = a.distributed(best)
		}
		expanded, longest := a.normal(best), best.size-1
		if a.keepShape {
			longest = best.size * 2 / 3
		}
		for _, other := range []*term{a.distributed(best), expanded, a.gathered(best), a.gathered(expanded)} {
			if other.size <= longest {
				best, longest = other, other.size-1
			}
		}
		return best
	})
}

func isNegatedSum(t *term) bool {
	return t.op == expr.Mul && t.number.is(-1) && len(t.args) == 1 && t.args[0].op == expr.Add
}

// distributed multiplies out only the numbers before brackets.
func (a *algebra) distributed(t *term) *term {
	var terms []*term
	for _, s := range t.summands() {
		c, factors := s.factors()
		if len(factors) != 1 {
			terms = append(terms, s)
			continue
		}
		for _, inner := range factors[0].summands() {
			terms = append(terms, a.scale(c, inner))
		}
	}
	return a.add(terms...)
}

// gathered takes out the factor that saves most, among those that are more than a power of a symbol.
func (a *algebra) gathered(t *term) *term {
	if t.op != expr.Add {
		return t
	}
	var best *term
	saved := map[*term]int{}
	for _, s := range t.args {
		_, factors := s.factors()
		for _, f := range factors {
			if base, _ := a.asPower(f); base.size < 2 || f.isCondition() {
				continue
			}
			if _, seen := saved[f]; !seen {
				saved[f] = 0
			} else if saved[f] += f.size; saved[f] > saved[best] {
				best = f
			}
		}
	}
	if best == nil {
		return t
	}
	var inside, outside []*term
	for _, s := range t.args {
		if c, factors := s.factors(); slices.Contains(factors, best) {
			inside = append(inside, a.product(c, lists.Filter(factors, func(f *term) bool { return f != best })))
		} else {
			outside = append(outside, s)
		}
	}
	sum := a.add(inside...)
	if expanded := a.normal(sum); expanded.size < sum.size {
		sum = expanded
	}
	return a.add(a.multiply(a.gathered(sum), best), a.gathered(a.add(outside...)))
}
