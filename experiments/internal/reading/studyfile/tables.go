package studyfile

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"optreport/experiments/internal/formula"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

func tableTypes() []string { return []string{"summary", "iterates"} }

func statistics() []string {
	return []string{"mean", "median", "min", "max", "range", "mean_success", "success"}
}

var tableKeys = sync.OnceValue(func() []key[Table] {
	type t = Table
	keys := []key[t]{define("type", choice(tableTypes()...), func(t *t) *string { return &t.Type }, "A cell for each run, or a row for each iteration.").withDefault("summary")}
	keys = append(keys, lift(selectionKeys(), func(t *t) *Selection { return &t.Selection })...)
	return append(keys,
		define("rows", headings(), func(t *t) *[]string { return &t.Rows }, "The columns of the results whose values make the rows.").withDefault("what is swept"),
		define("columns", headings(), func(t *t) *[]string { return &t.Columns }, "Those whose values make groups of columns."),
		define("values", several(measure()), func(t *t) *[]Measure { return &t.Values }, "What the cells show: a column such as f, a statistic such as mean(iterations), or success. For iterates, columns of the trace."),
		define("aggregate", choice(statistics()...), func(t *t) *string { return &t.Aggregate }, "How to combine the draws, for values that name no statistic.").onlyFor("summary"),
		define("summary_row", choice(statistics()...), func(t *t) *string { return &t.SummaryRow }, "A statistic to add under the single draws.").onlyFor("summary"),
		define("best", column(resultScope), func(t *t) *string { return &t.Best }, "Of the runs that share a cell, keep the one with the least of this column."),
		define("k", several(span()), func(t *t) *[]Span { return &t.K }, "The iterations to show, as in [0..5, 10, 20..100 step 20, last].").onlyFor("iterates"),
		define("digits", count(1, 17), func(t *t) *int { return &t.Digits }, "Significant digits."),
		define("caption", text("text"), func(t *t) *string { return &t.Caption }, "The caption, in Markdown.").withDefault("the problem and settings"),
		define("bold", pointer(boolean()), func(t *t) **bool { return &t.Bold }, "Whether the best comparable value is bold.").withDefault("true"),
	)
})

// headings is several columns; the empty list asks for none.
func headings() kind[[]string] {
	columns := several(column(resultScope))
	return kind[[]string]{columns.accepts, columns.schema, func(r *reader, n *node) []string {
		if n.Kind == yamltree.List && len(n.Items) == 0 {
			return []string{}
		}
		return columns.read(r, n)
	}}
}

func measure() kind[Measure] {
	return kind[Measure]{"a column or statistic", scalarSchema(), func(r *reader, n *node) Measure {
		open := strings.IndexByte(n.Text, '(')
		switch {
		case r.kind != "iterates" && open < 0 && diag.Fold(n.Text) == "successrate":
			r.Unknown(n, "column", []string{"success"})
			return Measure{}
		case r.kind == "iterates" || open < 0 && diag.Fold(n.Text) != "success":
			return Measure{Column: column(plottedScope).read(r, n)}
		case open < 0:
			return Measure{Statistic: "success"}
		}
		return Measure{
			Statistic: r.word(n.Slice(0, open), "statistic", slices.DeleteFunc(statistics(), func(s string) bool { return s == "success" })),
			Column:    column(resultScope).read(r, n.Slice(open+1, len(strings.TrimSuffix(n.Text, ")")))),
		}
	}}
}

var spanPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(.+?)(?:\.\.\.?(.+?)(?:step(.+))?)?$`) })

func span() kind[Span] {
	const accepts = "an iteration or range"
	return kind[Span]{accepts, scalarSchema(), func(r *reader, n *node) Span {
		text := strings.ToLower(strings.ReplaceAll(strings.Join(strings.Fields(n.Text), ""), "…", ".."))
		if text == "all" {
			return Span{0, -1, 1}
		}
		if m := spanPattern().FindStringSubmatch(text); m != nil {
			from, ok := iteration(m[1], 0)
			to, toOK := iteration(m[2], from)
			step, stepOK := iteration(m[3], 1)
			if ok && toOK && stepOK && step > 0 && (from <= to || from >= 0 && to < 0) {
				return Span{from, to, step}
			}
		}
		r.bad(n, accepts, "write 10, 0..5, 0..100 step 20, last, last-2..last or all")
		return Span{}
	}}
}

// iteration reads a whole number, "last" as -1, or "last-2" as -3.
func iteration(text string, fallback int) (int, bool) {
	switch text {
	case "":
		return fallback, true
	case "last", "end":
		return -1, true
	}
	back, fromEnd := strings.CutPrefix(text, "last-")
	v, err := Evaluate(back, formula.Env{})
	// 0-5 would be a difference, where a range was meant.
	if err != nil || v < 0 || v > math.MaxInt32-1 || v != math.Floor(v) || strings.Contains(back, "-") {
		return 0, false
	}
	if fromEnd {
		return -1 - int(v), true
	}
	return int(v), true
}

func readTable(r *reader, e yamltree.Entry) Table {
	t := Table{Name: r.fileName(e.Key, "a table"), Type: "summary", Places: Places{e.Key.Position(), e.Value}}
	before := r.Errors()
	r.key, r.kind = "the table "+yamltree.Brief(t.Name), typeOf(e.Value, tableTypes(), t.Type)
	readKeys(r, e.Value, "table key", tableKeys(), &t)
	if r.Errors() > before {
		return t
	}
	for i, name := range t.Columns {
		if slices.Contains(t.Rows, name) {
			r.Error(e.Value.Get("columns").Each()[i], name+" is in both rows and columns", "keep it in one")
		}
	}
	r.checkSelection(e.Value, t.Selection)
	return t
}
