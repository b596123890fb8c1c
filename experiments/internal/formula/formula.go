// Package formula reads the formula language. It turns text into the scalar expressions of package expr, and into
// TeX for the formula and its derivatives. Every error that it returns is an *expr.Error.
package formula

import "optreport/experiments/internal/expr"

// Text is a piece of the user's input. Source comes back in expr.Error.At, with a byte offset into Text.
type Text struct {
	Text   string
	Source int
}

// Let is a helper. Its head is a name, as in "S", or a name with arguments, as in "r(i)".
type Let struct{ Head, Body Text }

// Definition is an objective with the names that it may use.
type Definition struct {
	F                           Text
	Variables, Parameters, Data []Text // names, spelled as the keys of Env are
	Lets                        []Let
	Outside                     bool // x[0], x[n+1] and beyond have a value
}

// Env gives values to the names of a formula.
type Env struct {
	N          int // 0 when it is not known, which makes the name n an error
	Parameters map[string]float64
	Data       map[string]*expr.Table
}

// Parsed is a definition whose syntax and names are right. It is safe for concurrent use.
type Parsed struct{}

// Parse reads a definition, and reports the first fault of each of its texts.
func Parse(d Definition) (*Parsed, []*expr.Error) { return &Parsed{}, nil }

// Dimension returns what the formula itself says of n, ignoring env.N. When fixed, the formula has exactly n
// variables. Otherwise n is the highest coordinate that it names, or 0. Data whose shape depends on n may be left
// out of env.
func (p *Parsed) Dimension(env Env) (n int, fixed bool) { return 0, false }

// Bind resolves n, parameters, data, helpers and matrix notation.
func (p *Parsed) Bind(env Env) (*expr.Node, error) { return nil, nil }

// Uses reports whether f depends on the parameter or data of that name, directly or through a helper.
func (p *Parsed) Uses(name string) bool { return false }

// Canonical returns a text that is equal for definitions that differ only in spacing and spelling.
func (p *Parsed) Canonical() string { return "" }

// Number evaluates a constant such as 1e5, 10^-4, 1/2, pi/4 or n/2. The result is never NaN, and is infinite only
// when the text says inf.
func Number(t Text, env Env) (float64, error) { return 0, nil }

// Point reads a formula in i and n for coordinate i of a point, or a vector of n numbers. It returns the index too.
func Point(t Text, env Env) (*expr.Node, *expr.Var, error) { return nil, nil, nil }

// Matrix tabulates a formula in i and j.
func Matrix(t Text, rows, cols int, env Env) (*expr.Table, error) { return nil, nil }

// Builtin describes a function or constant of the language.
type Builtin struct{ Name, Usage, Doc string }

// Builtins lists every function and constant.
func Builtins() []Builtin { return nil }

// Display is a formula in TeX. Each equation is for display mode, has no delimiters, and may need breaking.
type Display struct {
	Function          string   // "f(x) = ..."
	Helpers           []string // the definition of each name that Function uses
	Gradient, Hessian Derivative
	Variables         []string // the symbol of each coordinate, when there are at most 10
}

// Derivative is a gradient or a Hessian in TeX.
type Derivative struct {
	Equations []string
	// Note is a sentence or two with $...$ maths, or empty. It belongs after the equations, which need it.
	Note string
	// TooLong is set, and there are no equations, when the derivative is too long to print.
	TooLong bool
}

// TeX prints the formula and its derivatives. Give it the env of the problem's largest n: parameters, and n wherever
// the formula allows any n, stay symbols.
func (p *Parsed) TeX(env Env) Display { return Display{} }

// Symbol returns the TeX for a user's name: \lambda for lambda, c_{1} for c1.
func Symbol(name string) string { return name }
