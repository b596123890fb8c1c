package findings

import (
	"fmt"
	"math"
	"slices"

	"optreport/report/internal/view"
)

// trends tells how the iterations change between the ends of a sweep of n or of a parameter.
func (f finder) trends() []string {
	var sentences []string
	for _, column := range view.Filter(f.varying, func(c string) bool { return f.IsCase(c) && f.IsNumeric(c) }) {
		solvers := f.Split(f.runs, "variant", "method")
		values := f.Numbers(f.runs, column)
		if len(solvers) > mostContests || len(values) == 0 {
			continue
		}
		var parts []string
		var first, last *view.Run
		for _, group := range solvers {
			// Only sweeps that converged at both ends enter, so that like is compared with like.
			var before, after []*view.Run
			for _, sweep := range f.Split(group, view.Without(f.varying, column)...) {
				low, high := f.at(sweep, column, values[0]), f.at(sweep, column, values[len(values)-1])
				if low != nil && high != nil && view.Succeeded(low) && view.Succeeded(high) {
					before, after, first, last = append(before, low), append(after, high), low, high
				}
			}
			if len(before) > 0 {
				parts = append(parts, f.change(before, after)+" for "+f.Solver(group[0]))
			}
		}
		if len(parts) == 0 {
			continue
		}
		count := "the number of iterations"
		if f.Count(f.runs, "variant", "method", column) < len(f.runs) {
			count = "the median number of iterations, over the cases that converged at both ends,"
		}
		sentences = append(sentences, "From "+f.Phrase(first, column)+" to "+f.Phrase(last, column)+", "+count+" "+view.List(parts, "and")+".")
	}
	return sentences
}

func (f finder) at(runs []*view.Run, column string, value float64) *view.Run {
	if i := slices.IndexFunc(runs, func(r *view.Run) bool { return f.Number(r, column) == value }); i >= 0 {
		return runs[i]
	}
	return nil
}

func (f finder) change(before, after []*view.Run) string {
	from, to := f.Statistic(before, "median", "iterations"), f.Statistic(after, "median", "iterations")
	write := func(v float64) string {
		if v == math.Trunc(v) {
			return view.Numeral(v)
		}
		return fmt.Sprintf("%.1f", v)
	}
	switch {
	case from < to:
		return "rose from " + write(from) + " to " + write(to)
	case from > to:
		return "fell from " + write(from) + " to " + write(to)
	}
	return "stayed at " + write(from)
}

// orders gives the measured order of convergence of each solver.
func (f finder) orders() []string {
	measured := view.Filter(f.runs, func(r *view.Run) bool { return f.Value(r, "order").IsNumber })
	groups := f.Split(measured, "variant", "method")
	if finer := f.Split(measured, "variant", "method", "problem"); len(finer) <= fewGroups+1 && f.ordersDiffer(groups) {
		groups = finer
	}
	var parts, rates []string
	for _, group := range groups {
		who := f.Solver(group[0])
		if len(groups) > f.Count(measured, "variant", "method") {
			who += " on " + f.ProblemName(group[0].Problem)
		}
		orders := f.Numbers(group, "order")
		part := fmt.Sprintf("%.1f", orders[0])
		if high := fmt.Sprintf("%.1f", orders[len(orders)-1]); high != part {
			part += " to " + high
		}
		kind := kindOfConvergence(orders, f.Numbers(group, "rate"))
		if part += " for " + who; kind != "" {
			part += " (" + kind + ")"
		}
		parts = append(parts, part)
		if kind == "linear" && len(group) == 1 && len(groups) <= fewRuns {
			rates = append(rates, view.Capital(who)+" multiplies the error by about "+rate(group[0].Result.Rate)+" in each of its last steps.")
		}
	}
	if len(parts) == 0 {
		return nil
	}
	sentences := append([]string{"The measured order of convergence is " + view.List(parts, "and") + "."}, rates...)
	if len(measured) < len(f.runs) && len(f.runs) > fewRuns {
		sentences = append(sentences, "It could be measured in "+view.Whole(len(measured))+" of the "+view.Counted(len(f.runs), "run")+".")
	}
	return sentences
}

func (f finder) ordersDiffer(groups [][]*view.Run) bool {
	return slices.ContainsFunc(groups, func(group []*view.Run) bool {
		return f.Statistic(group, "max", "order")-f.Statistic(group, "min", "order") > 0.5
	})
}

// kindOfConvergence names what all the sorted orders agree on, if anything.
func kindOfConvergence(orders, rates []float64) string {
	low, high := orders[0], orders[len(orders)-1]
	switch {
	case low >= 1.8 && high <= 2.25:
		return "quadratic"
	case low >= 1.2:
		return "superlinear"
	case low >= 0.9 && high <= 1.1 && len(rates) > 0 && rates[len(rates)-1] < 1:
		return "linear"
	}
	return ""
}

// rate writes a factor below 1 with enough digits to show how far below.
func rate(v float64) string {
	return "$" + view.Short(v, 2+max(0, int(-math.Log10(1-v)))) + "$"
}

// safeguards reports failed line searches, and how often a method gave up its own direction.
func (f finder) safeguards() []string {
	var sentences []string
	if failing := view.Filter(f.runs, func(r *view.Run) bool { return r.Result.FailedSearches > 0 }); len(failing) > 0 {
		sentences = append(sentences, "The line search failed to meet its conditions in "+f.outOfIterations(failing, "failed_searches")+" of "+f.subset(failing)+".")
	}
	for _, group := range f.Split(view.Filter(f.runs, func(r *view.Run) bool { return r.Method == "globalized-newton" }), "method") {
		if f.Statistic(group, "sum", "fallbacks") == 0 {
			sentences = append(sentences, view.Capital(f.MethodName(group[0]))+" took the Newton direction at every step.")
		} else {
			sentences = append(sentences, view.Capital(f.MethodName(group[0]))+" fell back on the negative gradient in "+f.outOfIterations(group, "fallbacks")+".")
		}
	}
	return sentences
}

func (f finder) outOfIterations(runs []*view.Run, column string) string {
	count, total := f.Statistic(runs, "sum", column), f.Statistic(runs, "sum", "iterations")
	if count > total { // the search that ends a run takes no step
		return view.Counted(int(count), "attempt")
	}
	return view.Whole(int(count)) + " of the " + view.Counted(int(total), "iteration")
}
