package engine

import "slices"

// seq gives a whole number to each element of a domain: start + step·e, or list[e]. The first form costs no memory
// and lets kernels read vectors in place.
type seq struct {
	start, step int
	list        []int32
}

var identity = seq{step: 1}

// seqOf returns list in the cheapest form.
func seqOf(list []int32) seq {
	switch len(list) {
	case 0:
		return seq{}
	case 1:
		return seq{start: int(list[0])}
	}
	step := list[1] - list[0]
	for e := 2; e < len(list); e++ {
		if list[e]-list[e-1] != step {
			return seq{list: list}
		}
	}
	return seq{start: int(list[0]), step: int(step)}
}

func (s seq) at(e int) int {
	if s.list != nil {
		return int(s.list[e])
	}
	return s.start + s.step*e
}

func (s seq) constant() bool   { return s.list == nil && s.step == 0 }
func (s seq) contiguous() bool { return s.list == nil && s.step == 1 }

// parallel tells whether s and t keep the same distance.
func (s seq) parallel(t seq) bool { return s.list == nil && t.list == nil && s.step == t.step }

func (s seq) equal(t seq) bool {
	return s.start == t.start && s.step == t.step && slices.Equal(s.list, t.list)
}

// pick returns the n entries of s at the given positions.
func (s seq) pick(positions seq, n int) seq {
	switch {
	case n == 1:
		return seq{start: s.at(positions.at(0))}
	case s.constant():
		return s
	case s.list == nil && positions.list == nil:
		return seq{start: s.at(positions.start), step: s.step * positions.step}
	}
	list := make([]int32, n)
	for e := range list {
		list[e] = int32(s.at(positions.at(e)))
	}
	return seqOf(list)
}

// span returns the least and the greatest of the first n entries.
func (s seq) span(n int) (low, high int) {
	if s.list != nil {
		return int(slices.Min(s.list)), int(slices.Max(s.list))
	}
	return min(s.start, s.at(n-1)), max(s.start, s.at(n-1))
}

// meets tells whether s and t agree on any of n elements.
func (s seq) meets(t seq, n int) bool {
	if s.parallel(t) {
		return s.start == t.start
	}
	if s.list == nil && t.list == nil {
		gap, closing := t.start-s.start, s.step-t.step
		return gap%closing == 0 && gap/closing >= 0 && gap/closing < n
	}
	for e := range n {
		if s.at(e) == t.at(e) {
			return true
		}
	}
	return false
}

// gather stores from[s.at(first+e)] in dst[e].
func (s seq) gather(dst, from []float64, first int) {
	if s.list != nil {
		for e, i := range s.list[first:][:len(dst)] {
			dst[e] = from[i]
		}
		return
	}
	i := s.at(first)
	for e := range dst {
		dst[e] = from[i]
		i += s.step
	}
}

// scatter adds values[e] to to[s.at(first+e)].
func (s seq) scatter(to, values []float64, first int) {
	if s.list != nil {
		for e, i := range s.list[first:][:len(values)] {
			to[i] += values[e]
		}
		return
	}
	i := s.at(first)
	for _, v := range values {
		to[i] += v
		i += s.step
	}
}
