package forprint

import (
	"encoding/binary"
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
	"optreport/internal/lists"
)

// maxSteps bounds the work on one form of one derivative.
const maxSteps = 150_000

// term is a simplified expression. Equal terms are the same pointer. It has the operations of package expr, except
// Sub, Div and Neg; Add and Mul take any number of arguments, and keep the order in which they were first written.
type term struct {
	op     expr.Op
	args   []*term
	number number         // of a Const, or the coefficient of a Mul
	name   *syntax.Node   // of an Index that is a named constant or an index with a name, or the table of a Datum
	table  *expr.Table    // of a Datum
	fn     *expr.Func     // of a Call
	helper *syntax.Symbol // of a Call whose args are the helper's value and then its arguments
	index  *term          // that a Sum or Prod binds

	id     int
	free   []*term // the Index terms in it
	varies bool    // it depends on x
	height int     // how deeply series nest in it
	size   int     // roughly, the symbols that print it
}

type termKey struct {
	op           expr.Op
	args, number string
	table        *expr.Table
	fn           *expr.Func
	index        *term
}

// algebra makes terms.
type algebra struct {
	terms        map[termKey]*term
	made, steps  int
	zero, one    *term
	n            *term           // the number of variables
	j, k         *term           // indices that lie in 1..n
	placeholders []*term         // the index of a series is the one for its height, so that equal series are one term
	sizes        map[*term]int   // the value of n and of each size of a table
	expansions   map[*term]*term // nil for one that is too long
	symmetric    map[*expr.Table]bool
	// keepShape leaves the brackets that the chain rule gives, as a textbook's gradient does, unless much is gained.
	keepShape bool
}

func newAlgebra() *algebra {
	a := &algebra{terms: map[termKey]*term{}, sizes: map[*term]int{}, expansions: map[*term]*term{}, symmetric: map[*expr.Table]bool{}}
	a.zero, a.one = a.integer(0), a.integer(1)
	return a
}

func (a *algebra) spend(steps int) {
	if a.steps += steps; a.steps > maxSteps {
		giveUp()
	}
}

func idsOf(terms []*term, sorted bool) string {
	if sorted {
		terms = slices.SortedFunc(slices.Values(terms), func(p, q *term) int { return p.id - q.id })
	}
	var key []byte
	for _, t := range terms {
		key = binary.AppendUvarint(key, uint64(t.id))
	}
	return string(key)
}

func (a *algebra) intern(t term) *term {
	a.spend(1 + len(t.args))
	key := termKey{op: t.op, args: idsOf(t.args, t.op == expr.Add || t.op == expr.Mul), table: t.table, fn: t.fn, index: t.index}
	if t.number.Rat != nil {
		key.number = t.number.RatString()
	}
	if old := a.terms[key]; old != nil {
		return old
	}
	a.made++
	t.id, t.varies = a.made, t.op == expr.X
	for _, arg := range t.args {
		t.varies, t.height = t.varies || arg.varies, max(t.height, arg.height)
		t.size = min(t.size+arg.size, maxSteps)
		for _, v := range arg.free {
			if v != t.index && !slices.Contains(t.free, v) {
				t.free = append(t.free, v)
			}
		}
	}
	switch {
	case t.op == expr.X || t.op == expr.Datum || t.helper != nil:
		t.size = 1
	case t.index != nil:
		t.height = slices.Index(a.placeholders, t.index) + 1
	case t.op == expr.Const || t.op == expr.Call || t.op == expr.Mul && !t.number.is(1) && !t.number.is(-1):
		t.size++
	}
	a.terms[key] = new(t)
	return a.terms[key]
}

func (a *algebra) constant(v number) *term { return a.intern(term{op: expr.Const, number: v}) }

func (a *algebra) integer(k int) *term { return a.constant(integer(k)) }

// symbol returns a new Index. It has no name if a series is going to bind it.
func (a *algebra) symbol(name *syntax.Node) *term {
	a.made++
	t := &term{op: expr.Index, name: name, id: a.made, size: 1}
	t.free = []*term{t}
	return t
}

func (t *term) has(index *term) bool { return slices.Contains(t.free, index) }

func (t *term) isConstant() bool { return t.op == expr.Const }

// whole returns the value of a constant that is a modest whole number.
func (t *term) whole() (int, bool) {
	if !t.isConstant() {
		return 0, false
	}
	return t.number.small()
}

func (t *term) isCondition() bool { return t.op >= expr.Eq && t.op <= expr.Or }

func (t *term) isE() bool {
	return t.op == expr.Index && t.name != nil && t.name.Is(syntax.Constant) && t.name.Symbol.Name == "e"
}

func (t *term) calls(name string) bool {
	return t.op == expr.Call && t.helper == nil && t.fn.Name == name
}

func (t *term) summands() []*term {
	if t.op == expr.Add {
		return t.args
	}
	return []*term{t}
}

// factors returns the coefficient of t and its other factors.
func (t *term) factors() (number, []*term) {
	switch t.op {
	case expr.Const:
		return t.number, nil
	case expr.Mul:
		return t.number, t.args
	}
	return integer(1), []*term{t}
}

// rebuild returns t with other arguments, simplified anew.
func (a *algebra) rebuild(t *term, args []*term) *term {
	switch {
	case slices.Equal(args, t.args):
		return t
	case t.helper != nil:
		return a.intern(term{op: expr.Call, fn: t.fn, helper: t.helper, args: args})
	}
	switch t.op {
	case expr.Mul:
		return a.scale(t.number, args...)
	case expr.Datum:
		return a.datum(t.table, t.name, args[0], args[1])
	case expr.Call:
		return a.call(t.fn, args[0])
	case expr.Sum, expr.Prod:
		return a.series(t.op, t.index, args[0], args[1], args[2], args[3])
	}
	return a.apply(t.op, args...)
}

// rewrite returns what rule makes of t. The rule may call below, for t with its arguments rewritten.
func (a *algebra) rewrite(t *term, rule func(t *term, below func() *term) *term) *term {
	done := map[*term]*term{}
	var visit func(t *term) *term
	visit = func(t *term) *term {
		if done[t] == nil {
			a.spend(1)
			done[t] = rule(t, func() *term { return a.rebuild(t, lists.Map(t.args, visit)) })
		}
		return done[t]
	}
	return visit(t)
}

func (a *algebra) substitute(t, index, value *term) *term {
	return a.rewrite(t, func(t *term, below func() *term) *term {
		switch {
		case t == index:
			return value
		case !t.has(index):
			return t
		}
		return below()
	})
}

// unwrapped replaces the helpers in t by their values.
func (a *algebra) unwrapped(t *term) *term {
	return a.rewrite(t, func(_ *term, below func() *term) *term {
		t := below()
		if t.helper != nil {
			return t.args[0]
		}
		return t
	})
}

// partition divides terms into those that hold the index and those that do not.
func partition(terms []*term, index *term) (with, without []*term) {
	return lists.Partition(terms, func(t *term) bool { return t.has(index) })
}
