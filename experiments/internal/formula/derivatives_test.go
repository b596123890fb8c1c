package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optreport/experiments/internal/formula/expr"
	"optreport/experiments/internal/formula/forprint"
	"optreport/experiments/internal/formula/lower"
	"optreport/experiments/internal/formula/syntax"
)

// reading evaluates the trees of a printed derivative as a reader would.
type reading struct {
	t       *testing.T
	p       *Parsed
	env     Env
	x       []float64
	indices map[*syntax.Symbol]float64
}

// guarded makes a statement in brackets leave its term out, and gives each index that is set its value.
func (r reading) guarded(n *syntax.Node) *syntax.Node {
	if v, set := r.indices[n.Symbol]; set && n.Kind == syntax.Name {
		return syntax.NumberOf(v)
	}
	changed := *n
	changed.Args = nil
	for _, arg := range n.Args {
		changed.Args = append(changed.Args, r.guarded(arg))
	}
	if n.Kind == syntax.Mul && n.Args[0].IsCondition() {
		return syntax.CallOf("if", changed.Args[0], changed.Args[1], syntax.NumberOf(0))
	}
	return &changed
}

func (r reading) value(n *syntax.Node) float64 {
	var root *expr.Node
	if err := expr.Catch(func() {
		scope := *r.p.program.Scope
		scope.Outside = true
		b := lower.New(&scope, r.env, lower.Numeric)
		root = b.Scalar(r.guarded(n), "a derivative")
	}); err != nil {
		r.t.Fatal(err)
	}
	return valueAt(r.t, root, r.x...)
}

// assemble returns the derivative by rows.
func (r reading) assemble(d forprint.Derivative, order int) []float64 {
	n := r.env.N
	columns := []int{1: 1, 2: n}[order]
	all := make([]float64, n*columns)
	place := func(e forprint.Entry) (row, column int, inside bool) {
		if row, column = int(r.value(e.Row)), 1; order == 2 {
			column = int(r.value(e.Column))
		}
		return row - 1, column - 1, min(row, column) >= 1 && max(row, column) <= n
	}
	for _, t := range d.Terms {
		first, last, step := r.value(t.Range.Args[0]), r.value(t.Range.Args[1]), 1.0
		if len(t.Range.Args) > 2 {
			step = r.value(t.Range.Args[2])
		}
		for i := first; (last-i)*step >= 0; i += step {
			r.indices[t.Index] = i
			for _, e := range t.Entries {
				if row, column, inside := place(e); inside {
					all[row*columns+column] += r.value(e.Value)
					if order == 2 && new(sheet).print(e.Row) != new(sheet).print(e.Column) {
						all[column*columns+row] += r.value(e.Value)
					}
				}
			}
		}
	}
	for at := range all {
		j, k := float64(at/columns+1), float64(at%columns+1)
		r.indices[d.J], r.indices[d.K] = j, k
		for _, e := range d.Entries {
			if d.Form == forprint.Matrix {
				if all[at] = 0; !e.Value.IsNumber(0) {
					all[at] = r.value(syntax.Of(syntax.Element, e.Value, syntax.NumberOf(j), syntax.NumberOf(k)))
				}
			} else if row, column, inside := place(e); inside && row == at/columns && column == at%columns && (e.When == nil || r.value(e.When) != 0) {
				if all[at] = r.value(e.Value); order == 2 && d.Form != forprint.General {
					all[column*columns+row] = all[at]
				}
			}
		}
	}
	return all
}

// differences returns the gradient or Hessian by rows, or nil near a kink or where f is wild.
func differences(t *testing.T, root *expr.Node, x []float64, order int) []float64 {
	var slope func(h float64, by ...int) float64
	slope = func(h float64, by ...int) float64 {
		if len(by) == 0 {
			return valueAt(t, root, x...)
		}
		old := x[by[0]]
		x[by[0]] = old + h
		ahead := slope(h, by[1:]...)
		x[by[0]] = old - h
		behind := slope(h, by[1:]...)
		x[by[0]] = old
		return (ahead - behind) / (2 * h)
	}
	var all []float64
	for at := range []int{1: len(x), 2: len(x) * len(x)}[order] {
		by := []int{at % len(x), at / len(x)}[:order]
		coarse, fine := slope(2e-3, by...), slope(1e-3, by...)
		if !near(coarse, fine, 1e-3) || math.Abs(slope(0)) > 1e4 {
			return nil
		}
		all = append(all, (4*fine-coarse)/3)
	}
	return all
}

func randomPoint(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for k := range x {
		x[k] = 2*random.Float64() - 1
	}
	return x
}

// checkDerivatives prints text for the last of the sizes, and checks it at each for which it claims to hold.
func checkDerivatives(t *testing.T, random *rand.Rand, text string, checked map[forprint.Form]int, sizes ...int) (forms [2]forprint.Form) {
	p := mustParse(t, text+" where outside: 0")
	printed := sizes[len(sizes)-1]
	s := p.sheet(testEnv(printed))
	for order := 1; order <= 2; order++ {
		d := s.Derivative(order)
		forms[order-1] = d.Form
		for _, n := range sizes {
			if d.Form == forprint.TooLong || n < d.LeastN || (d.Pinned || d.Form == forprint.Explicit) && n != printed {
				continue
			}
			r := reading{t, p, testEnv(n), randomPoint(random, n), map[*syntax.Symbol]float64{}}
			want := differences(t, mustBind(t, text+" where outside: 0", n), r.x, order)
			if want == nil {
				continue
			}
			checked[d.Form]++
			if got := r.assemble(d, order); !slices.EqualFunc(got, want, func(g, w float64) bool { return near(g, w, 1e-4) }) {
				t.Fatalf("%s, n = %d\n%q\ngives %.6g\nwant  %.6g", text, n, s.derivative(order).Equations, got, want)
			}
		}
	}
	return forms
}

func TestDerivativesOfKnownProblems(t *testing.T) {
	const e, m, c, f, g = forprint.Explicit, forprint.Matrix, forprint.Cases, forprint.Terms, forprint.General
	random := rand.New(rand.NewPCG(3, 4))
	anySize, even := []int{1, 2, 3, 4, 7}, []int{2, 4, 8}
	for _, known := range []struct {
		text  string
		sizes []int
		forms [2]forprint.Form
	}{
		{"5x1 - 3x2 - log(2 - x1^2) - log(3 - x1 - x2)", []int{2}, [2]forprint.Form{e, e}},
		{"x'*S*x/2 - dot(b, x) + lambda*norm(x, 1)", []int{3}, [2]forprint.Form{m, m}},
		{"norm(A*x - y) + (x'*Q*x)^2", []int{3}, [2]forprint.Form{m, m}},
		{"sum(i = 1..rows(A), log(1 + exp(-y[i]*A[i, :]*x))) + lambda/2*norm(x)^2", []int{3}, [2]forprint.Form{m, m}},
		{"log(sum(exp(A*x)))", []int{3}, [2]forprint.Form{m, m}},
		{"sum(i = 2..n, 100*(x[i-1]^2 - x[i])^2 + (x[i-1] - 1)^2)/100", anySize, [2]forprint.Form{c, c}},
		{"sum(i = 1..n, r(i)^2)/2 where r(i): (3 - 2x[i])*x[i] - x[i-1] - 2x[i+1] + 1", anySize, [2]forprint.Form{c, c}},
		{"sum(i = 1..n-1, (x[i]^2 + x[n]^2)^2 - 4x[i] + 3)", anySize, [2]forprint.Form{c, c}},
		{"sum(i = 2..n, (x[i] - x1^2)^2)", anySize, [2]forprint.Form{c, c}},
		{"x1^2 + x[n]^2 + sum(i = 1..n-1, (x[i+1] - x[i])^4)", anySize, [2]forprint.Form{c, c}},
		{"(T - 1/4)^2 where T: sum(i = 1..n, x[i]^2)", anySize, [2]forprint.Form{c, c}},
		{"sum(i = 1..n, q(i)^4) where q(i): sum(j = i..min(i + 2, n), x[j])", anySize, [2]forprint.Form{c, c}},
		{"prod(i = 1..n, cos(x[i]/sqrt(i)))", anySize, [2]forprint.Form{c, c}},
		{"sum(i = 1..7, (x[i+1] - x[i])^4)", []int{8}, [2]forprint.Form{c, c}},
		{"sum(i = 2..n-2 step 2, (x[i-1] + x[i])^2 + (x[i] - 2*x[i+1])^4 + (x[i-1] - x[i+2])^4)", anySize, [2]forprint.Form{f, f}},
		{"sum(k = 1..n, r(k)^2) where r(k): if(mod(k, 2) == 1, x[k]^2 - x[k+1], x[k-1] - 1)", even, [2]forprint.Form{f, f}},
		{"sum(i = 1..n/2, (x[i]*x[i + n/2])^2) + sum(i = 1..n, x[i]*sin(x[mod(2i - 1, n) + 1]))", even, [2]forprint.Form{f, f}},
		{"sin(sum(i = 1..n/2, x[2i]*x[2i-1]))", even, [2]forprint.Form{g, g}},
	} {
		checked := map[forprint.Form]int{}
		if forms := checkDerivatives(t, random, known.text, checked, known.sizes...); forms != known.forms || len(checked) == 0 {
			t.Errorf("%s has the forms %v, of which %v were checked; want %v", known.text, forms, checked, known.forms)
		}
	}
}

// grow fills each ? of a random template with a smaller formula, down to the leaves.
func grow(random *rand.Rand, depth int, leaves []string) string {
	if depth == 0 || random.IntN(8) == 0 {
		return pick(random, leaves...)
	}
	text := pick(random, "(? + ?)", "(? - ?)", "(? - ?)", "(?*?)", "(?*?)", "(?/(2 + (?)^2))", "(?/3)", "(-?)", "(?)^2", "(?)^3", "(2*?)", "(0.25*?)",
		"(1 + (?)^2)^(-3/2)", "(2 + sin(?))^(?)", "sin(?)", "cos(?)^2", "exp(?)", "e^(?)", "log(1 + exp(?))", "sqrt(1 + (?)^2)", "abs(?)", "tanh(?)", "max(?, ?)")
	for strings.Contains(text, "?") {
		text = strings.Replace(text, "?", grow(random, depth-1, leaves), 1)
	}
	return text
}

func pick(random *rand.Rand, from ...string) string { return from[random.IntN(len(from))] }

func randomSum(random *rand.Rand) string {
	leaves := []string{"x[i]", "x[i]", "x[i+1]", "x[i-1]", "i", "a", pick(random, "x[i+2]", "x[n]", "x1", "x[n+1-i]", "x[2i]", "2", "3",
		"if(i < n, x[i], 1)", "if(i > 2 and x[i] > 0, x[i]^2, x[i])", "repeat(1, x[i])", "sum(j = 1..i, x[j])", "sum(j = i+1..n, x[i]*x[j])")}
	return fmt.Sprintf("%s(i = %s, %s)", pick(random, "sum", "sum", "sum", "sum", "sum", "prod"),
		pick(random, "1..n", "1..n", "2..n", "1..n-1", "2..n-1", "3..n", "0..n", "1..n step 2", "n..2 step -1", "1..n/2", "2..3"), grow(random, 2, leaves))
}

func TestDerivativesOfRandomFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	checked := map[forprint.Form]int{}
	for range 70 {
		checkDerivatives(t, random, grow(random, 3, []string{"x1", "x2", "x3", "a", "3", "pi"}), checked, 3)
		checkDerivatives(t, random, grow(random, 2, []string{
			"(x'*S*x)", "(x'*Q*x)", "dot(b, x)", "norm(x)", "norm(A*x - y)", "sum(sin(S*x).*b)", "sum(x.^3)", "(b'*S*Q*x)", "(A[2, :]*x)", "lambda",
		})+" + 0*sum(x)", checked, 3)
		text := pick(random, "?", "?", "? + x[n]^2", "? - 2*?", "sin(?)", "x1*?")
		for strings.Contains(text, "?") {
			text = strings.Replace(text, "?", randomSum(random), 1)
		}
		checkDerivatives(t, random, text, checked, 1+random.IntN(4), 6)
	}
	for form := forprint.Explicit; form <= forprint.General; form++ {
		if checked[form] < 10 {
			t.Errorf("form %d was checked only %d times", form, checked[form])
		}
	}
}
