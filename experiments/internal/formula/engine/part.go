package engine

import (
	"slices"

	"optreport/experiments/internal/formula/graph"
)

const sourceX = 0

// role tells apart the vectors that belong to one source.
type role uint8

const (
	value       role = iota
	adjoint          // the derivative of f by the value; for x, the gradient
	tangent          // the derivative of the value along a direction; for x, the direction
	adjointRate      // the derivative of the adjoint along that direction; for x, the Hessian's product
	stepSize         // of finite differences, or the longest step along a ray
	roles
)

// state holds the vectors of every source.
type state [][roles][]float64

// access says which entry of which vector each element reads or adds to.
type access struct {
	source int
	role   role
	own    []float64 // a vector that belongs to no source
	at     seq
}

func (a *access) vector(s state) []float64 {
	if a.own != nil {
		return a.own
	}
	return s[a.source][a.role]
}

// slot is a value of x or of an earlier stage that a term reads.
type slot struct {
	source int
	at     seq
	leaf   graph.Val
}

func (s slot) access(r role) access { return access{source: s.source, role: r, at: s.at} }

// part is n terms with one graph.
type part struct {
	n     int
	out   seq
	graph *graph.Graph
	body  graph.Val
	slots []slot

	inputs []access // by the Input of the graph's leaves
	leaves map[inputKey][]graph.Val
	passes [passKinds]*pass
}

type inputKey struct {
	source, start, step int
	role                role
}

func newPart(n int, out seq) *part {
	return &part{n: n, out: out, graph: graph.New(), leaves: map[inputKey][]graph.Val{}}
}

// read returns the leaf for a, and whether it is new.
func (p *part) read(a access) (leaf graph.Val, added bool) {
	key := inputKey{a.source, a.at.start, a.at.step, a.role}
	if a.own == nil {
		for _, v := range p.leaves[key] {
			if p.inputs[p.graph.Node(v).Input].at.equal(a.at) {
				return v, false
			}
		}
	}
	op := graph.Stream
	if a.at.constant() {
		op = graph.Uniform
	}
	leaf = p.graph.Leaf(op, len(p.inputs))
	p.inputs = append(p.inputs, a)
	if a.own == nil {
		p.leaves[key] = append(p.leaves[key], leaf)
	}
	return leaf, true
}

func (p *part) input(a access) graph.Val {
	leaf, _ := p.read(a)
	return leaf
}

func (p *part) slot(source int, at seq) graph.Val {
	leaf, added := p.read(access{source: source, at: at})
	if added {
		p.slots = append(p.slots, slot{source, at, leaf})
	}
	return leaf
}

// coefficient returns a value that depends on the element but not on x.
func (p *part) coefficient(c column) graph.Val {
	g := p.graph
	switch {
	case c.list != nil:
		return p.input(access{own: c.list, at: identity})
	case c.constant():
		return g.Const(c.start)
	}
	return g.Binary(graph.Add, g.Const(c.start), g.Scale(c.step, g.Leaf(graph.Position, 0)))
}

// pair is a second derivative of a term that is not always zero.
type pair struct {
	a, b  slot
	value graph.Val
}

// pairs lists each unordered pair of slots once.
func (p *part) pairs() []pair {
	var pairs []pair
	for i, a := range p.slots {
		first := p.graph.Partial(p.body, a.leaf)
		held := p.graph.Order(first)
		for _, b := range p.slots[i:] {
			if !slices.Contains(held, b.leaf) {
				continue
			}
			if second := p.graph.Partial(first, b.leaf); second != graph.Zero {
				pairs = append(pairs, pair{a, b, second})
			}
		}
	}
	return pairs
}
