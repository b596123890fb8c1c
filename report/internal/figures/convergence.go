package figures

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/plotting"
	"optreport/report/internal/view"
)

const (
	// Past this ratio of lengths the shorter curve is a mere stroke on a linear axis.
	lopsided = 25
	// bandPoints bounds the points of a curve that stands for several runs.
	bandPoints = 2000
)

// convergence draws a column of the traces against the iteration, the evaluations or the time.
func convergence(b *builder) string {
	x, y := view.TraceColumn(cmp.Or(b.spec.X, "k")), view.TraceColumn(cmp.Or(b.spec.Y, progress(b.selected)))
	if b.NoTimes && x.Timed {
		x = view.TraceColumn("k")
		b.spec.XLabel, b.spec.XLim = "", experiments.AxisRange{}
		b.remark(view.NoTimesNote)
	}
	if b.NoTimes && y.Timed {
		y = view.TraceColumn("f_evals")
		b.spec.YLabel, b.spec.YLim = "", experiments.AxisRange{}
		b.remark("Measured times are left out of this build, and evaluations stand in their place.")
	}
	l := b.arrange(needs{pools: true})
	var blank []*view.Run
	b.eachPanel(l, func(title string, runs []*view.Run) {
		lines := plotting.Lines{Slopes: b.slopes()}
		for _, m := range b.members(l, runs) {
			traced, untraced := lists.Partition(b.winners(l, m.runs), func(r *view.Run) bool { return hasNumbers(r.Trace(x.Name)) && hasNumbers(r.Trace(y.Name)) })
			blank = append(blank, untraced...)
			m.runs = traced
			lines.Series = append(lines.Series, b.curves(l, m, x.Name, y.Name)...)
		}
		panel := plotting.Panel{
			Title: title, X: plotting.Axis{Label: x.Label, Whole: x.Whole, Scale: plotting.LinearScale},
			Y: plotting.Axis{Label: y.Label, Whole: y.Whole},
		}
		if isResidual(y.Name) {
			panel.Y.Scale = plotting.LogScale
		}
		if panel.Plot = lines; len(lines.Series) > 0 {
			b.add(panel)
		}
	})
	panels := b.figure.Plot.Panels
	if b.spec.XScale == "log" || b.spec.XScale == "" && b.spec.XLim == (experiments.AxisRange{}) && len(b.spec.Slopes) == 0 && slices.ContainsFunc(panels, isLopsided) {
		for i := range panels {
			panels[i].X.Scale = plotting.LogScale
			b.startAfterZero(panels[i].Plot.(plotting.Lines).Series, x.Name)
		}
	}
	if len(blank) > 0 {
		b.remark("There is no " + traceNoun(y) + " to draw for " + b.Subset(blank, b.selected) + ".")
	}
	b.remarkOnReference(y.Name)
	return b.caption(traceNoun(y) + " against " + traceNoun(x))
}

// progress returns the column that best shows how the runs converge.
func progress(runs []*view.Run) string {
	done := lists.Filter(runs, view.Done)
	for _, column := range []string{"error", "projected_grad_norm", "grad_norm"} {
		if lists.Every(done, func(r *view.Run) bool { return hasNumbers(r.Trace(column)) }) {
			return column
		}
	}
	return "f"
}

func isResidual(column string) bool {
	return view.IsAccuracy(column) && column != "f" || column == "step"
}

func hasNumbers(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) })
}

func traceNoun(c experiments.Column) string {
	nouns := map[string]string{
		"k": "iteration", "f": "value of $f$", "grad_norm": "gradient norm", "error": "error", "alpha": "step length",
		"step": "distance between iterates", "projected_grad_norm": "norm of the projected gradient", "seconds": "time",
		"trust_radius": "trust radius", "f_evals": "evaluations of $f$",
	}
	return cmp.Or(nouns[c.Name], c.Label)
}

func (b *builder) slopes() []plotting.Slope {
	var slopes []plotting.Slope
	for _, v := range b.spec.Slopes {
		slopes = append(slopes, plotting.Slope{Value: v})
	}
	return slopes
}

func isLopsided(panel plotting.Panel) bool {
	shortest, longest := math.Inf(1), 0.0
	for _, s := range panel.Plot.(plotting.Lines).Series {
		if len(s.X) > 3 { // a curve of one or two steps has no shape to lose
			end := s.X[len(s.X)-1]
			shortest, longest = min(shortest, end), max(longest, end)
		}
	}
	return longest > lopsided*shortest
}

// startAfterZero drops the points that a logarithmic axis cannot hold.
func (b *builder) startAfterZero(series []plotting.Series, x string) {
	for i := range series {
		s := &series[i]
		first := sort.Search(len(s.X), func(k int) bool { return s.X[k] > 0 })
		if s.X, s.Y = s.X[first:], s.Y[first:]; s.Low != nil {
			s.Low, s.High = s.Low[first:], s.High[first:]
		}
		if first > 0 && x == "k" {
			b.remark("The axis of iterations is logarithmic, and begins at $k = 1$.")
		}
	}
}

// curves returns a curve for each run, or one with a band for all of them.
func (b *builder) curves(l layout, m member, x, y string) []plotting.Series {
	if len(m.runs) > 1 && (b.spec.Band != "none" || b.spec.Aggregate != "") {
		return []plotting.Series{b.banded(l, m, x, y)}
	}
	var series []plotting.Series
	for _, r := range m.runs {
		series = append(series, plotting.Series{Label: m.label, Style: m.style, X: r.Trace(x), Y: r.Trace(y), Diverged: view.Diverged(r)})
	}
	return series
}

// banded summarizes several runs. One that has ended keeps its last value, so that the curve does not jump.
func (b *builder) banded(l layout, m member, x, y string) plotting.Series {
	statistic := cmp.Or(b.spec.Aggregate, "median")
	if succeeded := lists.Filter(m.runs, view.Succeeded); statistic == "mean_success" {
		m.runs = succeeded
	} else if statistic == "success" {
		statistic = "median"
	}
	var xs, ys [][]float64
	for _, r := range m.runs {
		xs, ys = append(xs, r.Trace(x)), append(ys, r.Trace(y))
	}
	s := plotting.Series{Label: m.label, Style: m.style, X: grid(xs)}
	for _, at := range s.X {
		var values []float64
		for i := range xs {
			k := sort.Search(len(xs[i]), func(k int) bool { return xs[i][k] > at })
			if v := ys[i][max(k-1, 0)]; !math.IsNaN(v) {
				values = append(values, v)
			}
		}
		slices.Sort(values)
		s.Y = append(s.Y, view.Reduce(values, statistic))
		b.extendBand(&s, values)
	}
	b.remarkOnPooling(l, "Lines", statistic)
	b.remark("A run that has ended keeps its last value.")
	return s
}

// grid returns the abscissae of all the curves, thinned evenly but for the first ones.
func grid(xs [][]float64) []float64 {
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(xs...))))
	stride := len(all)/bandPoints + 1
	var kept []float64
	for i, x := range all {
		if i < bandPoints/10 || i%stride == 0 || i == len(all)-1 {
			kept = append(kept, x)
		}
	}
	return kept
}

func (b *builder) extendBand(s *plotting.Series, sorted []float64) {
	if b.spec.Band == "none" {
		return
	}
	tail := 0.0
	if b.spec.Band == "quartiles" {
		tail = 0.25
	}
	s.Low, s.High = append(s.Low, view.Quantile(sorted, tail)), append(s.High, view.Quantile(sorted, 1-tail))
}

func (b *builder) remarkOnPooling(l layout, marks, statistic string) {
	sentence := marks + " show the " + view.StatisticName(statistic) + ", taken over " + b.Over(l.pooled)
	switch {
	case marks != "Lines" || b.spec.Band == "none" || statistic == "success":
	case b.spec.Band == "quartiles":
		sentence += ", and bands the quartiles"
	default:
		sentence += ", and bands the range"
	}
	b.remark(sentence + ".")
}
