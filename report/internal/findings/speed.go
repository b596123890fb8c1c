package findings

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/internal/stats"
	"optreport/report/internal/scoring"
	"optreport/report/internal/wording"
)

// trends tells how the iterations change between the ends of a sweep of n or of a parameter.
func (f finder) trends() []string {
	var sentences []string
	for _, column := range lists.Filter(f.varying, func(c string) bool { return f.IsCase(c) && f.IsNumeric(c) }) {
		solvers := f.Split(f.runs, "variant", "method")
		values := f.Numbers(f.runs, column)
		if len(solvers) > mostContests || len(slices.Compact(slices.Clone(values))) < 3 {
			continue
		}
		var parts []string
		var first, last *experiments.Run
		pooled := false
		for _, group := range solvers {
			// Only sweeps that converged at both ends enter, so that like is compared with like.
			var before, after []*experiments.Run
			for _, sweep := range f.Split(group, lists.Without(f.varying, column)...) {
				low, high := f.at(sweep, column, values[0]), f.at(sweep, column, values[len(values)-1])
				if low != nil && high != nil && scoring.Succeeded(low) && scoring.Succeeded(high) {
					before, after, first, last = append(before, low), append(after, high), low, high
				}
			}
			if len(before) > 0 && len(solvers) > 1 {
				parts = append(parts, f.change(before, after)+" for "+f.Solver(group[0]))
			} else if len(before) > 0 {
				parts = append(parts, f.change(before, after))
			}
			pooled = pooled || len(before) > 1
		}
		if len(parts) == 0 {
			continue
		}
		count := "the number of iterations"
		if pooled {
			count = "the median number of iterations, over the cases that converged at both ends,"
		}
		sentences = append(sentences, "From "+f.Phrase(first, column)+" to "+f.Phrase(last, column)+", "+count+" "+lists.Join(parts, "and")+".")
	}
	return sentences
}

func (f finder) at(runs []*experiments.Run, column string, value float64) *experiments.Run {
	if i := slices.IndexFunc(runs, func(r *experiments.Run) bool { return f.Number(r, column) == value }); i >= 0 {
		return runs[i]
	}
	return nil
}

func (f finder) change(before, after []*experiments.Run) string {
	from, to := f.Statistic(before, stats.Median, "iterations"), f.Statistic(after, stats.Median, "iterations")
	write := func(v float64) string {
		if v == math.Trunc(v) {
			return wording.Numeral(v)
		}
		return fmt.Sprintf("%.1f", v)
	}
	switch {
	case from != to && math.Abs(to-from) <= max(1, from/10):
		return "hardly changed (from " + write(from) + " to " + write(to) + ")"
	case from < to:
		return "rose from " + write(from) + " to " + write(to)
	case from > to:
		return "fell from " + write(from) + " to " + write(to)
	}
	return "stayed at " + write(from)
}

// A pace is the solvers that converge in one way, with their measured orders.
type pace struct {
	kind string
	who  []string
	runs []*experiments.Run
}

// orders gives the measured order of convergence of each solver.
func (f finder) orders() []string {
	measured := lists.Filter(f.runs, func(r *experiments.Run) bool { return f.Value(r, "order").IsNumber })
	if len(measured) == 0 {
		return nil
	}
	var parts, rates []string
	paces := f.paces(measured)
	for _, p := range paces {
		orders := f.Numbers(p.runs, "order")
		part := f.orderSpan(p.runs)
		if p.kind != "" {
			part += " (" + p.kind + ")"
		} else if len(orders) > 2*fewSolvers {
			part += fmt.Sprintf(" (median %.1f)", stats.Median.Of(orders))
		}
		if who := lists.Join(lists.Distinct(p.who), "and"); who != "" {
			part += " " + who
		}
		parts = append(parts, part)
		if p.kind == "linear" && len(f.runs) <= fewRuns {
			rates = append(rates, f.rates(p.runs))
		}
	}
	list := lists.Join(parts, "and")
	if last := len(parts) - 1; last > 0 && slices.ContainsFunc(paces, func(p pace) bool { return len(p.who) > 1 }) {
		list = strings.Join(parts[:last], "; ") + "; and " + parts[last]
	}
	opening := "The measured order of convergence is "
	if len(measured) < len(f.runs) && len(f.runs) > fewRuns {
		opening = "The order of convergence could be measured in " + wording.Whole(len(measured)) + " of the " + wording.Counted(len(f.runs), "run") + ". It is "
	}
	return append([]string{opening + list + "."}, rates...)
}

// paces groups the solvers by their kind of convergence. One that changes its kind with the problem is split up.
func (f finder) paces(measured []*experiments.Run) []pace {
	var paces []pace
	solvers := f.Count(f.runs, "variant", "method")
	for _, solver := range f.Split(measured, "variant", "method") {
		name := ""
		if solvers > 1 {
			name = "for " + f.Solver(solver[0])
		}
		groups := [][]*experiments.Run{solver}
		if finer := f.Split(solver, "problem"); f.kind(solver) == "" && len(finer)*solvers <= 2*fewSolvers {
			groups = finer
		}
		named := map[string]bool{} // the kinds under which this solver is listed
		for _, group := range groups {
			kind, who := f.kind(group), name
			if on := "on " + f.ShortProblemName(group[0].Problem); len(groups) > 1 && named[kind] {
				who = on
			} else if len(groups) > 1 {
				who = strings.TrimSpace(name + " " + on)
			}
			named[kind] = true
			i := slices.IndexFunc(paces, func(p pace) bool {
				// A few solvers keep their own numbers.
				return p.kind == kind && (solvers > fewSolvers || len(groups) > 1 || f.orderSpan(p.runs) == f.orderSpan(group))
			})
			if i < 0 {
				i, paces = len(paces), append(paces, pace{kind: kind})
			} else if len(groups) == 1 && !slices.ContainsFunc(paces[i].who, func(w string) bool { return strings.Contains(w, " on ") }) {
				who = strings.TrimPrefix(who, "for ")
			}
			paces[i].who, paces[i].runs = append(paces[i].who, who), append(paces[i].runs, group...)
		}
	}
	return paces
}

func (f finder) orderSpan(runs []*experiments.Run) string {
	low, high := f.Statistic(runs, stats.Min, "order"), f.Statistic(runs, stats.Max, "order")
	return strings.Join(lists.Distinct([]string{fmt.Sprintf("%.1f", low), fmt.Sprintf("%.1f", high)}), " to ")
}

func (f finder) kind(runs []*experiments.Run) string {
	kind := kindOfConvergence(f.Numbers(runs, "order"), f.Numbers(runs, "rate"))
	switch slow := len(lists.Filter(runs, followsPowerLaw)); {
	case kind != "linear" || slow == 0:
		return kind
	case slow == len(runs):
		return "sublinear"
	}
	return ""
}

// followsPowerLaw reports whether each doubling of k cut the error by about the same factor. Such a run has the order 1
// too, but under linear convergence the factor is squared by each doubling.
func followsPowerLaw(r *experiments.Run) bool {
	errors := r.Trace("error")
	last := len(errors) - 1
	if last < 200 {
		return false
	}
	ratio := math.Log(errors[last]/errors[last/2]) / math.Log(errors[last/2]/errors[last/4])
	return ratio > 0.7 && ratio < 1.3
}

// rates gives the factor of each run that converges linearly.
func (f finder) rates(runs []*experiments.Run) string {
	var parts []string
	for _, r := range lists.Filter(runs, func(r *experiments.Run) bool { return r.Result.Rate < 1 }) {
		part := rate(r.Result.Rate)
		if len(f.runs) > 1 {
			part += " for " + f.subset([]*experiments.Run{r})
		}
		parts = append(parts, part)
	}
	return "Near the end, each step multiplies the error by about " + lists.Join(parts, "and") + "."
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
	return "$" + wording.Short(v, 2+max(0, int(-math.Log10(1-v)))) + "$"
}

// safeguards reports failed line searches, and how often a method gave up its own direction.
func (f finder) safeguards() []string {
	var sentences []string
	if failing := lists.Filter(f.runs, func(r *experiments.Run) bool { return r.Result.FailedSearches > 0 }); len(failing) > 0 {
		sentences = append(sentences, "For "+f.subset(failing)+", the line search failed to meet its conditions in "+f.outOfIterations(failing, "failed_searches")+".")
	}
	for _, group := range f.Split(f.runs, "method") {
		switch name, own := wording.Capital(f.MethodName(group[0])), f.Method(group[0].Method).Direction; {
		case own == "":
		case f.Statistic(group, stats.Sum, "fallbacks") == 0:
			sentences = append(sentences, name+" took "+own+" at every step.")
		default:
			sentences = append(sentences, name+" fell back on the negative gradient in "+f.outOfIterations(group, "fallbacks")+".")
		}
	}
	return sentences
}

func (f finder) outOfIterations(runs []*experiments.Run, column string) string {
	count, total := f.Statistic(runs, stats.Sum, column), f.Statistic(runs, stats.Sum, "iterations")
	if count > total { // the search that ends a run takes no step
		return wording.Counted(int(count), "attempt")
	}
	return wording.Numeral(count) + " of " + wording.Iterations(int(total))
}
