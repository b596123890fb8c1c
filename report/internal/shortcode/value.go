package shortcode

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"optreport/experiments"
	"optreport/report/internal/content"
	"optreport/report/internal/markdown"
	"optreport/report/internal/table"
	"optreport/report/internal/view"
)

var (
	valueOptions = []string{"k", "digits", "decimals", "aggregate", "best"}
	aggregates   = []string{"min", "max", "mean", "median", "sum", "count", "mean_success", "success"}
)

// A query is what a value shortcode asks for.
type query struct {
	experiments.Selection
	column, aggregate, best string
	traced                  bool
	k                       int // counts back from the end if negative: -1 is the last iterate
	format                  table.Format
}

// value expands to one result, or to a statistic of several.
func value(c *call) markdown.Expansion {
	q, ok := c.query()
	if !ok {
		return markdown.Expansion{}
	}
	runs, candidates := c.Pick(q.Selection), c.Candidates(q.Selection)
	isInput := !q.traced && c.Column(q.column).Input
	dependsOnResults := q.best != "" || slices.ContainsFunc(q.Where, func(w experiments.Condition) bool { return !c.Column(w.Column).Input })
	if !dependsOnResults && !c.isOne(q, runs) {
		return markdown.Expansion{}
	}
	known := !dependsOnResults && (isInput || q.aggregate == "count")
	switch timed := c.Hidden(q.column) || q.traced && c.NoTimes && view.TraceColumn(q.column).Timed; {
	case known:
	case c.Pending():
		return number(0, q.format)
	case slices.ContainsFunc(candidates, (*view.Run).Skipped): // a statistic of the others would be a wrong number
		return words("[skipped]")
	case timed:
		return words("[not timed]")
	}
	if q.best != "" && len(runs) > 0 {
		runs = c.Best(runs, c.Varying(runs), q.best)
	}
	switch {
	case q.aggregate == "count":
		return number(float64(len(runs)), table.Format{})
	case len(runs) == 0:
		c.fail(c.code.At, "the conditions on results hold for none of the "+strconv.Itoa(len(candidates))+" runs; see results.csv", "the selection is empty")
		return markdown.Expansion{}
	case !c.isOne(q, runs):
		return markdown.Expansion{}
	case q.aggregate == "" && isInput && q.format == (table.Format{}):
		return c.input(runs, q.column)
	case q.aggregate == "" && !q.traced && c.Value(runs[0], q.column).Text != "":
		return words(c.Value(runs[0], q.column).Text)
	}
	return c.statistic(q, runs)
}

func (c *call) query() (q query, ok bool) {
	subject, given := c.arg("")
	if !given {
		c.fail(c.code.At, c.usage(), "the shortcode does not say which value")
		return q, false
	}
	experiment, column := "", subject.Value
	if dot := strings.LastIndex(column, "."); dot >= 0 {
		experiment, column = column[:dot], column[dot+1:]
	}
	of, ok := c.experiment(subject.At, experiment)
	if !ok {
		return q, false
	}
	names := c.ColumnNames()
	if arg, given := c.arg("k"); given {
		q.traced, q.k, names = true, c.iteration(arg), nil
		for _, column := range experiments.TraceColumns() {
			names = append(names, column.Name)
		}
	}
	q.column, _ = c.column(subject.At, column, names)
	if arg, given := c.arg("aggregate"); given {
		q.aggregate = c.aggregate(arg, q)
	}
	if arg, given := c.arg("best"); given {
		if q.best, ok = c.column(arg.At, arg.Value, c.ColumnNames()); ok && c.Column(q.best).Text {
			c.fail(arg.At, "name a column of numbers, such as error", "best cannot compare the column %s", q.best)
		}
	}
	q.format.Digits = max(c.whole("digits", 1, 17), 0)
	if places := c.whole("decimals", 0, 17); places >= 0 {
		q.format = table.Format{Notation: table.Fixed, Digits: places}
	}
	if q.column == "seconds" && q.format == (table.Format{}) {
		q.format = view.SecondsFormat
	}
	q.Selection, _ = c.selection(of, valueOptions...)
	return q, !c.problems.Failed()
}

func (c *call) iteration(arg markdown.Arg) int {
	if arg.Value == "last" {
		return -1
	}
	back, fromEnd := strings.CutPrefix(arg.Value, "last-")
	k, err := strconv.Atoi(back)
	if err != nil || k < 0 {
		c.fail(arg.At, "use a whole number, last, or last-1 for the iterate before it", "k cannot be %q", arg.Value)
	}
	if fromEnd {
		return -1 - k
	}
	return k
}

func (c *call) aggregate(arg markdown.Arg, q query) string {
	i := experiments.FindName(arg.Value, aggregates)
	if i < 0 {
		c.fail(arg.At, experiments.SpellingHint(arg.Value, aggregates), "unknown aggregate %q", arg.Value)
		return ""
	}
	if name := aggregates[i]; name != "count" && name != "success" && !q.traced && c.Column(q.column).Text {
		c.fail(arg.At, "use count, or a column of numbers", "the column %s has no %s", q.column, name)
	}
	return aggregates[i]
}

// isOne reports whether the runs give one value, and is an error if not.
func (c *call) isOne(q query, runs []*view.Run) bool {
	free := c.Varying(runs)
	if q.aggregate != "" || len(free) == 0 {
		return true
	}
	if !q.traced && c.Column(q.column).Input {
		if len(c.valuesOf(runs, q.column)) <= 1 {
			return true
		}
		free = []string{q.column}
	}
	var selectors []string
	for _, column := range free {
		example := append(c.valuesOf(runs, column), "none")[0]
		if strings.Contains(example, " ") && !strings.HasPrefix(example, "[") {
			example = `"` + example + `"`
		}
		selectors = append(selectors, column+"="+example)
	}
	c.fail(c.code.At, "pick one, as with "+strings.Join(selectors, " ")+"; or add aggregate=mean",
		"the value is ambiguous: %d runs match, which differ in %s", len(runs), view.List(free, "and"))
	return false
}

func (c *call) input(runs []*view.Run, column string) markdown.Expansion {
	r, ok := c.Constant(runs, column)
	switch {
	case !ok:
		c.fail(c.code.At, "", "these runs do not use %s", column)
		return markdown.Expansion{}
	case column == "method":
		return markdown.Expansion{Inlines: content.Label(c.MethodName(r))}
	}
	return markdown.Expansion{Inlines: content.Label(c.Name(r, column))}
}

func (c *call) statistic(q query, runs []*view.Run) markdown.Expansion {
	if q.aggregate == "success" {
		percent := table.Format{Notation: table.Fixed, Digits: q.format.Digits}.Numeral(100 * c.Statistic(runs, "success", ""))
		return markdown.Expansion{Inlines: content.Text(percent.String() + "%"), TeX: percent.TeX() + `\%`}
	}
	v := c.Statistic(runs, q.aggregate, q.column)
	if q.traced {
		v = view.Reduce(traceValues(runs, q), q.aggregate)
	}
	switch {
	case !math.IsNaN(v) && c.Column(q.column).Input && q.format == (table.Format{}):
		return markdown.Expansion{Inlines: content.Math(c.InputTeX(q.column, v))}
	case math.Abs(v) >= 1e5 && q.format.Notation == table.Auto && !c.Column(q.column).Whole && q.column != "k": // whole by chance, and no count
		return number(v, table.Format{Notation: table.Scientific, Digits: q.format.Digits})
	case !math.IsNaN(v):
		return number(v, q.format)
	case q.traced && len(runs) == 1 && q.k > runs[0].Result.Iterations:
		c.warn("k=last is its last iterate", "the run ended at k = %d, before k = %d", runs[0].Result.Iterations, q.k)
	default:
		c.warn("the cell is empty in the results, and prints as a dash", "there is no value of %s here", q.column)
	}
	return words("—")
}

func traceValues(runs []*view.Run, q query) []float64 {
	var values []float64
	for _, r := range runs {
		trace, k := r.Trace(q.column), q.k
		if k < 0 {
			k += len(trace)
		}
		if k >= 0 && k < len(trace) && !math.IsNaN(trace[k]) && (q.aggregate != "mean_success" || view.Succeeded(r)) {
			values = append(values, trace[k])
		}
	}
	slices.Sort(values)
	return values
}

func number(v float64, format table.Format) markdown.Expansion {
	numeral := format.Numeral(v)
	return markdown.Expansion{Inlines: numeral.Inlines(), TeX: numeral.TeX()}
}

func words(text string) markdown.Expansion { return markdown.Expansion{Inlines: content.Text(text)} }
