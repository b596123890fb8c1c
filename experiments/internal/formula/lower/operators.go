package lower

import (
	"math"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
	"optreport/internal/lists"
)

// each applies op element by element. Numbers among args stand for every element.
func (b *Binder) each(op func(args []*expr.Node) *expr.Node, args ...*value) *value {
	var shape *value
	for _, arg := range args {
		switch {
		case arg.element == nil:
		case shape == nil || shape.node != nil:
			shape = &value{rows: arg.rows, cols: arg.cols, node: arg.node}
		case arg.node == nil:
			rows, sameRows := b.common(shape.rows, arg.rows)
			cols, sameCols := b.common(shape.cols, arg.cols)
			if !sameRows || !sameCols {
				hint := ""
				if shape.rows.size == arg.cols.size && shape.cols.size == arg.rows.size {
					hint = "transpose one of them with '"
				}
				expr.Fail(b.at, hint, "the shapes do not match: %s and %s", b.describe(shape), b.describe(arg))
			}
			shape.rows, shape.cols = rows, cols
		}
	}
	element := func(i, j *expr.Node) *expr.Node {
		nodes := lists.Map(args, func(arg *value) *expr.Node { return b.get(arg, i, j) })
		return op(nodes)
	}
	if shape == nil {
		return scalar(element(nil, nil))
	}
	return b.array(shape.rows, shape.cols, element)
}

func (b *Binder) elementwise(op expr.Op, args ...*value) *value {
	return b.each(func(nodes []*expr.Node) *expr.Node { return b.apply(op, nodes...) }, args...)
}

var scalarOps = [...]expr.Op{
	syntax.Add: expr.Add, syntax.Sub: expr.Sub, syntax.Neg: expr.Neg, syntax.ElementMul: expr.Mul, syntax.ElementDiv: expr.Div,
	syntax.Eq: expr.Eq, syntax.Ne: expr.Ne, syntax.Lt: expr.Lt, syntax.Le: expr.Le, syntax.And: expr.And, syntax.Or: expr.Or,
}

func (b *Binder) operator(kind syntax.Kind, args []*value) *value {
	switch kind {
	case syntax.Add, syntax.Sub, syntax.Neg:
		return b.linear(scalarOps[kind], args...)
	case syntax.Mul:
		return b.multiply(args[0], args[1])
	case syntax.Div:
		if args[1].node != nil {
			return b.linear(expr.Div, args...)
		}
		if args[0].node == nil || b.isMatrix(args[1]) {
			expr.Fail(b.at, "write ./ to divide element by element", "cannot divide by %s", b.describe(args[1]))
		}
		return b.elementwise(expr.Div, args...)
	case syntax.Pow:
		for _, arg := range args {
			if b.isMatrix(arg) {
				expr.Fail(b.at, "write A*A for the product, or .^ for the power of each element", "^ is not defined for %s", b.describe(arg))
			}
		}
		return b.power(args[0], args[1])
	case syntax.ElementPow:
		return b.power(args[0], args[1])
	case syntax.Transpose:
		return b.transpose(args[0])
	case syntax.Gt:
		return b.elementwise(expr.Lt, args[1], args[0])
	case syntax.Ge:
		return b.elementwise(expr.Le, args[1], args[0])
	case syntax.Not:
		return b.elementwise(expr.Eq, args[0], scalar(b.number(0)))
	}
	return b.elementwise(scalarOps[kind], args...)
}

// power takes an even power of a norm without the root, whose derivative is infinite at 0.
func (b *Binder) power(base, exponent *value) *value {
	if e := exponent.node; base.square != nil && e != nil && e.Op == expr.Const && e.Value > 0 && math.Mod(e.Value, 2) == 0 {
		if e.Value == 2 {
			return scalar(base.square)
		}
		return scalar(b.apply(expr.Pow, base.square, b.number(e.Value/2)))
	}
	return b.elementwise(expr.Pow, base, exponent)
}
