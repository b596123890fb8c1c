package forprint

import (
	"slices"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
)

// mostTermVariables is how many coordinates a term may hold for its derivatives to be listed.
const mostTermVariables = 8

// sumsOf appends the sums of which t is made, each with the constant before it. It gives up if t is anything else.
func (w *writer) sumsOf(t, weight *term, sums [][2]*term) [][2]*term {
	w.spend(1)
	switch {
	case !t.varies:
	case t.op == expr.Sum:
		sums = append(sums, [2]*term{t, weight})
	case t.helper != nil:
		return w.sumsOf(t.args[0], weight, sums)
	case t.op == expr.Add:
		for _, s := range t.args {
			sums = w.sumsOf(s, weight, sums)
		}
	case t.op == expr.Mul:
		at := slices.IndexFunc(t.args, func(f *term) bool { return f.varies })
		if weight = w.multiply(weight, w.product(t.number, slices.Concat(t.args[:at], t.args[at+1:]))); !weight.varies {
			return w.sumsOf(t.args[at], weight, sums)
		}
		fallthrough
	default:
		giveUp()
	}
	return sums
}

// coordinatesIn returns the indices of x in a term, in rising order where they have one.
func (w *writer) coordinatesIn(body *term) (indices []*term) {
	w.rewrite(body, func(t *term, below func() *term) *term {
		switch {
		case !t.varies:
		case t.op == expr.X:
			indices = append(indices, t.args[0])
		case t.op == expr.Sum || t.op == expr.Prod || len(indices) > mostTermVariables:
			giveUp()
		default:
			below()
		}
		return t
	})
	slices.SortStableFunc(indices, func(p, q *term) int {
		gap := w.normal(w.subtract(p, q))
		if !gap.isConstant() {
			w.used.Coinciding = true
			return 0
		}
		return gap.number.Sign()
	})
	return indices
}

// termForm lists the derivatives of the general term of each sum in f.
func (w *writer) termForm(f *term, order int) (terms []Term) {
	names := slices.DeleteFunc([]string{"phi", "psi", "chi", "omega", "theta"}, w.problem.Program.Declares)
	for _, sum := range w.sumsOf(f, w.one, nil) {
		index, body := w.open(sum[0])
		body = w.multiply(sum[1], body)
		if len(terms) == len(names) {
			giveUp()
		}
		t := Term{Name: &syntax.Symbol{Role: syntax.Helper, Name: names[len(terms)]}, Range: w.span(sum[0])}
		var release func()
		t.Index, release = w.bind(index)
		t.Body = w.write(body)
		indices := w.coordinatesIn(body)
		for k, row := range indices {
			first := w.derivative([]part{{value: body}}, row, true)
			if order == 1 {
				t.Entries = append(t.Entries, Entry{Row: w.write(row), Value: w.write(w.total(first))})
				continue
			}
			for _, column := range indices[k:] {
				if second := w.total(w.derivative(first, column, true)); second != w.zero {
					t.Entries = append(t.Entries, Entry{Row: w.write(row), Column: w.write(column), Value: w.write(second)})
				}
			}
		}
		release()
		terms = append(terms, t)
	}
	return terms
}
