package kernel

import (
	"math"

	"optreport/experiments/internal/graph"
)

const (
	// scratch is the last of the 16 vector registers, free between any two operations.
	scratch = 15
	// sumRegisters is how many sums stay in registers; the others are added in memory.
	sumRegisters = 7
)

// emitter writes the machine code of one segment.
type emitter struct {
	*assembler
	*layout
	segment segment
	wide    bool // four elements at a time, or one

	// Scalars that operations need, each repeated in every lane.
	zeros, ones, signs, strides int

	sums     []operand
	position int // the register of the element numbers, or −1
	registers
}

// emitSegment writes a loop over groups of four elements, joins the lanes of the sums, and writes a loop over the rest.
func emitSegment(code *assembler, l *layout, s segment) {
	e := &emitter{assembler: code, layout: l, segment: s, position: -1}
	everyLane := func(c float64) int { return l.reserve(c, c, c, c) }
	e.zeros, e.ones, e.signs, e.strides = everyLane(0), everyLane(1), everyLane(math.Copysign(0, -1)), everyLane(lanes)

	e.available = scratch
	e.wide = true
	e.vex(vxor, true, scratch, scratch, register(scratch))
	for i := range s.sums {
		if i < sumRegisters {
			e.available--
			e.sums = append(e.sums, register(e.available))
		} else {
			e.sums = append(e.sums, scalarAt(everyLane(0)))
		}
		e.vex(vstore, true, scratch, 0, e.sums[i])
	}
	if e.usesPosition() {
		e.available--
		e.position = e.available
		e.vex(vbroadcast, true, e.position, 0, scalarAt(0))
		e.vex(vadd, true, e.position, e.position, scalarAt(l.reserve(0, 1, 2, 3)))
	}
	e.start()
	e.loop(lanes, func() { e.body(e.strides) })
	for _, sum := range e.sums {
		e.vex(vload, true, 0, 0, sum)
		e.vex(vextract, true, 0, 0, register(1), 1)
		e.vex(vadd, false, 0, 0, register(1))
		e.vex(vunpckhi, false, 1, 0, register(0))
		e.vex(vadd, false, 0, 0, register(1))
		e.vex(vstore, false, 0, 0, sum)
	}
	e.wide = false
	e.loop(1, func() { e.body(e.ones) })
	for i, sum := range e.sums {
		e.vex(vload, false, 0, 0, sum)
		e.vex(vstore.single(), false, 0, 0, scalarAt(s.sums[i].place))
	}
	e.finish()
}

func (e *emitter) usesPosition() bool {
	for _, t := range e.schedule() {
		for _, v := range t.reads {
			if e.graph.Node(v).Op == graph.Position {
				return true
			}
		}
	}
	return false
}

// task is one thing to do for an element: compute a node, or else store or add up the value read.
type task struct {
	reads      []graph.Val
	node       graph.Val
	store, sum int // the index in the segment, or −1
}

// schedule sends each result out as soon as it is known, which frees its register.
func (e *emitter) schedule() []task {
	outputs := map[graph.Val][]task{}
	var values []graph.Val
	for i, d := range e.segment.stores {
		outputs[d.value] = append(outputs[d.value], task{reads: []graph.Val{d.value}, store: i, sum: -1})
		values = append(values, d.value)
	}
	for i, d := range e.segment.sums {
		outputs[d.value] = append(outputs[d.value], task{reads: []graph.Val{d.value}, store: -1, sum: i})
		values = append(values, d.value)
	}
	var tasks []task
	flush := func(v graph.Val) {
		tasks = append(tasks, outputs[v]...)
		delete(outputs, v)
	}
	for _, v := range e.segment.nodes {
		n := e.graph.Node(v)
		tasks = append(tasks, task{reads: n.Operands(), node: v, store: -1, sum: -1})
		flush(v)
	}
	for _, v := range values {
		flush(v)
	}
	return tasks
}

// sized returns the form of a move or of arithmetic that suits the loop being written.
func (e *emitter) sized(in instruction) instruction {
	if e.wide {
		return in
	}
	return in.single()
}

func (e *emitter) body(stride int) {
	tasks := e.schedule()
	e.resetRegisters(tasks)
	for _, t := range tasks {
		in := e.acquire(t.reads)
		switch {
		case t.store >= 0:
			e.vex(e.sized(vstore), e.wide, in[0], 0, e.assembler.stream(e.segment.stores[t.store].place))
		case t.sum >= 0 && e.sums[t.sum].kind == inRegister:
			e.vex(e.sized(vadd), e.wide, e.sums[t.sum].index, in[0], e.sums[t.sum])
		case t.sum >= 0:
			e.vex(e.sized(vadd), e.wide, scratch, in[0], e.sums[t.sum])
			e.vex(vstore, e.wide, scratch, 0, e.sums[t.sum])
		default:
			e.operation(e.graph.Node(t.node).Op, e.assign(t.node), in)
		}
	}
	if e.position >= 0 {
		e.vex(vadd, e.wide, e.position, e.position, scalarAt(stride))
	}
}

var (
	arithmetic  = map[graph.Op]instruction{graph.Add: vadd, graph.Sub: vsub, graph.Mul: vmul, graph.Div: vdiv}
	comparisons = map[graph.Op]byte{graph.Eq: compareEq, graph.Ne: compareNe, graph.Lt: compareLt, graph.Le: compareLe}
)

// operation emits out = op(in...). Out may be one of the inputs.
func (e *emitter) operation(op graph.Op, out int, in [3]int) {
	a, b := in[0], register(in[1])
	switch op {
	case graph.Add, graph.Sub, graph.Mul, graph.Div:
		e.vex(e.sized(arithmetic[op]), e.wide, out, a, b)
	case graph.Neg:
		e.vex(vxor, e.wide, out, a, scalarAt(e.signs))
	case graph.Abs:
		e.vex(vload, e.wide, scratch, 0, scalarAt(e.signs))
		e.vex(vandn, e.wide, out, scratch, register(a))
	case graph.Sqrt:
		e.vex(vsqrt, e.wide, out, 0, register(a))
	case graph.Floor:
		e.vex(vround, e.wide, out, 0, register(a), roundDown)
	case graph.Guard:
		e.vex(vcmp, e.wide, scratch, in[1], scalarAt(e.zeros), compareNe)
		e.vex(e.sized(vmul), e.wide, out, a, b)
		e.vex(vand, e.wide, out, out, register(scratch))
	case graph.Select:
		e.vex(vcmp, e.wide, scratch, a, scalarAt(e.zeros), compareNe)
		e.vex(vblend, e.wide, out, in[2], b, scratch<<4)
	default:
		e.vex(vcmp, e.wide, out, a, b, comparisons[op])
		e.vex(vand, e.wide, out, out, scalarAt(e.ones))
	}
}
