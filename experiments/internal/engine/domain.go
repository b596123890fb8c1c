package engine

import (
	"math"

	"optreport/experiments/internal/expr"
)

// domain is a set of n elements, each a choice of values for the indices of the enclosing sums.
type domain struct {
	n       int
	indices []binding
	out     seq // where each element's value goes in its stage
	columns map[*expr.Node]column
}

type binding struct {
	index  *expr.Var
	values seq
}

func singleElement() *domain { return &domain{n: 1} }

func (d *domain) valuesOf(index *expr.Var) seq {
	for i := len(d.indices) - 1; ; i-- {
		if d.indices[i].index == index {
			return d.indices[i].values
		}
	}
}

// pick returns the domain of the n elements at the given positions, which may repeat.
func (d *domain) pick(positions seq, n int) *domain {
	picked := &domain{n: n, out: d.out.pick(positions, n)}
	for _, b := range d.indices {
		picked.indices = append(picked.indices, binding{b.index, b.values.pick(positions, n)})
	}
	return picked
}

// apart returns d with each element going to a place of its own.
func (d *domain) apart() *domain {
	return &domain{n: d.n, indices: d.indices, out: identity.pick(identity, d.n), columns: d.columns}
}

// maxRuns is how many stretches of neighbours a split keeps apart, as each can then be read in place.
const maxRuns = 12

// split divides d so that test is the same throughout each piece.
func (d *domain) split(test func(e int) bool) []*domain {
	cuts := []int{0}
	for e := 1; e < d.n && len(cuts) <= maxRuns; e++ {
		if test(e) != test(e-1) {
			cuts = append(cuts, e)
		}
	}
	var pieces []*domain
	if len(cuts) <= maxRuns {
		cuts = append(cuts, d.n)
		for i, first := range cuts[:len(cuts)-1] {
			pieces = append(pieces, d.pick(seq{start: first, step: 1}, cuts[i+1]-first))
		}
		return pieces
	}
	var yes, no []int32
	for e := range d.n {
		if test(e) {
			yes = append(yes, int32(e))
		} else {
			no = append(no, int32(e))
		}
	}
	return []*domain{d.pick(seqOf(yes), len(yes)), d.pick(seqOf(no), len(no))}
}

// expand returns the domain of the body of a sum or product that is evaluated on d. It is nil when empty.
func (c *compiler) expand(sum *expr.Node, d *domain) *domain {
	low, step := c.indices(sum.Args[0], d, sum.At), c.indices(sum.Args[2], d, sum.At)
	high := c.column(sum.Args[1], d)
	count := func(e int) float64 {
		if step.at(e) == 0 {
			fail(sum.At, "the step of this range is 0", "use a whole number other than 0, as in i = 2..n step 2")
		}
		if math.IsNaN(high.at(e)) {
			fail(sum.At, "the end of this range is not a number", "use a range such as i = 1..n")
		}
		return max(0, math.Floor((high.at(e)-float64(low.at(e)))/float64(step.at(e)))+1)
	}
	total := 0.0
	for e := range d.n {
		total += count(e)
	}
	c.spend(total, d.n > 1, sum.At)
	n := int(total)
	if n == 0 {
		return nil
	}
	if d.n == 1 {
		inner := d.pick(seq{}, n)
		inner.indices = append(inner.indices, binding{sum.Var, seq{start: low.start, step: step.start}.pick(identity, n)})
		return inner
	}
	parents, values := make([]int32, 0, n), make([]int32, 0, n)
	for e := range d.n {
		for k := range int(count(e)) {
			value := low.at(e) + k*step.at(e)
			if int(int32(value)) != value {
				failIndexLimit(sum.At, float64(value))
			}
			parents, values = append(parents, int32(e)), append(values, int32(value))
		}
	}
	inner := d.pick(seqOf(parents), n)
	inner.indices = append(inner.indices, binding{sum.Var, seqOf(values)})
	return inner
}
