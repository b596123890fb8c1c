package experiments

import (
	"fmt"
	"slices"
	"strings"

	"optreport/experiments/internal/reading/keys"
	"optreport/experiments/internal/running/sweep"
	"optreport/internal/diag"
	"optreport/internal/lists"
	"optreport/internal/yamltree"
)

// Selection picks runs. The zero Selection picks all.
type Selection struct {
	Of    []string    // the experiments to take runs from; all when it is empty
	Where []Condition // a run must meet every one
}

// Condition keeps the runs whose Column holds one of Values. A value is read as the study file reads it: 1e5 matches
// 100000, "Steepest Descent" matches steepest-descent, and "none" matches an empty cell.
type Condition struct {
	Column string
	Values []string
}

// Select returns the runs that a selection picks, in the order of Runs. Names may be spelled in any way that the study
// file accepts; one that is unknown picks nothing.
func (s *Study) Select(selection Selection) []*Run {
	filter := s.filter(selection)
	return lists.Filter(s.Runs, func(r *Run) bool { return filter.Keeps(r.plan, r.Result) })
}

func (s *Study) filter(selection Selection) *sweep.Filter {
	f := s.plan.Filter()
	if len(selection.Of) > 0 {
		f.Require("experiment", selection.Of)
	}
	for _, c := range selection.Where {
		f.Require(c.Column, c.Values)
	}
	return f
}

// values returns the distinct cells of a column among the runs that a selection picks.
func (s *Study) values(selection Selection, column string) []string {
	seen := map[Value]bool{{}: true}
	var values []string
	for _, r := range s.Select(selection) {
		if v := r.Value(column); !seen[v] {
			seen[v], values = true, append(values, v.String())
		}
	}
	return values
}

// picksAny reports whether a selection can pick a run, whatever the results turn out to be.
func (s *Study) picksAny(selection Selection) bool {
	filter := s.filter(selection)
	return slices.ContainsFunc(s.Runs, func(r *Run) bool { return filter.Keeps(r.plan, nil) })
}

func (s *Study) selectionKeys() []keys.Key[Selection] {
	experiment := keys.NewKind("an experiment", keys.ScalarSchema(), func(r *keys.Reader, n *node) string {
		return r.Word(n, "experiment", s.plan.ExperimentNames())
	})
	values := keys.SeveralSchema(&keys.Schema{AnyOf: []*keys.Schema{keys.Ref("point"), {Type: []string{"null"}}}})
	return []keys.Key[Selection]{
		keys.Define("of", keys.Several(experiment), func(s *Selection) *[]string { return &s.Of }, "The experiments to take runs from.").WithDefault("all"),
		keys.Define("where", keys.Symbols("values by column", values, s.readCondition), func(s *Selection) *[]Condition { return &s.Where },
			"Keeps the runs that have this value, or one of this list, in each column. The value none matches an empty cell."),
	}
}

func (s *Study) readCondition(r *keys.Reader, e yamltree.Entry) (Condition, bool) {
	c := Condition{Column: s.resultColumn().Read(r, e.Key)}
	value := keys.Kind[string]{Read: func(r *keys.Reader, n *node) string {
		switch {
		case c.Column == "status":
			return r.Word(n, "status", statuses())
		case c.Column == "start" && n.Kind == yamltree.List:
			return listText(n)
		}
		return keys.Text("a value").Read(r, n)
	}}
	c.Values = keys.Several(value).Read(r, e.Value)
	if c.Column == "start" && e.Value.Kind == yamltree.List && len(c.Values) > 0 {
		// A flat list of numbers is one point, if a run has that start.
		if point := (Condition{"start", []string{listText(e.Value)}}); s.picksAny(Selection{Where: []Condition{point}}) {
			return point, true
		}
	}
	return c, true
}

func listText(n *node) string {
	return "[" + strings.Join(lists.Map(n.Items, func(item *node) string { return item.Text }), ", ") + "]"
}

// checkSelection reports whether a selection is known to pick runs. It blames the first value that picks none.
func (s *Study) checkSelection(r *keys.Reader, entry *node, asked Selection) bool {
	if !s.plan.Complete() {
		return false
	}
	for i, c := range asked.Where {
		written := entry.Get("where").Entries[i].Value
		earlier := Selection{asked.Of, asked.Where[:i]}
		for j, v := range c.Values {
			if s.picksAny(Selection{asked.Of, []Condition{{c.Column, []string{v}}}}) {
				continue
			}
			at := written
			if len(c.Values) == len(written.Items) {
				at = written.Items[j]
			}
			hint := diag.Choose(v, s.values(Selection{Of: asked.Of}, c.Column))
			if hint == "" {
				hint = "these runs do not use " + c.Column
			}
			r.Error(at, fmt.Sprintf("no run%s has %s = %s", ofText(asked.Of), c.Column, yamltree.Brief(v)), hint)
			return false
		}
		if !s.picksAny(Selection{asked.Of, asked.Where[:i+1]}) {
			hint := "the runs that the conditions before it pick do not use " + c.Column
			if values := s.values(earlier, c.Column); len(values) > 0 {
				hint = "with the conditions before it, " + diag.Choose("", values)
			}
			r.Error(written, fmt.Sprintf("no run%s meets all these conditions", ofText(asked.Of)), hint)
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
