package forprint

import (
	"cmp"
	"math"
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
)

const (
	mostSpecial = 3 // components at each end that have formulas of their own
	widestBand  = 4
)

// splitter states a derivative for general j, and apart for the few j at each end where it differs. It reasons as
// if n were large, and records how large n must be.
type splitter struct {
	*writer
	leastN int
}

// threshold returns where a condition on j changes: at offset, or at n + offset.
func (s *splitter) threshold(c *term) (offset float64, fromEnd bool, slope int) {
	root, rate, ok := s.solve(c, s.j)
	if !ok {
		giveUp()
	}
	if fromEnd = !root.isConstant(); fromEnd {
		root = s.normal(s.subtract(root, s.n))
	}
	if !root.isConstant() || math.Abs(root.number.float()) > 100 {
		giveUp()
	}
	return root.number.float(), fromEnd, rate.Sign()
}

// holdsForLargeN decides a condition on n alone.
func (s *splitter) holdsForLargeN(c *term) bool {
	if c.isConstant() {
		return c == s.one
	}
	root, slope, ok := s.solve(c, s.n)
	if !ok || !root.isConstant() || root.number.float() > 100 {
		giveUp()
	}
	answer, at := holds(c.op, slope.Sign()), max(root.number.float(), 0)
	if at != math.Floor(at) || holds(c.op, 0) != answer {
		at++
	}
	s.leastN = max(s.leastN, int(at))
	return answer
}

// ends returns how many components at each end may differ from those between.
func (s *splitter) ends(parts []part) (head, tail int) {
	for _, p := range parts {
		with, _ := partition(p.when, s.j)
		for _, c := range with {
			offset, fromEnd, slope := s.threshold(c)
			if fromEnd {
				offset, slope = 1-offset, -slope
			}
			count := int(math.Floor(offset))
			if float64(count) == offset && holds(c.op, 0) == holds(c.op, slope) {
				count--
			}
			if fromEnd {
				tail = max(tail, count)
			} else {
				head = max(head, count)
			}
		}
	}
	return head, tail
}

// valueAt adds the parts that count for j = at, or for j far from both ends if at is j itself.
func (s *splitter) valueAt(parts []part, at *term) *term {
	var terms []*term
	for _, p := range parts {
		counts := !slices.ContainsFunc(p.when, func(c *term) bool {
			if c = s.substitute(c, s.j, at); !c.has(s.j) {
				return !s.holdsForLargeN(c)
			}
			_, fromEnd, slope := s.threshold(c)
			if fromEnd {
				slope = -slope
			}
			return !holds(c.op, slope)
		})
		if counts {
			terms = append(terms, s.substitute(p.value, s.j, at))
		}
	}
	return s.tidy(s.add(terms...))
}

// split returns the entries in a column, or nil for a gradient, for j from 1 + skipped to n - cut.
func (s *splitter) split(parts []part, column *term, skipped, cut int) (entries []Entry) {
	if column != nil {
		parts = s.substituted(parts, s.k, column)
	}
	head, tail := s.ends(parts)
	head, tail = max(head, skipped), max(tail, cut)
	if head-skipped > mostSpecial || tail-cut > mostSpecial {
		giveUp()
	}
	if head > skipped || tail > cut {
		s.leastN = max(s.leastN, head+tail)
	}
	general := s.valueAt(parts, s.j)
	fromEnd := func(k int) *term { return s.add(s.n, s.integer(1-k)) }
	usual := func(at *term) bool {
		return s.normal(s.valueAt(parts, at)) == s.normal(s.tidy(s.substitute(general, s.j, at)))
	}
	for head > skipped && usual(s.integer(head)) {
		head--
	}
	for tail > cut && usual(fromEnd(tail)) {
		tail--
	}
	add := func(at *term, when *syntax.Node) {
		value := s.valueAt(parts, at)
		if column == nil {
			entries = append(entries, Entry{Row: s.write(at), Value: s.write(value), When: when})
		} else if value != s.zero {
			other := s.normal(s.substitute(column, s.j, at))
			entries = append(entries, Entry{Row: s.write(at), Column: s.write(other), Value: s.write(value), When: when})
		}
	}
	for k := skipped + 1; k <= head; k++ {
		add(s.integer(k), nil)
	}
	j := s.write(s.j)
	add(s.j, syntax.Of(syntax.And, syntax.Of(syntax.Le, s.write(s.integer(head+1)), j), syntax.Of(syntax.Le, j, s.write(fromEnd(tail+1)))))
	for k := tail; k > cut; k-- {
		add(fromEnd(k), nil)
	}
	return entries
}

// equated returns the value that the conditions of p give to the index, or nil.
func (s *splitter) equated(p part, index *term) *term {
	for _, c := range p.when {
		if root, _, ok := s.solve(c, index); ok && c.op == expr.Eq && (index == s.k || !root.has(s.k)) {
			return root
		}
	}
	return nil
}

// hessian handles a band, with perhaps a full first or last row, or else one formula for all that is off the band.
func (s *splitter) hessian(parts []part) (entries []Entry) {
	var arrow *term
	var dense []*term
	band := 0
	widen := func(offset *term) bool {
		k, whole := s.normal(offset).whole()
		band = max(band, k, -k)
		return whole
	}
	for _, p := range parts {
		row, column := s.equated(p, s.j), s.equated(p, s.k)
		switch {
		case column != nil && widen(s.subtract(column, s.j)), column != nil && row != nil && widen(s.subtract(column, row)):
		case column != nil || row != nil:
			line := cmp.Or(column, row)
			if line != s.one && line != s.n || arrow != nil && arrow != line {
				giveUp()
			}
			arrow = line
		default:
			for _, c := range p.when {
				if root, _, ok := s.solve(c, s.k); !ok || c.op != expr.Ne || !widen(s.subtract(root, s.j)) {
					giveUp()
				}
			}
			dense = append(dense, p.value)
		}
	}
	if band > widestBand || arrow != nil && dense != nil {
		giveUp()
	}
	for offset := range band + 1 {
		entries = append(entries, s.split(parts, s.add(s.j, s.integer(offset)), 0, offset)...)
	}
	j, k := s.write(s.j), s.write(s.k)
	switch rest := s.tidy(s.add(dense...)); {
	case arrow == s.n:
		entries = append(entries, s.split(parts, arrow, 0, band+1)...)
	case arrow == s.one:
		entries = append(entries, s.split(parts, arrow, band+1, 0)...)
	case rest != s.zero:
		when := syntax.Of(syntax.Ne, k, j)
		if band > 0 {
			when = syntax.Of(syntax.Gt, syntax.CallOf("abs", syntax.Of(syntax.Sub, k, j)), syntax.NumberOf(float64(band)))
		}
		entries = append(entries, Entry{Row: j, Column: k, Value: s.write(rest), When: when})
	}
	return entries
}
