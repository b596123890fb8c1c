package experiments

import (
	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/solver"
)

// Problem is an objective with its constraints and starts.
type Problem struct {
	// Title may be empty.
	Name, Title string
	// Formula is f as it was typed. It is empty for an objective written in Go.
	Formula string

	model *problem.Problem
}

// ProblemTeX is a problem in TeX, without dollar signs. A part that the problem lacks is zero.
//
//	Function           string         "f(x) = ..."
//	Helpers            []string       the definition of each name in Function
//	Gradient, Hessian  DerivativeTeX
//	Variables          []string       the symbol of each coordinate, when there are at most ten
//	N                  int            the number of variables at which Structure and the sizes of Data were taken
//	Structure          string         which entries of the Hessian can be other than zero, as in "tridiagonal"
//	Outside            string         the value of x[0], x[n+1] and beyond
//	Starts             []PointTeX     each start that a run uses
//	Lower, Upper       PointTeX       the bounds
//	Center             PointTeX       of the feasible ball
//	Radius             string         of the feasible ball
//	Minimizer          PointTeX
//	Minimum            string
//	Data               []DataTeX
type ProblemTeX = problem.Description

// DerivativeTeX is a gradient or a Hessian in TeX.
//
//	Equations  []string
//	Note       string    text with maths between dollar signs, which belongs after the equations; it may be empty
//	TooLong    bool      the derivative is too long to print, and there are no equations
type DerivativeTeX = problem.Derivative

// PointTeX is a point in TeX.
//
//	TeX             string  the whole point, as in "(-1.2, 1)"
//	EachCoordinate  bool    TeX is coordinate i instead, as in "1.2" or "i/n"
//	Label           string  a start's cell in results.csv
//	Named           bool    Label is a name, and not the point's text
type PointTeX = problem.PointTeX

// DataTeX is a vector or matrix that a formula uses.
//
//	Symbol      string  its name in TeX
//	Rows, Cols  int
//	TeX         string  an equation that gives its entries, when they are few or follow a formula
//	Origin      string  plain text such as "read from points.csv"; empty when TeX says it all
type DataTeX = problem.DataTeX

// Describe sets the problem in TeX, with its derivatives, at the largest n that a run gives it.
func (p *Problem) Describe() ProblemTeX { return p.model.Describe() }

// NamedProblems returns the problems that `problem:` can name without a definition.
func NamedProblems() []*Problem {
	var list []*Problem
	for _, p := range problem.Library() {
		list = append(list, wrapProblem(p))
	}
	return list
}

func wrapProblem(p *problem.Problem) *Problem {
	return &Problem{Name: p.Name, Title: p.Title, Formula: p.Text(), model: p}
}

// RegisterObjective lets `problem:` and `from:` name an objective written in Go. Each run calls build for an objective
// of its own in n variables. The study file gives the starts, and any bounds or minimizer. Results are cached under a
// hash of the executable, so the objective must depend on nothing outside the program.
func RegisterObjective(name string, build func(n int) solver.Objective) error {
	return problem.Register(name, build)
}
