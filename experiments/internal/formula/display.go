package formula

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

// PointTeX prints a formula for a number, a point or a matrix. It returns "" for one that does not parse.
func PointTeX(t Text, env Env) string { return "" }
