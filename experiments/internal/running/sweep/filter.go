package sweep

import (
	"math"
	"slices"
	"strings"

	"optreport/experiments/internal/formula"
	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/internal/running/results"
	"optreport/experiments/solver"
	"optreport/internal/csvout"
	"optreport/internal/diag"
)

// Filter is a selection, ready to test runs.
type Filter struct {
	tests   []test
	nothing bool // it names an unknown column
}

type test struct {
	column results.Column
	values []wanted
	folded map[string]string // of the cells seen so far, which repeat
}

// wanted is a value of a condition in each of the forms in which it can match.
type wanted struct {
	text, folded string
	number       float64 // NaN if it is none
}

// Filter prepares a selection.
func (p *Plan) Filter(s studyfile.Selection) Filter {
	var f Filter
	conditions := s.Where
	if len(s.Of) > 0 {
		conditions = append([]studyfile.Condition{{Column: "experiment", Values: s.Of}}, conditions...)
	}
	for _, c := range conditions {
		column, ok := p.column(c.Column)
		f.nothing = f.nothing || !ok
		t := test{column: column, folded: map[string]string{}}
		for _, text := range c.Values {
			t.values = append(t.values, want(column, text))
			if column.Name == "start" {
				t.values = append(t.values, want(column, problem.LabelOfText(text)))
			}
		}
		f.tests = append(f.tests, t)
	}
	return f
}

func want(column results.Column, text string) wanted {
	w := wanted{text: text, folded: fold(text), number: math.NaN()}
	if !column.Text {
		if v, err := studyfile.Evaluate(text, formula.Env{}); err == nil {
			w.number = v
		}
	}
	return w
}

// fold ignores dashes only in a name: in a point they are minus signs.
func fold(text string) string {
	if studyfile.IsName(text) {
		return diag.Fold(text)
	}
	return strings.ToLower(strings.ReplaceAll(text, " ", ""))
}

func (t test) holds(cell csvout.Cell) bool {
	folded, known := t.folded[cell.Text]
	if !known && cell.Text != "" {
		folded = fold(cell.Text)
		t.folded[cell.Text] = folded
	}
	return slices.ContainsFunc(t.values, func(w wanted) bool {
		switch {
		case cell.IsNumber:
			return cell.Number == w.number || math.Abs(cell.Number-w.number) <= 1e-12*math.Abs(cell.Number) && !math.IsInf(cell.Number, 0)
		case cell.Empty():
			return w.folded == "none" || w.text == ""
		}
		return w.folded == folded
	})
}

// Keeps reports whether a run is picked. With no result, conditions on results are taken to hold.
func (f Filter) Keeps(r *Run, result *solver.Result) bool {
	return !f.nothing && !slices.ContainsFunc(f.tests, func(t test) bool {
		return (t.column.Input || result != nil) && !t.holds(r.Value(t.column.Name, result))
	})
}

// Count returns how many runs a selection can pick, whatever their results.
func (p *Plan) Count(s studyfile.Selection) int {
	f, count := p.Filter(s), 0
	for _, r := range p.runs {
		if f.Keeps(r, nil) {
			count++
		}
	}
	return count
}

// Values returns the distinct cells of a column among the runs that a selection can pick.
func (p *Plan) Values(s studyfile.Selection, column string) []string {
	f, seen := p.Filter(s), map[csvout.Cell]bool{{}: true}
	var values []string
	for _, r := range p.runs {
		if v := r.Value(column, nil); !seen[v] && f.Keeps(r, nil) {
			seen[v], values = true, append(values, v.String())
		}
	}
	return values
}
