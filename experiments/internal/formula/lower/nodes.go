package lower

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"optreport/experiments/internal/formula/expr"
	"optreport/internal/lists"
)

// MaxSteps limits the work of expanding helpers and matrix notation.
const MaxSteps = 300_000

// facts is what is known of a node.
type facts struct {
	id     int
	free   []*expr.Var // the indices that it depends on and does not bind
	varies bool        // it depends on x
	known  bool        // its value is a constant, even if it is kept as symbols
	value  float64
	span   *span // of an index, when its range is known
}

type nodeKey struct {
	op    expr.Op
	args  [3]*expr.Node
	bits  uint64
	index *expr.Var
	table *expr.Table
	fn    *expr.Func
}

// builder makes nodes so that equal expressions are the same node.
type builder struct {
	facts  map[*expr.Node]*facts
	nodes  map[nodeKey]*expr.Node
	series map[string]*expr.Node
	fold   bool // replace operations on constants by their values
	steps  int
	at     expr.Origin // of what is being lowered
	one    *expr.Node
}

func newBuilder(fold bool) *builder {
	b := &builder{fold: fold, facts: map[*expr.Node]*facts{}, nodes: map[nodeKey]*expr.Node{}, series: map[string]*expr.Node{}}
	b.one = b.number(1)
	return b
}

func (b *builder) step() {
	if b.steps++; b.steps > MaxSteps {
		expr.Fail(b.at, "helpers that call one another with changing arguments multiply; use a sum instead",
			"the formula expands past the limit of %d operations", MaxSteps)
	}
}

// register records the facts that n takes from its arguments.
func (b *builder) register(n *expr.Node) *facts {
	f := &facts{id: len(b.facts) + 1, varies: n.Op == expr.X}
	for _, arg := range n.Args {
		of := b.facts[arg]
		f.varies = f.varies || of.varies
		if f.free == nil {
			f.free = of.free
		}
		for _, v := range of.free {
			if !slices.Contains(f.free, v) {
				f.free = append(slices.Clip(f.free), v)
			}
		}
	}
	b.facts[n] = f
	return f
}

func (b *builder) intern(n expr.Node) *expr.Node {
	key := nodeKey{op: n.Op, bits: math.Float64bits(n.Value), index: n.Var, table: n.Data, fn: n.Func}
	copy(key.args[:], n.Args)
	if old := b.nodes[key]; old != nil {
		return old
	}
	value, known := b.constantValue(&n)
	if known && b.fold && n.Op != expr.Const {
		return b.number(value)
	}
	made := new(n)
	f := b.register(made)
	f.value, f.known = value, known
	b.nodes[key] = made
	return made
}

func (b *builder) constantValue(n *expr.Node) (float64, bool) {
	var args [3]float64
	for k, arg := range n.Args {
		if !b.facts[arg].known {
			return 0, false
		}
		args[k] = b.facts[arg].value
	}
	switch n.Op {
	case expr.Index, expr.X:
		return 0, false
	case expr.Datum:
		return datum(n.Data, args[0], args[1])
	}
	return operate(n, args), true
}

func (b *builder) constant(n *expr.Node) (float64, bool) { return b.facts[n].value, b.facts[n].known }

func (b *builder) number(v float64) *expr.Node {
	return b.intern(expr.Node{Op: expr.Const, Value: v, At: b.at})
}

func (b *builder) apply(op expr.Op, args ...*expr.Node) *expr.Node {
	return b.intern(expr.Node{Op: op, Args: args, At: b.at})
}

func (b *builder) call(name string, t *expr.Node) *expr.Node {
	return b.intern(expr.Node{Op: expr.Call, Func: expr.Function(name), Args: []*expr.Node{t}, At: b.at})
}

// index returns the node of a fresh index.
func (b *builder) index() *expr.Node {
	n := b.intern(expr.Node{Op: expr.Index, Var: &expr.Var{}, At: b.at})
	b.facts[n].free = []*expr.Var{n.Var}
	return n
}

// over returns a sum or product, or an earlier one that differs only in the identity of its indices.
func (b *builder) over(op expr.Op, first, last, step *expr.Node, body func(i *expr.Node) *expr.Node) *expr.Node {
	at, i := b.at, b.index()
	b.facts[i].span = b.spanOfIndex(first, last, step)
	n := &expr.Node{Op: op, Var: i.Var, Args: []*expr.Node{first, last, step, body(i)}, At: at}
	key := b.seriesKey(n)
	if old := b.series[key]; old != nil {
		return old
	}
	f := b.register(n)
	f.free = slices.DeleteFunc(slices.Clone(f.free), func(v *expr.Var) bool { return v == i.Var })
	b.series[key] = n
	return n
}

// seriesKey lists the nodes of a series that depend on its indices, and names the others by their identity.
func (b *builder) seriesKey(series *expr.Node) string {
	var key strings.Builder
	indices := map[*expr.Var]int{}
	listed := map[*expr.Node]int{}
	var list func(n *expr.Node) int
	list = func(n *expr.Node) int {
		b.step()
		if number := listed[n]; number != 0 {
			return number
		}
		if n != series && !slices.ContainsFunc(b.facts[n].free, func(v *expr.Var) bool { return indices[v] != 0 }) {
			return -b.facts[n].id
		}
		if n.Op == expr.Sum || n.Op == expr.Prod {
			indices[n.Var] = len(indices) + 1
		}
		args := lists.Map(n.Args, list)
		fmt.Fprintf(&key, "%d %d %p %p %v;", n.Op, indices[n.Var], n.Data, n.Func, args)
		listed[n] = len(listed) + 1
		return listed[n]
	}
	list(series)
	return key.String()
}
