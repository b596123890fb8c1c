package engine

import (
	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/graph"
)

// product multiplies neighbours in pairs, stage after stage, until each element of d has one number left. The chain
// rule then needs no division, so derivatives are exact where factors are zero.
func (c *compiler) product(e *expr.Node, d *domain) int {
	lengths := make([]int, d.n)
	source := sourceX // unread while all lengths are 0
	if factors := c.ranges(e, d).whole(); factors != nil {
		for i := range factors.n {
			lengths[factors.out.at(i)]++
		}
		source = c.vector(e.Args[3], factors)
	}
	for {
		s := halve(source, lengths)
		if source = c.finish(s); s.size == d.n {
			return source
		}
	}
}

// halve returns the stage that multiplies pairs within each stretch of source, and updates the stretches' lengths.
func halve(source int, lengths []int) *stage {
	// By the number of factors: where the first is, and where their product goes.
	var from, to [3][]int32
	s, next := &stage{}, 0
	for i, length := range lengths {
		lengths[i] = max(1, (length+1)/2)
		for k := range lengths[i] {
			factors := min(2, length-2*k)
			from[factors], to[factors] = append(from[factors], int32(next)), append(to[factors], int32(s.size))
			next += factors
			s.size++
		}
	}
	for factors, firsts := range from {
		if len(firsts) == 0 {
			continue
		}
		p := newPart(len(firsts), seqOf(to[factors]))
		p.body = graph.One
		for k := range factors {
			at := seq{start: k, step: 1}.pick(seqOf(firsts), p.n)
			p.body = p.graph.Binary(graph.Mul, p.body, p.slot(source, at))
		}
		s.parts = append(s.parts, p)
	}
	return s
}
