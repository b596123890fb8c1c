package formula

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"optreport/experiments/internal/formula/syntax"
	"optreport/plotting/typeset"
)

func (d Display) equations() []string {
	return slices.Concat([]string{d.Function}, d.Helpers, d.Gradient.Equations, d.Hessian.Equations)
}

func TestFormulaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"((x1))*(2) + (x2 + (x3)) - (x1 - 1)":            `x_{1} \cdot 2 + x_{2} + x_{3} - (x_{1} - 1)`,
		"2/3*x1 + -x2/a - -x3":                           `\frac{2}{3} x_{1} - \frac{x_{2}}{a} + x_{3}`,
		"1e-5*λ + 2.5e6*c_1*x1^(7/3) + 0.001":            `10^{-5} \lambda + 2.5 \times 10^{6} c_{1} x_{1}^{7/3} + 0.001`,
		"(-x1)^2 - x1^2 + (x1^2)^3 + 2*(1/2)":            `(-x_{1})^{2} - x_{1}^{2} + (x_{1}^{2})^{3} + 2 \cdot \frac{1}{2}`,
		"sin(x1)^2 + exp(-x2) + sqrt(abs(x3))":           `\sin^{2}(x_{1}) + e^{-x_{2}} + \sqrt{\left|x_{3}\right|}`,
		"e*exp(x1) where e: 2":                           `e \exp(x_{1})`,
		"sum(i = 2..n step 2, x[i-1]^2)*x1":              `\left(\sum_{i=2, 4, \dots}^{n} x_{i - 1}^{2}\right) x_{1}`,
		"x'*Q*x/2 - dot(b, x) + norm(x, 1)":              `\frac{1}{2} x^{\top} Q x - b^{\top} x + \|x\|_{1}`,
		"sum((1:n)'.*x.^2) + x(end)":                     `\sum_{i=1}^{n} i x_{i}^{2} + x_{n}`,
		"sum(x(2:end).*x(1:end-1))":                      `\sum_{i=1}^{n - 1} x_{i + 1} x_{i}`,
		"sum(exp(A*x)) + norm(b.*x) + A[1, 2]":           `\sum_{i=1}^{\operatorname{rows}(A)} e^{(A x)_{i}} + \|b \odot x\| + A_{12}`,
		"rate_max*g(x1) where rate_max: 1 where g(t): t": `\mathit{rate}_{\mathrm{max}} \, g(x_{1})`,
		"if(0 < x1 <= 1, x1, if(mod(n, 2) == 1, 1, 0))": `\begin{cases} x_{1} & \text{if } 0 < x_{1} \le 1 \\ ` +
			`1 & \text{if } n \text{ is odd} \\ 0 & \text{otherwise} \end{cases}`,
	} {
		if got := mustParse(t, text).TeX(testEnv(3)).Function; got != "f(x) = "+want {
			t.Errorf("%s prints as\n%s, want\nf(x) = %s", text, got, want)
		}
	}
	if got := PointTeX(Text{Text: "1e-4*i/(n + 1)"}, Env{}); got != `\frac{10^{-4} i}{n + 1}` {
		t.Errorf("a point prints as %s", got)
	}
	for name, want := range map[string]string{"κ": `\kappa`, "c_1": "c_{1}", "Beta": `\mathit{Beta}`, "a_b_c": `a_{\mathrm{b\_c}}`} {
		if got := Symbol(name); got != want {
			t.Errorf("%s prints as %s", name, got)
		}
	}
}

func TestPatternTeX(t *testing.T) {
	for text, want := range map[string]string{
		"repeat(-1.2, pi)":                          `(-1.2, \pi, -1.2, \pi, \dots)`,
		"if(i <= 4, repeat(-3, -1), repeat(-2, 0))": `(-3, -1, -3, -1, -2, 0, -2, 0, \dots)`,
		"repeat(i, 1)":                              "", "if(i < n, repeat(1, 2), 0)": "", "if(i < 50, repeat(1, 2), 0)": "", "2": "",
	} {
		if got := PatternTeX(Text{Text: text}, Env{}); got != want {
			t.Errorf("%s prints as %q", text, got)
		}
	}
}

func TestDerivativeTeX(t *testing.T) {
	for _, c := range []struct {
		text string
		n    int
		want []string
	}{
		{"100(x2 - x1^2)^2 + (1 - x1)^2", 2, []string{
			`\nabla f(x) = \begin{pmatrix} -400 x_{1} (x_{2} - x_{1}^{2}) - 2 (1 - x_{1}) \\ 200 (x_{2} - x_{1}^{2}) \end{pmatrix}`,
			`\nabla^{2} f(x) = \begin{pmatrix} 1200 x_{1}^{2} - 400 x_{2} + 2 & -400 x_{1} \\ -400 x_{1} & 200 \end{pmatrix}`}},
		{"x^4/4 + 2/3*x^3", 1, []string{"f'(x) = x^{3} + 2 x^{2}", "f''(x) = 3 x^{2} + 4 x"}},
		{"x1^2*eye(n)", 1, []string{"f'(x) = 2 x_{1}", "f''(x) = 2"}},
		{"x'*Q*x/2 - b'*x", 3, []string{`\nabla f(x) = Q x - b`, `\nabla^{2} f(x) = Q`}},
		{"norm(A*x - y)^2/2 + lambda/2*x'*x", 3, []string{`\nabla f(x) = A^{\top} (A x - y) + \lambda x`, `\nabla^{2} f(x) = A^{\top} A + \lambda I`}},
		{"sum(i = 1..n, i*x[i]^2)", 9, []string{
			`\frac{\partial f}{\partial x_{j}} = 2 j x_{j}, \qquad {1 \le j \le n}`,
			`\frac{\partial^{2} f}{\partial x_{j}^{2}} = 2 j, \qquad {1 \le j \le n}`}},
		{"u^2*v where variables: u v", 2, []string{
			`\nabla f(u, v) = \begin{pmatrix} 2 u v \\ u^{2} \end{pmatrix}`, `\nabla^{2} f(u, v) = \begin{pmatrix} 2 v & 2 u \\ 2 u & 0 \end{pmatrix}`}},
	} {
		if got := mustParse(t, c.text).TeX(testEnv(c.n)).equations()[1:]; !slices.Equal(got, c.want) {
			t.Errorf("%s:\n%s", c.text, strings.Join(got, "\n"))
		}
	}
	d := mustParse(t, "sum(i = 2..n, r(i)^2) where r(i): x[i] - x[i-1]").TeX(testEnv(2))
	if !slices.Equal(d.Helpers, []string{"r_{i} = x_{i} - x_{i - 1}"}) || !slices.Equal(d.Variables, []string{"x_{1}", "x_{2}"}) ||
		d.Gradient.Note != `This holds for $n \ge 2$.` || !strings.Contains(d.Hessian.Note, "is zero") {
		t.Errorf("%+v", d)
	}
}

var fraction = regexp.MustCompile(`\\frac\{`)

// fromTeX undoes only the commands, so that the parser reads the brackets and juxtapositions as they are printed.
func fromTeX(tex string) string {
	for at := fraction.FindStringIndex(tex); at != nil; at = fraction.FindStringIndex(tex) {
		closing := func(from int) int {
			for depth := 0; ; from++ {
				if depth += strings.Count(tex[from:from+1], "{") - strings.Count(tex[from:from+1], "}"); depth == 0 {
					return from + 1
				}
			}
		}
		middle := closing(at[1] - 1)
		end := closing(middle)
		tex = tex[:at[0]] + "(" + tex[at[1]-1:middle] + "/" + tex[middle:end] + ")" + tex[end:]
	}
	return strings.NewReplacer(`\left|`, " abs(", `\right|`, ")", `\left`, "", `\right`, "", `\bigl`, "", `\bigr`, "", `\cdot`, "*", `\times`, "*",
		`\operatorname{sign}`, "sign", `\sigma`, "sigmoid", `\`, "").Replace(tex)
}

func TestPrintedTeXMeansTheFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	derivatives := 0
	for range 300 {
		text := grow(random, 3, []string{"x1", "x1", "a", "3", "pi", "1e-5", "(2/3)"}) + " + x1"
		root, d := mustBind(t, text, 1), mustParse(t, text).TeX(testEnv(1))
		x := randomPoint(random, 1)
		for order, equation := range d.equations() {
			want := []float64{valueAt(t, root, x...)}
			if order > 0 {
				want = differences(t, root, x, order)
			}
			if _, printed, _ := strings.Cut(equation, " = "); want != nil && !strings.Contains(printed, "cases") {
				if got := valueAt(t, mustBind(t, fromTeX(printed), 1), x...); !near(got, want[0], 1e-4) {
					t.Fatalf("%s\nprints %s\nwhich is %v, not %v", text, equation, got, want[0])
				}
				derivatives += min(order, 1)
			}
		}
	}
	if derivatives < 400 {
		t.Errorf("only %d derivatives were read back", derivatives)
	}
}

var corpus = []string{
	"f(x) = 100(x₂ − x₁²)² + (1 − x1)^2;",
	"sum(i = 2..n-1 step 2, r(i)^2) where r(i): if(mod(i, 2) == 1 or not i > 2, x[i+1], repeat(1, x_i, 3))",
	"norm(A*x - y)^2 + λ‖x‖₁ + x'*(Q + eye(n))*diag(b)*x + ones(1, n)*(x./b)",
	"sum(i = 1..rows(A), log(1 + exp(-y[i]*dot(A[i, :], x))))",
	"sum(100*(x(2:end) - x(1:end-1).^2).^2) + norm((n:-1:1)' .* x(1:n))",
	"prod(i = n..1 step -1, cos(x[i]/√i)) + max(x1, |x2|, 0)*(x1 > 0) + ceil(asin(x1))",
	"sin(sum(i = 1..n, j = i..min(i + 1, n), x[mod(2j, n) + 1]^i))",
	"größe*sigmoid(u) + softplus(v_max)/Ω where variables: u v_max Ω where größe: 2",
}

func TestTheTypesetterKnowsEveryCommand(t *testing.T) {
	style := typeset.Style{Family: typeset.LatinModern(), Size: 10}
	texts := slices.Clone(corpus)
	for _, b := range syntax.Builtins() {
		if strings.HasSuffix(b.Usage, "(t)") {
			texts = append(texts, b.Name+"(x1/2)")
		}
	}
	for _, text := range texts {
		d := mustParse(t, text).TeX(testEnv(3))
		for _, equation := range d.equations() {
			if _, err := typeset.DisplayMath(equation, style, 400); err != nil {
				t.Errorf("%s: %v", equation, err)
			}
		}
		if _, err := typeset.Label(d.Gradient.Note+d.Hessian.Note, style); err != nil || d.Gradient.TooLong {
			t.Errorf("%s: %v, %+v", text, err, d.Gradient)
		}
	}
}

func TestWhatIsTooLongSaysSo(t *testing.T) {
	doubling, nested, limits := "h0 where h60: x1", "x1", "n"
	for k := range 60 {
		doubling += fmt.Sprintf(" where h%d: h%d*sin(h%[2]d + x1)", k, k+1)
	}
	for range 40 {
		nested, limits = "sin(x1*"+nested+" + x1)", "sum(i = "+limits+"..n step n, i)"
	}
	for _, text := range []string{doubling, nested, "x1000000^2"} {
		if d := mustParse(t, text).TeX(testEnv(1000000)); !d.Gradient.TooLong || d.Gradient.Equations != nil {
			t.Errorf("the gradient of %.40s is printed", text)
		}
	}
	for _, text := range []string{"x1" + strings.Repeat("'", 50_000), strings.Repeat("x1/", 20_000) + "2"} {
		if d := mustParse(t, text).TeX(testEnv(1)); !strings.Contains(d.Function, "too long to print") {
			t.Errorf("%.40s is printed", text)
		}
	}
	if d := mustParse(t, limits).TeX(testEnv(1)); len(d.Function) > 10*len(limits) {
		t.Errorf("sums within limits print as %d bytes", len(d.Function))
	}
}
