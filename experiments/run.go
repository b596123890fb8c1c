package experiments

import (
	"errors"
	"io"
	"math"

	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/internal/running/results"
	"optreport/experiments/internal/running/sweep"
	"optreport/experiments/solver"
	"optreport/internal/csvout"
)

// Run is one method on one problem from one start: a row of results.csv.
type Run struct {
	Experiment string
	Problem    *Problem
	N          int
	// Start is the start's name, or its text. It is empty for a method that takes none.
	Start string
	// Draw is 0 for the start itself, and counts the random starts around it.
	Draw            int
	Variant, Method string
	Settings        solver.Settings
	// Parameters holds those that the run uses.
	Parameters []Parameter
	// Result is nil until Execute sets it, and is shared by identical runs. Past 1,000 variables its X holds only the
	// first ten coordinates, and its Limit none.
	Result *solver.Result

	plan *sweep.Run
}

// Parameter is the Value of the parameter Name in a run. Its Column in results.csv is Name, or "parameter_" and Name
// where a setting or result has that name too.
type Parameter = sweep.Parameter

// Value is a cell: a Number if IsNumber, else Text. The zero Value is an empty cell, for which Empty reports true.
// String gives the text, or the fewest digits that give the number back exactly.
type Value = csvout.Cell

// Column describes a column of results.csv or of a trace.
//
//	Name, Doc  string
//	Label      string  heads an axis or a table column; in lower case, with maths between dollar signs
//	Input      bool    it decides the run, as a setting does
//	Whole      bool    it holds a count
//	Text       bool    it holds no numbers
//	Timed      bool    it holds a measured time
type Column = results.Column

// Landscape is a run's problem as a figure needs it. It is not safe for concurrent use.
//
//	Set                solver.Set  a Box or Ball with all n coordinates, or nil
//	Minimizer          []float64   n coordinates, or nil
//	Minimum            float64     NaN where it is unknown
//	Value(x)           float64     f(x), which is NaN or infinite where f is undefined
//	Gradient(g, x)                 stores the gradient in g, by central differences if the objective has none
//	Close()                        frees the compiled code; call it when done
type Landscape = problem.Landscape

// Skipped reports whether ExecuteOptions.MaxN left the run out.
func (r *Run) Skipped() bool { return r.Result != nil && r.Result.Status == solver.Skipped }

// Value returns the run's cell in a column of results.csv.
func (r *Run) Value(column string) Value { return r.plan.Value(column, r.Result) }

// Hash returns a hash of everything that decides the run's numbers, the numerical code and the CSV writer included.
// Measured times differ between two computations with one hash, and so does a run that timed out.
func (r *Run) Hash() string { return r.plan.Key(codeHash()).String() }

// Landscape compiles the run's objective afresh.
func (r *Run) Landscape() (*Landscape, error) { return r.plan.Instance.Landscape() }

// Trace returns a column of the run's trace, which must not be changed; or nil if the run has no such column.
// TraceColumns names them. NaN stands for an empty cell.
func (r *Run) Trace(column string) []float64 {
	if r.Result == nil {
		return nil
	}
	if column != "gap" {
		return results.TraceColumn(&r.Result.Trace, column)
	}
	var gap []float64
	if minimum := r.plan.Instance.Minimum(); !math.IsNaN(minimum) {
		for _, f := range r.Result.Trace.F {
			gap = append(gap, f-minimum)
		}
	}
	return gap
}

// TraceName returns the path of the run's trace relative to results.csv, with a forward slash; or "" if it has none.
func (r *Run) TraceName() string { return r.Value("trace").Text }

// WriteTrace writes the run's trace as CSV. With noTimes the seconds are left out.
func (r *Run) WriteTrace(w io.Writer, noTimes bool) error {
	if r.Result == nil {
		return errors.New("the run has not been executed")
	}
	return results.WriteTrace(w, &r.Result.Trace, noTimes)
}

// ResultColumns describes the columns of results.csv other than settings and parameters.
func ResultColumns() []Column { return append(results.Identity(), results.Outcomes()...) }

// TraceColumns describes every column that a trace can have.
func TraceColumns() []Column {
	gap := Column{Name: "gap", Label: "$f(x_k) - f^*$", Doc: "The value less the problem's minimum. It is for figures and tables, and is not in the file."}
	return append(results.TraceColumns(), gap)
}
