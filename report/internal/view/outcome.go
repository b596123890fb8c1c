package view

import (
	"math"
	"slices"

	"optreport/experiments/solver"
	"optreport/internal/lists"
)

// Done reports whether the run was computed.
func Done(r *Run) bool { return r.Result != nil && !r.Skipped() }

// Succeeded reports whether the run met a stopping test. A short step or a small change does not count after a failed
// line search, which brings both about far from any solution.
func Succeeded(r *Run) bool {
	if r.Result == nil {
		return false
	}
	switch r.Result.Status {
	case solver.Converged:
		return true
	case solver.SmallStep, solver.SmallChange:
		return r.Result.FailedSearches <= 0
	}
	return false
}

// Failed reports whether the run was computed and met no stopping test.
func Failed(r *Run) bool { return Done(r) && !Succeeded(r) }

// Diverged reports whether the run diverged, or was well on its way when it reached the iteration limit.
func Diverged(r *Run) bool {
	const growth = 1e6
	if r.Result == nil || r.Result.Status != solver.MaxIter {
		return r.Result != nil && r.Result.Status == solver.Diverged
	}
	f := r.Trace("f")
	return len(f) > 0 && r.Result.F > growth*max(1, math.Abs(f[0]))
}

// Polished reports whether the run's errors are measured against its own limit.
func Polished(r *Run) bool { return r.Result != nil && r.Result.Reference == solver.PolishedLimit }

// PolishedNote explains the errors of a run for which Polished holds.
const PolishedNote = "No minimizer is given, so $x^*$ is each run’s own limit, polished by Newton’s method."

// IsError reports whether the column is measured against x*.
func IsError(column string) bool { return column == "error" || column == "rel_error" }

// IsCost reports whether the column counts work. Less work is better only in a run that succeeded.
func IsCost(column string) bool {
	return slices.Contains([]string{"iterations", "seconds", "f_evals", "g_evals", "h_evals", "inner_iterations"}, column)
}

// IsAccuracy reports whether a smaller value in the column means a better final point.
func IsAccuracy(column string) bool {
	return IsError(column) || slices.Contains([]string{"f", "gap", "grad_norm", "true_grad_norm", "projected_grad_norm"}, column)
}

// Number returns a run's cell as a number, or NaN.
func (s *Study) Number(r *Run, column string) float64 {
	if v := s.Value(r, column); v.IsNumber {
		return v.Number
	}
	return math.NaN()
}

// Numbers returns the numbers that the runs have in a column, in rising order.
func (s *Study) Numbers(runs []*Run, column string) []float64 {
	var values []float64
	for _, r := range runs {
		if v := s.Value(r, column); v.IsNumber {
			values = append(values, v.Number)
		}
	}
	slices.Sort(values)
	return values
}

// Statistic reduces a column over the runs that were computed. It is NaN where there is nothing to reduce.
// The statistic "success" is the share of the runs that succeeded.
func (s *Study) Statistic(runs []*Run, statistic, column string) float64 {
	switch statistic {
	case "success":
		return float64(len(lists.Filter(runs, Succeeded))) / float64(len(lists.Filter(runs, Done)))
	case "mean_success":
		runs = lists.Filter(runs, Succeeded)
	}
	return Reduce(s.Numbers(runs, column), statistic)
}

// Reduce returns the min, max, median or sum of sorted values; for any other statistic, their mean.
func Reduce(sorted []float64, statistic string) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	switch statistic {
	case "min":
		return sorted[0]
	case "max":
		return sorted[len(sorted)-1]
	case "median":
		return Quantile(sorted, 0.5)
	}
	sum := 0.0 // a plain loop: its order, and so its bits, are the same on every processor
	for _, v := range sorted {
		sum += v
	}
	if statistic == "sum" {
		return sum
	}
	return sum / float64(len(sorted))
}

// Quantile interpolates between sorted values, as spreadsheets and NumPy do.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(p * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 || low == sorted[int(whole)+1] {
		return low
	}
	return (1-part)*low + part*sorted[int(whole)+1]
}

// StatisticName returns a statistic as a word, as in "mean".
func StatisticName(statistic string) string {
	switch statistic {
	case "min":
		return "minimum"
	case "max":
		return "maximum"
	case "mean_success":
		return "mean over successes"
	case "success":
		return "share of successes"
	}
	return statistic
}

// Best returns the group of runs, among those that differ in the contested columns, with the least mean in a column.
// A run that diverged, or that saved work by failing, wins only if all did. Of equals the first wins.
func (s *Study) Best(runs []*Run, contested []string, column string) []*Run {
	if s.Hidden(column) {
		column = "iterations"
	}
	var best []*Run
	bestFaults, bestScore := math.Inf(1), math.Inf(1)
	for _, group := range s.Split(runs, contested...) {
		score := s.Statistic(group, "mean", column)
		faults := float64(len(lists.Filter(group, func(r *Run) bool { return Diverged(r) || IsCost(column) && !Succeeded(r) })))
		if math.IsNaN(score) {
			faults, score = math.MaxFloat64, 0
		}
		if faults < bestFaults || faults == bestFaults && score < bestScore {
			best, bestFaults, bestScore = group, faults, score
		}
	}
	return best
}

// Ending says how a run ended, as a predicate in the past tense.
func Ending(r *Run) string {
	switch r.Result.Status {
	case solver.Converged:
		return "converged"
	case solver.SmallStep:
		return "stopped on a step shorter than $" + Short(r.Settings.Number("tol_x"), 6) + "$"
	case solver.SmallChange:
		return "stopped on a change in $f$ below $" + Short(r.Settings.Number("tol_f"), 6) + "$"
	case solver.MaxIter:
		if Diverged(r) {
			return "kept diverging up to the limit of " + Iterations(r.Result.Iterations)
		}
		return "reached the limit of " + Iterations(r.Result.Iterations)
	case solver.Stalled:
		return "stalled"
	case solver.Diverged:
		return "diverged"
	case solver.Singular:
		return "broke down on a singular linear system"
	case solver.Timeout:
		return "ran out of time"
	case solver.Ended:
		return "ended without meeting a stopping test"
	}
	return Plain(string(r.Result.Status))
}

// Accuracy returns the column that best tells how near the runs came to a solution.
func (s *Study) Accuracy(runs []*Run) string {
	done := lists.Filter(runs, func(r *Run) bool { return Done(r) && !Diverged(r) })
	for _, column := range []string{"error", "true_grad_norm", "grad_norm"} {
		if lists.Every(done, func(r *Run) bool { return s.Value(r, column).IsNumber }) {
			return column
		}
	}
	return "f"
}
