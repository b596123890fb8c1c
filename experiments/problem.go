package experiments

import (
	"optreport/experiments/internal/problem"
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

// The parts of what Problem.Describe returns.
type (
	Description = problem.Description
	Derivative  = problem.Derivative
	Point       = problem.PointTeX
	Data        = problem.DataTeX
)

// Describe sets the problem in TeX, with its derivatives, at the largest n that a run gives it.
func (p *Problem) Describe() Description { return p.model.Describe() }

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
