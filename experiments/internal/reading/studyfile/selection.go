package studyfile

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"optreport/experiments/internal/running/results"
	"optreport/experiments/solver"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

// Scope is what figures, tables and expectations can refer to.
type Scope interface {
	// Complete reports whether every run is known. After an error some are not.
	Complete() bool
	ExperimentNames() []string
	// ColumnNames lists the columns of results.csv; if the scope is not complete, every column that it could have.
	ColumnNames() []string
	// Count returns how many runs a selection can pick, whatever their results turn out to be.
	Count(Selection) int
	// Values returns the distinct cells that an input column has among the runs that a selection can pick.
	Values(s Selection, column string) []string
}

// Statuses lists every status of a run.
func Statuses() []string {
	var names []string
	for _, s := range []solver.Status{solver.Converged, solver.SmallStep, solver.SmallChange, solver.MaxIter, solver.Stalled,
		solver.Diverged, solver.Singular, solver.Timeout, solver.Skipped, solver.Ended} {
		names = append(names, string(s))
	}
	return names
}

// ReadExhibits reads the figures, tables and expectations.
func (f *File) ReadExhibits(scope Scope, log *yamltree.Log) {
	r := &reader{Log: log, scope: scope, sections: Reference}
	f.Figures = readExhibits(r, "figures", f.figures, readFigure)
	f.Tables = readExhibits(r, "tables", f.tables, readTable)
	if f.expect != nil {
		for _, n := range f.expect.Each() {
			f.Expect = append(f.Expect, readExpectation(r, n))
		}
	}
}

func readExhibits[V any](r *reader, key string, n *node, read func(*reader, yamltree.Entry) V) []V {
	switch {
	case n == nil || diag.Fold(n.Text) == "auto":
		return nil
	case diag.Fold(n.Text) == "none" || n.Kind == yamltree.List && len(n.Items) == 0:
		return []V{}
	}
	r.key = key
	return named("", nil, read).read(r, n)
}

type columnScope uint8

const (
	resultScope  columnScope = iota
	plottedScope             // the trace in a convergence figure or an iterates table, else the results
)

func column(scope columnScope) kind[string] {
	return kind[string]{"a column", scalarSchema(), func(r *reader, n *node) string {
		switch trace := results.Names(results.TraceColumns()); {
		case scope == plottedScope && (r.kind == "convergence" || r.kind == "iterates"):
			return r.traceColumn(n, trace)
		case scope == plottedScope && r.kind == "" && diag.Find(n.Text, trace) >= 0: // the type is wrong, and has its own error
			return n.Text
		}
		names := r.scope.ColumnNames()
		if diag.Find(n.Text, names) < 0 && diag.Find(n.Text, namesOf(settingKeys())) >= 0 {
			r.Error(n, fmt.Sprintf("no run of this study uses %s, so the results have no such column", n.Text), "check the methods and the settings that it goes with")
			return ""
		}
		return r.word(n, "column", names)
	}}
}

func (r *reader) traceColumn(n *node, names []string) string {
	switch diag.Fold(n.Text) {
	case "iteration", "iterations":
		return "k"
	case "evaluations":
		return "f_evals"
	case "time":
		return "seconds"
	}
	return r.word(n, "trace column", append(names, "gap"))
}

var selectionKeys = sync.OnceValue(func() []key[Selection] {
	experiment := kind[string]{"an experiment", scalarSchema(), func(r *reader, n *node) string { return r.word(n, "experiment", r.scope.ExperimentNames()) }}
	values := severalSchema(&schema{AnyOf: []*schema{reference("point"), {Type: []string{"null"}}}})
	return []key[Selection]{
		define("of", several(experiment), func(s *Selection) *[]string { return &s.Of }, "The experiments to take runs from.").withDefault("all"),
		define("where", symbols("values by column", values, readCondition), func(s *Selection) *[]Condition { return &s.Where },
			"Keeps the runs that have this value, or one of this list, in each column. The value none matches an empty cell."),
	}
})

func readCondition(r *reader, e yamltree.Entry) (Condition, bool) {
	c := Condition{Column: column(resultScope).read(r, e.Key)}
	value := kind[string]{read: func(r *reader, n *node) string {
		switch {
		case c.Column == "status":
			return r.word(n, "status", Statuses())
		case c.Column == "start" && n.Kind == yamltree.List:
			return listText(n)
		}
		return text("a value").read(r, n)
	}}
	c.Values = several(value).read(r, e.Value)
	if c.Column == "start" && e.Value.Kind == yamltree.List && len(c.Values) > 0 {
		// A flat list of numbers is one point, if a run has that start.
		if point := (Condition{"start", []string{listText(e.Value)}}); r.scope.Count(Selection{Where: []Condition{point}}) > 0 {
			return point, true
		}
	}
	return c, true
}

func listText(n *node) string {
	var texts []string
	for _, item := range n.Items {
		texts = append(texts, item.Text)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// checkSelection reports whether a selection is known to pick runs. It blames the first value that picks none.
func (r *reader) checkSelection(entry *node, s Selection) bool {
	if !r.scope.Complete() {
		return false
	}
	for i, c := range s.Where {
		written := entry.Get("where").Entries[i].Value
		earlier := Selection{s.Of, s.Where[:i]}
		for j, v := range c.Values {
			if r.scope.Count(Selection{s.Of, []Condition{{c.Column, []string{v}}}}) > 0 {
				continue
			}
			at := written
			if len(c.Values) == len(written.Items) {
				at = written.Items[j]
			}
			hint := diag.Choose(v, r.scope.Values(Selection{Of: s.Of}, c.Column))
			if hint == "" {
				hint = "these runs do not use " + c.Column
			}
			r.Error(at, fmt.Sprintf("no run%s has %s = %s", ofText(s.Of), c.Column, yamltree.Brief(v)), hint)
			return false
		}
		if r.scope.Count(Selection{s.Of, s.Where[:i+1]}) == 0 {
			hint := "the runs that the conditions before it pick do not use " + c.Column
			if values := r.scope.Values(earlier, c.Column); len(values) > 0 {
				hint = "with the conditions before it, " + diag.Choose("", values)
			}
			r.Error(written, fmt.Sprintf("no run%s meets all these conditions", ofText(s.Of)), hint)
			return false
		}
	}
	return true
}

func ofText(of []string) string {
	if len(of) == 0 {
		return ""
	}
	return " of " + strings.Join(of, " or ")
}

var expectationKeys = sync.OnceValue(func() []key[Expectation] {
	type e = Expectation
	bounds := symbols("numbers by column", scalarSchema(), func(r *reader, entry yamltree.Entry) (Bound, bool) {
		b := Bound{column(resultScope).read(r, entry.Key), number().read(r, entry.Value)}
		if slices.ContainsFunc(append(results.Identity(), results.Outcomes()...), func(c results.Column) bool { return c.Text && c.Name == b.Column }) {
			r.Error(entry.Key, fmt.Sprintf("the column %s holds no numbers", b.Column), "test a status with the key `status`")
		}
		return b, true
	})
	tolerance := pointer(plain(numberWhere("a number from 0", func(v float64) bool { return v >= 0 })))
	return append(lift(selectionKeys(), func(e *e) *Selection { return &e.Selection }),
		define("status", several(choice(Statuses()...)), func(e *e) *[]string { return &e.Status }, "The status that every run must have, or one of a list."),
		define("at_most", bounds, func(e *e) *[]Bound { return &e.AtMost }, "Upper bounds, as in {iterations: 25}."),
		define("at_least", bounds, func(e *e) *[]Bound { return &e.AtLeast }, "Lower bounds, as in {order: 1.8}."),
		define("near", bounds, func(e *e) *[]Bound { return &e.Near }, "Targets, as in {f: 0}. A value may differ by within + relative × abs(target)."),
		define("within", tolerance, func(e *e) **float64 { return &e.Within }, "The absolute tolerance of `near`.").withDefault("1e-8, or 0 beside relative"),
		define("relative", tolerance, func(e *e) **float64 { return &e.Relative }, "The relative tolerance of `near`.").withDefault("0"),
	)
})

func readExpectation(r *reader, n *node) Expectation {
	e := Expectation{At: n, StatusAt: n.Get("status")}
	before := r.Errors()
	r.key, r.kind = "a condition of expect", ""
	known := *n
	known.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(entry yamltree.Entry) bool {
		bare := diag.Find(entry.Key.Text, namesOf(expectationKeys())) < 0 && diag.Find(entry.Key.Text, r.scope.ColumnNames()) >= 0
		if bare {
			r.Error(entry.Key, entry.Key.Text+" is a column, and needs a test around it",
				fmt.Sprintf("write at_most: {%[1]s: ...}, at_least: {%[1]s: ...} or near: {%[1]s: ...}; or where: {%[1]s: ...} to pick runs", entry.Key.Text))
		}
		return bare
	})
	readKeys(r, &known, "expect key", expectationKeys(), &e)
	switch {
	case r.Errors() > before:
	case len(e.Status)+len(e.AtMost)+len(e.AtLeast)+len(e.Near) == 0:
		r.Error(n, "this condition tests nothing", "add status, at_most, at_least or near")
	case len(e.Near) == 0 && (e.Within != nil || e.Relative != nil):
		r.Error(n, "a tolerance goes only with near", "write near: {f: 0}, within: 1e-10")
	default:
		r.checkSelection(n, e.Selection)
	}
	return e
}
