package kernel

import (
	"math"
	"slices"

	"optreport/experiments/internal/formula/graph"
)

func compilePortable(spec Spec) *Program {
	l := newLayout(spec)
	uses := map[graph.Val]int{}
	for _, v := range l.order {
		n := l.graph.Node(v)
		for _, a := range n.Operands() {
			uses[a]++
		}
	}
	for _, v := range slices.Concat(spec.Stores, spec.Sums) {
		uses[v]++
	}
	for _, v := range l.order {
		n := l.graph.Node(v)
		if n.Op.Arity() == 0 {
			continue
		}
		l.addLoop(v)
		for _, a := range n.Operands() {
			if uses[a]--; uses[a] == 0 {
				l.release(a)
			}
		}
	}
	for i, v := range spec.Sums {
		from := l.streamOf(v)
		l.add(func(r *Runner, count int) { r.Sums[i] = laneSum(r.streams[from][:count]) })
	}
	for i, v := range spec.Stores {
		from := l.streamOf(v)
		l.add(func(r *Runner, count int) { copy(r.Out[i], r.streams[from][:count]) })
	}
	return l.Program
}

func (l *layout) add(loop func(r *Runner, count int)) { l.steps = append(l.steps, step{loop: loop}) }

// streamOf returns the stream that holds v, first spreading a scalar or the positions over a buffer.
func (l *layout) streamOf(v graph.Val) int {
	if s, ok := l.stream[v]; ok {
		return s
	}
	to := l.buffer(v)
	from, isScalar := l.scalar[v]
	l.add(func(r *Runner, count int) {
		dst, c := r.streams[to][:count], r.scalars[from]
		if isScalar {
			for e := range dst {
				dst[e] = c
			}
			return
		}
		for e := range dst {
			dst[e] = c + float64(e) // scalar 0 is the first position
		}
	})
	return to
}

// addLoop appends the Go loop that computes v into a buffer.
func (l *layout) addLoop(v graph.Val) {
	n := l.graph.Node(v)
	op := n.Op
	if c, ok := l.scalar[n.Args[0]]; ok && (op == graph.Add || op == graph.Mul) {
		from, to := l.streamOf(n.Args[1]), l.buffer(v)
		l.add(func(r *Runner, count int) { scalarLoop(op, r.streams[to][:count], r.scalars[c], r.streams[from]) })
		return
	}
	var from [3]int
	for i, a := range n.Operands() {
		from[i] = l.streamOf(a)
	}
	to := l.buffer(v)
	l.add(func(r *Runner, count int) {
		dst, a := r.streams[to][:count], r.streams[from[0]][:count]
		switch op.Arity() {
		case 1:
			unaryLoop(n, dst, a)
		case 2:
			binaryLoop(op, dst, a, r.streams[from[1]])
		default:
			selectLoop(dst, a, r.streams[from[1]], r.streams[from[2]])
		}
	})
}

func scalarLoop(op graph.Op, dst []float64, c float64, a []float64) {
	a = a[:len(dst)]
	if op == graph.Add {
		for e := range dst {
			dst[e] = c + a[e]
		}
		return
	}
	for e := range dst {
		dst[e] = c * a[e]
	}
}

func unaryLoop(n graph.Node, dst, a []float64) {
	a = a[:len(dst)]
	switch n.Op {
	case graph.Call:
		for e := range dst {
			dst[e] = n.Func.Eval(a[e])
		}
	case graph.Abs:
		for e := range dst {
			dst[e] = math.Abs(a[e])
		}
	default:
		for e := range dst {
			dst[e] = graph.Eval(n.Op, a[e], 0)
		}
	}
}

func binaryLoop(op graph.Op, dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	switch op {
	case graph.Add:
		for e := range dst {
			dst[e] = a[e] + b[e]
		}
	case graph.Sub:
		for e := range dst {
			dst[e] = a[e] - b[e]
		}
	case graph.Mul:
		for e := range dst {
			dst[e] = a[e] * b[e]
		}
	case graph.Div:
		for e := range dst {
			dst[e] = a[e] / b[e]
		}
	default:
		for e := range dst {
			dst[e] = graph.Eval(op, a[e], b[e])
		}
	}
}

func selectLoop(dst, cond, yes, no []float64) {
	for e := range dst {
		if cond[e] != 0 {
			dst[e] = yes[e]
		} else {
			dst[e] = no[e]
		}
	}
}

func laneSum(a []float64) float64 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for ; len(a) >= lanes; a = a[lanes:] {
		s0, s1, s2, s3 = s0+a[0], s1+a[1], s2+a[2], s3+a[3]
		s4, s5, s6, s7 = s4+a[4], s5+a[5], s6+a[6], s7+a[7]
	}
	sum := ((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7))
	for _, v := range a {
		sum += v
	}
	return sum
}
