package kernel

import (
	"math"
	"slices"

	"optreport/experiments/internal/formula/graph"
)

const (
	// scratch is the last of the 16 vector registers that every width has. It is free between any two operations.
	scratch = 15
	// Sums are added in memory once they fill the 16 further registers of AVX-512, or this many of those of AVX2.
	sumRegisters = 6
)

// emitter writes the machine code of one segment.
type emitter struct {
	*assembler
	*layout
	segment segment
	width   width // of the loop being written

	// Scalars that operations need, each repeated in every lane.
	zeros, ones, signs, magnitudes int

	position int // the register of the element numbers, or −1
	registers
}

// emitSegment writes a loop over groups of eight elements, joins the lanes of the sums, and writes a loop over the rest.
func emitSegment(code *assembler, l *layout, s segment, w width) {
	e := &emitter{assembler: code, layout: l, segment: s, width: w, position: -1}
	e.zeros, e.ones = l.everyLane(0), l.everyLane(1)
	e.signs, e.magnitudes = l.everyLane(math.Float64frombits(1<<63)), l.everyLane(math.Float64frombits(1<<63-1))
	e.available = scratch
	if e.usesPosition() {
		e.available--
		e.position = e.available
		e.op(vbroadcast, e.position, 0, scalarAt(0))
		e.op(vadd, e.position, e.position, scalarAt(l.reserveLanes([lanes]float64{0, 1, 2, 3, 4, 5, 6, 7})))
	}
	forTail := e.available

	// AVX2 takes a group in two halves, each with sums of its own.
	halves := make([][]operand, lanes/w)
	totals := make([]operand, len(s.sums))
	e.op(vxor, scratch, scratch, register(scratch))
	for i, sum := range s.sums {
		totals[i] = scalarAt(sum.place)
		e.emit(vstore, single, scratch, 0, totals[i])
		for h := range halves {
			halves[h] = append(halves[h], e.accumulator(i))
			e.op(vstore, scratch, 0, halves[h][i])
		}
	}
	e.start()
	e.loop(lanes, func() {
		for _, sums := range halves {
			e.body(sums)
		}
	}, func() {
		for i, total := range totals {
			e.joinLanes(halves[0][i], halves[len(halves)-1][i], total)
		}
	})
	e.width, e.available = single, forTail
	e.loop(1, func() { e.body(totals) }, func() {})
	e.finish()
}

func (e *emitter) op(in instruction, reg, first int, second operand, immediate ...byte) {
	e.emit(in, e.width, reg, first, second, immediate...)
}

// accumulator returns a place for the lanes of sum number i.
func (e *emitter) accumulator(i int) operand {
	switch {
	case e.width == avx512 && i < 16:
		return register(16 + i)
	case e.width == avx2 && 2*i < sumRegisters:
		e.available--
		return register(e.available)
	}
	return scalarAt(e.everyLane(0))
}

func (e *emitter) joinLanes(lower, upper, total operand) {
	e.op(vload, 0, 0, lower)
	if e.width == avx512 {
		upper = register(1)
		e.op(vupper256, 0, 0, upper, 1)
	}
	e.emit(vadd, avx2, 0, 0, upper)
	e.emit(vupper128, avx2, 0, 0, register(1), 1)
	e.emit(vadd, sse, 0, 0, register(1))
	e.emit(vunpckhi, sse, 1, 0, register(0))
	e.emit(vadd, single, 0, 0, register(1))
	e.emit(vstore, single, 0, 0, total)
}

func (e *emitter) usesPosition() bool {
	isPosition := func(v graph.Val) bool { return e.graph.Node(v).Op == graph.Position }
	return slices.ContainsFunc(e.schedule(), func(t task) bool { return slices.ContainsFunc(t.reads, isPosition) })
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
	for i, d := range e.segment.stores {
		outputs[d.value] = append(outputs[d.value], task{reads: []graph.Val{d.value}, store: i, sum: -1})
	}
	for i, d := range e.segment.sums {
		outputs[d.value] = append(outputs[d.value], task{reads: []graph.Val{d.value}, store: -1, sum: i})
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
	for _, d := range slices.Concat(e.segment.stores, e.segment.sums) {
		flush(d.value)
	}
	return tasks
}

// body computes as many elements as the width holds, and moves on to the next.
func (e *emitter) body(sums []operand) {
	tasks := e.schedule()
	e.resetRegisters(tasks)
	for _, t := range tasks {
		in := e.acquire(t.reads)
		switch {
		case t.store >= 0:
			e.op(vstore, in[0], 0, e.assembler.stream(e.segment.stores[t.store].place))
		case t.sum >= 0 && sums[t.sum].kind == inRegister:
			e.op(vadd, sums[t.sum].index, in[0], sums[t.sum])
		case t.sum >= 0:
			e.op(vadd, scratch, in[0], sums[t.sum])
			e.op(vstore, scratch, 0, sums[t.sum])
		default:
			e.operation(e.graph.Node(t.node).Op, e.assign(t.node), in)
		}
	}
	if e.position >= 0 {
		e.op(vadd, e.position, e.position, scalarAt(e.everyLane(float64(e.width))))
	}
	e.advance(e.width)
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
		e.op(arithmetic[op], out, a, b)
	case graph.Neg:
		e.op(vxor, out, a, scalarAt(e.signs))
	case graph.Abs:
		e.op(vand, out, a, scalarAt(e.magnitudes))
	case graph.Sqrt:
		e.op(vsqrt, out, 0, register(a))
	case graph.Floor:
		e.op(vround, out, 0, register(a), roundDown)
	case graph.Guard:
		e.compare(in[1], scalarAt(e.zeros), compareNe)
		e.op(vmul, out, a, b)
		e.keepWhereTrue(out, register(out))
	case graph.Select:
		if e.compare(a, scalarAt(e.zeros), compareNe); e.width == avx512 {
			e.op(vblendMask, out, in[2], b)
		} else {
			e.op(vblend, out, in[2], b, scratch<<4)
		}
	default:
		e.compare(a, b, comparisons[op])
		e.keepWhereTrue(out, scalarAt(e.ones))
	}
}

func (e *emitter) compare(a int, b operand, how byte) {
	result := scratch
	if e.width == avx512 {
		result = maskRegister
	}
	e.op(vcmp, result, a, b, how)
}

// keepWhereTrue sets out to v where the last comparison held, and to 0 elsewhere.
func (e *emitter) keepWhereTrue(out int, v operand) {
	if e.width == avx512 {
		e.op(vload.zeroed(), out, 0, v)
	} else {
		e.op(vand, out, scratch, v)
	}
}
