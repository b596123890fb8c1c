package formula

import (
	"strings"

	"optreport/experiments/internal/formula/lower"
	"optreport/experiments/internal/formula/syntax"
)

// longestPattern is how many coordinates PatternTeX lists.
const longestPattern = 12

// PatternTeX lists the first coordinates of a point that repeats, far enough to show its cycle twice:
// (-1.2, 1, -1.2, 1, \dots). It returns "" for any other point.
func PatternTeX(t Text, env Env) (text string) {
	env.N = max(env.N, 1)
	_ = withConstant(t, env, []string{"i"}, func(c constant) {
		lead, period, ok := c.cycle(c.root)
		if !ok || period < 2 || lead+2*period > longestPattern {
			return
		}
		index := c.Index(c.indices[0])
		var e lower.Evaluator
		var coordinates []string
		for i := 1; i <= lead+2*period; i++ {
			e.Set(index, float64(i))
			coordinates = append(coordinates, constantTeX(c.branch(c.root, i, &e), env))
		}
		text = "(" + strings.Join(coordinates, ", ") + `, \dots)`
	})
	return text
}

// cycle reports whether n repeats with that period after its first lead coordinates, by choices among constants.
func (c constant) cycle(n *syntax.Node) (lead, period int, ok bool) {
	branches, period := n.Args, len(n.Args)
	switch n.Func {
	case "repeat":
	case "if":
		test := n.Args[0]
		if test.Kind < syntax.Eq || test.Kind > syntax.Ge || !test.Args[0].Is(syntax.Index) || test.Args[1].Kind != syntax.Number {
			return 0, 0, false
		}
		branches, lead, period = n.Args[1:], int(min(test.Args[1].Value, longestPattern)), 1
	default:
		ok = true
		n.Walk(func(part *syntax.Node) bool {
			ok = ok && part.Symbol != c.indices[0] && !part.Is(syntax.Data) && part.Kind != syntax.Range
			return ok
		})
		return 0, 1, ok
	}
	for _, branch := range branches {
		later, other, ok := c.cycle(branch)
		if !ok || max(period, other)%min(period, other) != 0 {
			return 0, 0, false
		}
		lead, period = max(lead, later), max(period, other)
	}
	return lead, period, true
}

// branch returns the constant that n chooses for coordinate i, at which e is set.
func (c constant) branch(n *syntax.Node, i int, e *lower.Evaluator) *syntax.Node {
	switch {
	case n.Func == "repeat":
		return c.branch(n.Args[(i-1)%len(n.Args)], i, e)
	case n.Func != "if":
		return n
	case e.Value(c.Scalar(n.Args[0], "a condition")) != 0:
		return c.branch(n.Args[1], i, e)
	}
	return c.branch(n.Args[2], i, e)
}
