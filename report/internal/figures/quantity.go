package figures

import (
	"cmp"
	"math"
	"slices"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/plotting"
	"optreport/report/internal/view"
)

// A quantity is a column of the results, reduced to one number for each point, bar or cell.
type quantity struct {
	column, statistic string
	noun              string
	axis              plotting.Axis
}

// quantity reads the column that a figure shows. Along a difference step the default is the error, else the iterations.
func (b *builder) quantity(column string, along ...string) quantity {
	if column == "" {
		column = "iterations"
		if slices.ContainsFunc(along, view.IsStep) {
			column = b.Accuracy(b.selected)
		}
	}
	if b.Hidden(column) {
		column = "iterations"
		b.remark(view.NoTimesNote)
		if b.spec.Type != "heatmap" {
			b.spec.YLabel, b.spec.YScale, b.spec.YLim, b.spec.Slopes = "", "", experiments.AxisRange{}, nil
		}
	}
	q := quantity{column: column, statistic: cmp.Or(b.spec.Aggregate, "median"), noun: b.Noun(column)}
	q.axis = plotting.Axis{Label: b.Head(column), Whole: b.Column(column).Whole}
	if q.statistic == "success" {
		q.noun = view.StatisticName(q.statistic)
		q.axis = plotting.Axis{Label: q.noun, Scale: plotting.LinearScale, Max: 1}
	} else {
		b.remarkOnReference(column)
	}
	return q
}

// measure returns the quantity for the runs behind one mark, and whether any of those it rests on did not converge.
func (b *builder) measure(q quantity, runs []*view.Run) (value float64, failed bool) {
	failed = slices.ContainsFunc(runs, view.Failed) && q.statistic != "success" && q.statistic != "mean_success"
	return b.Statistic(runs, q.statistic, q.column), failed
}

// unplaced returns the columns that vary and that the user has given no part.
func (b *builder) unplaced(taken ...string) []string {
	given := lists.Without(slices.Concat(b.spec.Panels, b.spec.Series, taken), "")
	return lists.Without(b.Varying(b.selected, given...), "draw")
}

// defaultAxis returns the unplaced column that is most worth an axis: a difference step, or a number with the most
// values, or else the first. It is empty if nothing varies.
func (b *builder) defaultAxis(taken ...string) string {
	best, bestScore := "", -1
	for _, column := range b.unplaced(taken...) {
		score := 0
		if view.IsStep(column) {
			score = math.MaxInt
		} else if b.IsNumeric(column) {
			score = b.Count(b.selected, column)
		}
		if score > bestScore {
			best, bestScore = column, score
		}
	}
	return best
}

// categories places the values of a column at 0, 1, ... along an axis.
type categories struct {
	axis     plotting.Axis
	position func(*view.Run) int
}

func (b *builder) categories(runs []*view.Run, column string) categories {
	index := map[string]int{}
	axis := plotting.Axis{Label: b.Head(column)}
	for i, group := range b.Split(runs, column) {
		index[b.Key(group[0], column)] = i
		name := cmp.Or(b.Name(group[0], column), "none")
		if column == "method" {
			name, axis.Label = view.Capital(name), ""
		} else if view.IsStep(column) && !b.Has(group, column) {
			name = "exact"
		}
		axis.Categories = append(axis.Categories, name)
	}
	return categories{axis, func(r *view.Run) int { return index[b.Key(r, column)] }}
}

func gaps(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
