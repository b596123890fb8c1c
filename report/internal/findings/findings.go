// Package findings states in plain sentences what a set of runs shows. Every sentence is computed from the results,
// and their number does not grow with the number of runs.
package findings

import (
	"math"
	"strings"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/report/internal/scoring"
	"optreport/report/internal/wording"
)

// Of returns paragraphs about the runs, as labels: how they ended, how they compare, and how fast they converged.
func Of(study *wording.Study, runs []*experiments.Run) []string {
	f := finder{Study: study, runs: lists.Filter(runs, scoring.Done)}
	if len(f.runs) == 0 {
		return lists.Distinct([]string{wording.SkippedNote(runs)})
	}
	f.varying = f.Varying(f.runs)
	return lists.Distinct([]string{
		wording.Sentences(append(append(f.outcomes(), f.limits()...), wording.SkippedNote(runs))...),
		wording.Sentences(append(f.comparisons(), f.trends()...)...),
		wording.Sentences(append(f.orders(), f.safeguards()...)...),
	})
}

type finder struct {
	*wording.Study
	runs    []*experiments.Run // those that were computed
	varying []string
}

// subset names some of the runs.
func (f finder) subset(some []*experiments.Run) string {
	if len(f.runs) == 1 {
		return f.Solver(some[0])
	}
	return f.Subset(some, f.runs)
}

// span writes the extent of sorted values: "21", or "8 to 22".
func span(sorted []float64) string {
	low, high := wording.Numeral(sorted[0]), wording.Numeral(sorted[len(sorted)-1])
	if low == high {
		return low
	}
	return low + " to " + high
}

// extent writes where sorted values lie: "of 21", or "between 8 and 22".
func extent(sorted []float64) string {
	low, high := wording.Numeral(sorted[0]), wording.Numeral(sorted[len(sorted)-1])
	if low == high {
		return "of " + low
	}
	return "between " + low + " and " + high
}

// valueExtent writes where sorted values of f lie.
func valueExtent(sorted []float64) string {
	low, high := rough(sorted[0]), rough(sorted[len(sorted)-1])
	if low == high {
		return `$f \approx ` + low + "$"
	}
	return "$f$ between $" + low + "$ and $" + high + "$"
}

// rough writes the value of f at a limit, where what remains of a zero is noise.
func rough(v float64) string {
	if math.Abs(v) < 1e-10 {
		return "0"
	}
	return value(v)
}

// point writes a point to about four digits of its largest coordinate, in TeX.
func point(x []float64) string {
	largest := 1.0
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	unit := math.Pow10(int(math.Floor(math.Log10(largest))) - 3)
	coordinates := lists.Map(x, func(v float64) string { return wording.Short(math.Round(v/unit)*unit, 6) })
	if len(x) == 1 {
		return coordinates[0]
	}
	return "(" + strings.Join(coordinates, ", ") + ")"
}

// value writes a value of f, with more digits where it is not near zero.
func value(v float64) string {
	if math.Abs(v) >= 1e-3 && math.Abs(v) < 1e6 {
		return wording.Short(v, 6)
	}
	return wording.TeX(v)
}
