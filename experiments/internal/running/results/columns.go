// Package results defines the columns of results.csv and of the traces, and writes both.
package results

import (
	"fmt"
	"math"
	"sync"

	"optreport/experiments/solver"
	"optreport/internal/csvout"
)

// Column describes a column of results.csv or of a trace.
type Column struct {
	Name string
	// Label heads an axis or a table column. It is in lower case, with maths between dollar signs.
	Label string
	Doc   string
	// Input is set for a column that decides a run: its problem, start, method, settings and parameters.
	Input bool
	// Whole is set for a count, Text for a column that holds no numbers, and Timed for a measured time.
	Whole, Text, Timed bool
}

// Identity returns the first columns of results.csv, which precede the settings.
func Identity() []Column {
	return []Column{
		{Name: "experiment", Label: "experiment", Doc: "The experiment's name.", Input: true, Text: true},
		{Name: "problem", Label: "problem", Doc: "The problem's name.", Input: true, Text: true},
		{Name: "n", Label: "$n$", Doc: "The number of variables.", Input: true, Whole: true},
		{Name: "start", Label: "start", Doc: "The start's name, or its text.", Input: true, Text: true},
		{Name: "draw", Label: "draw", Doc: "0 for the start itself, then the number of each random start.", Input: true, Whole: true},
		{Name: "variant", Label: "variant", Doc: "The variant's label.", Input: true, Text: true},
		{Name: "method", Label: "method", Doc: "The method's name.", Input: true, Text: true},
	}
}

type outcome struct {
	Column
	of func(*solver.Result) csvout.Cell
}

var outcomes = sync.OnceValue(func() []outcome {
	type r = *solver.Result
	number := func(name, label, doc string, of func(r) float64) outcome {
		return outcome{Column{Name: name, Label: label, Doc: doc, Timed: name == "seconds"}, func(r r) csvout.Cell { return csvout.Number(of(r)) }}
	}
	count := func(name, label, doc string, of func(r) int) outcome {
		return outcome{Column{Name: name, Label: label, Doc: doc, Whole: true}, func(r r) csvout.Cell {
			if of(r) == solver.NotCounted {
				return csvout.Cell{}
			}
			return csvout.Number(float64(of(r)))
		}}
	}
	text := func(name, label, doc string, of func(r) string) outcome {
		return outcome{Column{Name: name, Label: label, Doc: doc, Text: true}, func(r r) csvout.Cell { return csvout.Cell{Text: of(r)} }}
	}
	coordinate := func(i int) func(r) float64 {
		return func(r r) float64 {
			if i < len(r.X) {
				return r.X[i]
			}
			return math.NaN()
		}
	}
	return []outcome{
		text("status", "status", "Why the run ended.", func(r r) string { return string(r.Status) }),
		count("iterations", "iterations", "The steps taken.", func(r r) int { return r.Iterations }),
		number("f", "$f(x)$", "The final value.", func(r r) float64 { return r.F }),
		number("grad_norm", `$\|\nabla f(x)\|$`, "The final norm of the gradient that the method used.", func(r r) float64 { return r.GradNorm }),
		number("error", `$\|x - x^*\|$`, "The distance from x*.", func(r r) float64 { return r.Error }),
		number("rel_error", "relative error", "The error over the norm of x*, unless that is 0.", func(r r) float64 { return r.RelError }),
		number("order", "order", "The measured order of convergence.", func(r r) float64 { return r.Order }),
		count("f_evals", "$f$ evaluations", "Evaluations of f.", func(r r) int { return r.FEvals }),
		count("g_evals", "gradient evaluations", "Evaluations of the gradient.", func(r r) int { return r.GEvals }),
		count("h_evals", "Hessian evaluations", "Evaluations of the Hessian.", func(r r) int { return r.HEvals }),
		count("backtracks", "backtracks", "Trial steps that were rejected.", func(r r) int { return r.Backtracks }),
		count("failed_searches", "failed searches", "Line searches that ended without meeting their conditions.", func(r r) int { return r.FailedSearches }),
		count("fallbacks", "fallbacks", "Iterations in which the method gave up its own direction.", func(r r) int { return r.Fallbacks }),
		count("full_steps", "full steps", "Steps taken at the first trial.", func(r r) int { return r.FullSteps }),
		number("seconds", "time (s)", "The time of the solver alone.", func(r r) float64 { return r.Seconds }),
		number("x1", "$x_1$", "The first coordinate of the final point.", coordinate(0)),
		number("x2", "$x_2$", "The second coordinate of the final point.", coordinate(1)),
		text("trace", "trace", "The path of the trace, relative to results.csv.", func(r) string { return "" }),
		number("true_grad_norm", "true gradient norm", "The norm of the exact gradient, in a run on differenced derivatives.", func(r r) float64 { return r.TrueGradNorm }),
		number("projected_grad_norm", `$\|P(x - \nabla f) - x\|$`, "The norm of the projected gradient step, in a run on a feasible set.", func(r r) float64 { return r.ProjectedGradNorm }),
		number("gap", "$f(x) - f^*$", "The final value less the problem's minimum, or less the value at its minimizer.", func(r) float64 { return math.NaN() }),
		number("rate", "rate", "The mean factor by which one of the last steps shrank the error.", func(r r) float64 { return r.Rate }),
		count("inner_iterations", "CG iterations", "Iterations of the linear conjugate gradient method.", func(r r) int { return r.InnerIterations }),
		text("point", "final point", "The kind of final point: minimum, saddle, maximum, degenerate or boundary.", func(r r) string { return string(r.Class) }),
		text("reference", "reference", "What x* is: the problem's minimizer, or the run's own limit polished by Newton's method.", func(r r) string { return string(r.Reference) }),
	}
})

// Outcomes returns the columns of results.csv that follow the settings and parameters.
func Outcomes() []Column {
	var list []Column
	for _, o := range outcomes() {
		list = append(list, o.Column)
	}
	return list
}

// Outcome returns a result's cell in one of Outcomes. The columns trace and gap need more than the result, and are
// empty here.
func Outcome(r *solver.Result, column string) csvout.Cell {
	if r == nil || r.Status == solver.Skipped && column != "status" {
		return csvout.Cell{}
	}
	list := outcomes()
	for i := range list {
		if list[i].Name == column {
			return list[i].of(r)
		}
	}
	return csvout.Cell{}
}

// Skipped returns the result of a run that was left out for having more than maxN variables.
func Skipped(maxN int) *solver.Result {
	nan, none := math.NaN(), solver.NotCounted
	return &solver.Result{
		Status: solver.Skipped, Reason: fmt.Sprintf("this draft leaves out runs with more than %d variables", maxN),
		F: nan, GradNorm: nan, TrueGradNorm: nan, ProjectedGradNorm: nan, Error: nan, RelError: nan, Order: nan, Rate: nan, Seconds: nan,
		FEvals: none, GEvals: none, HEvals: none, Backtracks: none, FailedSearches: none, Fallbacks: none, FullSteps: none, InnerIterations: none,
	}
}

type traced struct {
	Column
	of     func(*solver.Trace) []float64
	always bool // written even when empty
}

var traceColumns = sync.OnceValue(func() []traced {
	type t = *solver.Trace
	list := []traced{
		{Column{Name: "k", Label: "iteration $k$", Doc: "The iteration, from 0.", Whole: true}, counter, true},
		{Column{Name: "f", Label: "$f(x_k)$", Doc: "The value."}, func(t t) []float64 { return t.F }, true},
		{Column{Name: "grad_norm", Label: `$\|\nabla f(x_k)\|$`, Doc: "The norm of the gradient in use."}, func(t t) []float64 { return t.GradNorm }, true},
		{Column{Name: "error", Label: `$\|x_k - x^*\|$`, Doc: "The distance from x*."}, func(t t) []float64 { return t.Error }, true},
		{Column{Name: "rel_error", Label: "relative error", Doc: "The error over the norm of x*, unless that is 0."}, func(t t) []float64 { return t.RelError }, true},
		{Column{Name: "alpha", Label: `step length $\alpha$`, Doc: "The step length that led to this iterate."}, func(t t) []float64 { return t.Alpha }, true},
		{Column{Name: "backtracks", Label: "backtracks", Doc: "The trials rejected on the way to this iterate.", Whole: true}, func(t t) []float64 { return t.Backtracks }, true},
	}
	for i := range solver.MaxTracedDim {
		column := Column{Name: fmt.Sprintf("x%d", i+1), Label: fmt.Sprintf("$x_{%d}$", i+1), Doc: fmt.Sprintf("Coordinate %d, when n is at most %d.", i+1, solver.MaxTracedDim)}
		list = append(list, traced{Column: column, of: func(t t) []float64 {
			if i < len(t.X) {
				return t.X[i]
			}
			return nil
		}})
	}
	return append(list, []traced{
		{Column{Name: "step", Label: `$\|x_k - x_{k-1}\|$`, Doc: "The distance from the previous iterate."}, func(t t) []float64 { return t.Step }, false},
		{Column{Name: "projected_grad_norm", Label: `$\|P(x_k - \nabla f) - x_k\|$`, Doc: "The norm of the projected gradient step."}, func(t t) []float64 { return t.ProjectedGradNorm }, false},
		{Column{Name: "lower", Label: "$a_k$", Doc: "The lower end of the interval."}, func(t t) []float64 { return t.Lower }, false},
		{Column{Name: "upper", Label: "$b_k$", Doc: "The upper end of the interval."}, func(t t) []float64 { return t.Upper }, false},
		{Column{Name: "trust_radius", Label: `$\Delta_k$`, Doc: "The radius of the trust region."}, func(t t) []float64 { return t.TrustRadius }, false},
		{Column{Name: "f_evals", Label: "$f$ evaluations", Doc: "Evaluations of f so far.", Whole: true}, func(t t) []float64 { return t.FEvals }, false},
		{Column{Name: "g_evals", Label: "gradient evaluations", Doc: "Evaluations of the gradient so far.", Whole: true}, func(t t) []float64 { return t.GEvals }, false},
		{Column{Name: "h_evals", Label: "Hessian evaluations", Doc: "Evaluations of the Hessian so far.", Whole: true}, func(t t) []float64 { return t.HEvals }, false},
		{Column{Name: "seconds", Label: "time (s)", Doc: "The solver's time so far.", Timed: true}, func(t t) []float64 { return t.Seconds }, false},
	}...)
})

func counter(t *solver.Trace) []float64 {
	if t.Len() == 0 {
		return nil
	}
	k := make([]float64, t.Len())
	for i := range k {
		k[i] = float64(i)
	}
	return k
}

// TraceColumns returns every column that a trace can have.
func TraceColumns() []Column {
	var list []Column
	for _, c := range traceColumns() {
		list = append(list, c.Column)
	}
	return list
}

// TraceColumn returns the named column of t, or nil.
func TraceColumn(t *solver.Trace, name string) []float64 {
	for _, c := range traceColumns() {
		if c.Name == name {
			return c.of(t)
		}
	}
	return nil
}

// Names returns the name of each column.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}
