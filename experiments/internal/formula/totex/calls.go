package totex

import (
	"fmt"
	"slices"
	"strings"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/syntax"
)

// widestExponent is the width past which e^t is written exp(t).
const widestExponent = 14

// applied writes name(args). A power of it needs no more brackets only if the name is a letter.
func applied(name piece, args ...piece) piece {
	whole := join(atomLevel, "", 0, name, parenthesize(join(orLevel, ", ", 1, args...)))
	if name.width > 2 {
		whole.level = powerLevel
	}
	return whole
}

func (p Printer) call(n *syntax.Node) piece {
	switch args := n.Args; n.Func {
	case "if":
		return p.cases(n)
	case "repeat":
		return p.value(asChoice(n))
	case "mod":
		return join(modLevel, ` \bmod `, 5, p.value(args[0]).atLeast(productLevel).closed(), p.value(args[1]).atLeast(fractionLevel))
	case "min", "max":
		for len(args) > 1 && args[0].Func == n.Func && len(args[0].Args) > 1 {
			args = slices.Concat(args[0].Args, args[1:])
		}
		return applied(atom(`\`+n.Func, 3), p.values(args)...)
	case "norm":
		norm := enclose(`\|`, p.value(args[0]), `\|`)
		if len(args) > 1 {
			return subscript(norm, p.small().value(args[1]))
		}
		return norm
	case "dot":
		if args[0].Kind == syntax.Name {
			return p.value(syntax.Of(syntax.Mul, syntax.Of(syntax.Transpose, args[0]), args[1]))
		}
		return enclose(`\langle`, join(orLevel, ", ", 1, p.values(args)...), `\rangle`)
	case "eye":
		return atom("I", 1)
	case "ones":
		if args[0].IsNumber(1) && !args[1].IsNumber(1) {
			return superscript(atom(`\mathbf{1}`, 1), atom(`\top`, 1))
		}
		if args[1].IsNumber(1) {
			return atom(`\mathbf{1}`, 1)
		}
		return subscript(atom(`\mathbf{1}`, 1), join(atomLevel, ` \times `, 1, p.small().values(args)...))
	}
	if f := expr.Function(n.Func); f != nil {
		return p.function(f, n.Args[0])
	}
	return applied(atom(`\operatorname{`+n.Func+"}", len(n.Func)), p.values(n.Args)...)
}

// function fills in the template of f.
func (p Printer) function(f *expr.Func, arg *syntax.Node) piece {
	if f.Name == "exp" && !p.HiddenE && !p.script && arg.Within(2*widestExponent) {
		if script := p.small().value(arg); script.width <= widestExponent && !script.tall {
			return superscript(atom("e", 1), script)
		}
	}
	whole, template := p.value(arg), f.TeX
	whole = piece{text: whole.text, width: whole.width + 1, level: atomLevel, tall: whole.tall, bracketed: whole.bracketed}
	switch {
	case strings.Contains(template, "(%s)"):
		template, whole = strings.Replace(template, "(%s)", "%s", 1), parenthesize(whole)
		whole.width += min(len(f.Name), 4)
		whole.level = powerLevel
	case !strings.HasPrefix(template, `\left`):
		whole.level = powerLevel
	}
	whole.text = fmt.Sprintf(template, whole.text)
	return whole
}

// asChoice spells out repeat(a, b, ...).
func asChoice(n *syntax.Node) *syntax.Node {
	period := len(n.Args)
	place := syntax.CallOf("mod", syntax.NameOf(n.Symbol), syntax.NumberOf(float64(period)))
	choice := n.Args[period-1]
	for k := period - 1; k > 0; k-- {
		choice = syntax.CallOf("if", syntax.Of(syntax.Eq, place, syntax.NumberOf(float64(k))), n.Args[k-1], choice)
	}
	return choice
}

// cases sets a choice, and those in its last branch, as one list.
func (p Printer) cases(n *syntax.Node) piece {
	var rows []string
	width := 0
	for n.Func == "if" || n.Func == "repeat" {
		if n.Func == "repeat" {
			n = asChoice(n)
			continue
		}
		value, when := p.value(n.Args[1]), p.condition(n.Args[0])
		rows = append(rows, value.text+` & \text{if } `+when.text)
		width, n = max(width, value.width+when.width), n.Args[2]
	}
	last := p.value(n)
	rows = append(rows, last.text+` & \text{otherwise}`)
	text := `\begin{cases} ` + strings.Join(rows, ` \\ `) + ` \end{cases}`
	return piece{text: text, level: sumLevel, width: max(width, last.width+6) + 6, tall: true}
}

var relations = [...]string{
	syntax.Eq: " = ", syntax.Ne: ` \ne `, syntax.Lt: " < ", syntax.Le: ` \le `, syntax.Gt: " > ", syntax.Ge: ` \ge `,
}

func (p Printer) condition(n *syntax.Node) piece {
	switch n.Kind {
	case syntax.Or:
		return join(orLevel, ` \text{ or } `, 4, p.condition(n.Args[0]), p.condition(n.Args[1]))
	case syntax.And:
		left, right := n.Args[0], n.Args[1]
		if ascends(left) && ascends(right) && same(left.Args[1], right.Args[0]) {
			return join(andLevel, relations[right.Kind], 3, p.condition(left), p.value(right.Args[1]))
		}
		return join(andLevel, ` \text{ and } `, 5, p.condition(left).atLeast(andLevel), p.condition(right).atLeast(andLevel))
	case syntax.Not:
		return join(relationLevel, "", 0, atom(`\text{not }`, 4), parenthesize(p.condition(n.Args[0])))
	}
	if !n.IsCondition() {
		return p.condition(syntax.Of(syntax.Ne, n, syntax.NumberOf(0)))
	}
	left, right := n.Args[0], n.Args[1]
	if left.Func == "mod" && left.Args[1].IsNumber(2) && n.Kind <= syntax.Ne && (right.IsNumber(0) || right.IsNumber(1)) {
		parity := `\text{ is even}`
		if right.IsNumber(1) == (n.Kind == syntax.Eq) {
			parity = `\text{ is odd}`
		}
		return join(relationLevel, " ", 0, p.value(left.Args[0]), atom(parity, 7))
	}
	return join(relationLevel, relations[n.Kind], 3, p.value(left), p.value(right))
}

func ascends(n *syntax.Node) bool { return n.Kind == syntax.Lt || n.Kind == syntax.Le }

func same(a, b *syntax.Node) bool {
	return a.Kind == b.Kind && a.Value == b.Value && a.Symbol == b.Symbol && a.Func == b.Func && slices.EqualFunc(a.Args, b.Args, same)
}
