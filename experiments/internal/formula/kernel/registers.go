package kernel

import (
	"slices"

	"optreport/experiments/internal/formula/graph"
)

// registers tracks where values are while one loop body is written. When none is free, it gives up the value whose
// next use is furthest away.
type registers struct {
	available int // registers 0..available−1 hold values
	holds     []graph.Val
	uses      map[graph.Val][]int // the tasks that will read a value
	spilled   map[graph.Val]int   // its place among the scalars
	computed  map[graph.Val]bool
}

const noValue graph.Val = -1

func (r *registers) resetRegisters(tasks []task) {
	r.holds = slices.Repeat([]graph.Val{noValue}, r.available)
	r.uses, r.spilled, r.computed = map[graph.Val][]int{}, map[graph.Val]int{}, map[graph.Val]bool{}
	for i, t := range tasks {
		for _, v := range t.reads {
			r.uses[v] = append(r.uses[v], i)
		}
	}
}

// acquire brings the values of the current task into registers, and counts them as used.
func (e *emitter) acquire(values []graph.Val) (in [3]int) {
	for i, v := range values {
		if e.graph.Node(v).Op == graph.Position {
			in[i] = e.position
		} else if in[i] = slices.Index(e.holds, v); in[i] < 0 {
			in[i] = e.vacate()
			e.holds[in[i]] = v
			e.fetch(in[i], v)
		}
	}
	for _, v := range values {
		e.uses[v] = e.uses[v][1:]
	}
	return in
}

// assign returns the register for the result v.
func (e *emitter) assign(v graph.Val) int {
	r := e.vacate()
	e.holds[r], e.computed[v] = v, true
	return r
}

// vacate returns a register that may be overwritten, having saved what it holds if that cannot be read again.
func (e *emitter) vacate() int {
	furthest := 0
	for r, v := range e.holds {
		if len(e.uses[v]) == 0 {
			return r
		}
		if e.uses[v][0] > e.uses[e.holds[furthest]][0] {
			furthest = r
		}
	}
	v := e.holds[furthest]
	if _, saved := e.spilled[v]; e.computed[v] && !saved {
		e.spilled[v] = e.everyLane(0)
		e.op(vstore, furthest, 0, scalarAt(e.spilled[v]))
	}
	return furthest
}

func (e *emitter) fetch(r int, v graph.Val) {
	spill, spilled := e.spilled[v]
	place, scalar := e.scalar[v]
	switch {
	case spilled:
		e.op(vload, r, 0, scalarAt(spill))
	case scalar && e.width == single:
		e.op(vload, r, 0, scalarAt(place))
	case scalar:
		e.op(vbroadcast, r, 0, scalarAt(place))
	default:
		e.op(vload, r, 0, e.assembler.stream(e.layout.stream[v]))
	}
}
