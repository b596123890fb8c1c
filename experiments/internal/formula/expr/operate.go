package expr

import "math"

// Operate returns the value of an arithmetic operation, a call, a comparison or logic whose arguments are a and b. An
// operation of one argument ignores b.
func (n *Node) Operate(a, b float64) float64 {
	holds := false
	switch n.Op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		return math.Pow(a, b)
	case Neg:
		return -a
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Mod:
		return a - float64(b*math.Floor(a/b))
	case Call:
		return n.Func.Eval(a)
	case Eq:
		holds = a == b
	case Ne:
		holds = a != b
	case Lt:
		holds = a < b
	case Le:
		holds = a <= b
	case And:
		holds = a != 0 && b != 0
	case Or:
		holds = a != 0 || b != 0
	}
	if holds {
		return 1
	}
	return 0
}
