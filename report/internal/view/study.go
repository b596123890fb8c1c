// Package view looks at a study's runs as a reader does: what tells them apart, how they group, which did best, and
// what to call each of them. Figures, tables and prose all build on it, so that they agree.
//
// A label here is text with TeX between dollar signs, as typeset.Label and content.Label read it.
package view

import (
	"slices"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/internal/lists"
)

// Run is a run of the study.
type Run = experiments.Run

// A Study is a study before or after its runs. It is not safe for concurrent use.
type Study struct {
	*experiments.Study
	// NoTimes hides every measured time.
	NoTimes bool

	columns      map[string]experiments.Column
	columnNames  []string
	options      map[string]solver.Option
	titles       map[string]string // of the methods
	dimensions   []string
	inputs       map[string]map[*Run]experiments.Value
	descriptions map[*experiments.Problem]experiments.ProblemTeX
}

// New returns the view of a study.
func New(study *experiments.Study, noTimes bool) *Study {
	s := &Study{
		Study: study, NoTimes: noTimes,
		columns:      map[string]experiments.Column{},
		options:      map[string]solver.Option{},
		titles:       map[string]string{},
		inputs:       map[string]map[*Run]experiments.Value{},
		descriptions: map[*experiments.Problem]experiments.ProblemTeX{},
	}
	for _, o := range solver.Options() {
		s.options[o.Key] = o
	}
	for _, m := range solver.Methods() {
		s.titles[m.Name] = m.Title
	}
	for _, c := range slices.Concat(study.Columns(), experiments.ResultColumns()) {
		if _, known := s.columns[c.Name]; !known {
			s.columns[c.Name], s.columnNames = c, append(s.columnNames, c.Name)
		}
	}
	s.dimensions = s.rankDimensions()
	return s
}

// rankDimensions orders the input columns by how well each names a difference between runs. Of two columns that
// change together, the earlier one labels the runs.
func (s *Study) rankDimensions() []string {
	var parameters, swept, choices, numbers []string
	for _, c := range s.Columns() {
		option, isSetting := s.options[c.Name]
		isSwept := slices.ContainsFunc(s.Experiments, func(e *experiments.Experiment) bool { return slices.Contains(e.Swept, c.Name) })
		switch {
		case !c.Input || slices.Contains([]string{"experiment", "problem", "n", "start", "draw", "variant", "method"}, c.Name):
		case s.IsParameter(c.Name):
			parameters = append(parameters, c.Name)
		case isSetting && option.Kind == solver.Choice:
			choices = append(choices, c.Name)
		case isSwept:
			swept = append(swept, c.Name)
		default:
			numbers = append(numbers, c.Name)
		}
	}
	return slices.Concat([]string{"variant", "problem", "method", "n"}, parameters, []string{"start", "draw"}, choices, swept, numbers, []string{"experiment"})
}

// Pending reports whether the runs have yet to be executed.
func (s *Study) Pending() bool { return len(s.Runs) > 0 && s.Runs[0].Result == nil }

// Column describes a column of the results.
func (s *Study) Column(name string) experiments.Column { return s.columns[name] }

// ColumnNames lists the columns of the results.
func (s *Study) ColumnNames() []string { return slices.Clone(s.columnNames) }

// TraceColumn describes a column of the traces.
func TraceColumn(name string) experiments.Column {
	for _, c := range experiments.TraceColumns() {
		if c.Name == name {
			return c
		}
	}
	return experiments.Column{Name: name, Label: Plain(name)}
}

// Hidden reports whether the column is a measured time that must not be shown.
func (s *Study) Hidden(column string) bool { return s.NoTimes && s.columns[column].Timed }

// Value returns a run's cell.
func (s *Study) Value(r *Run, column string) experiments.Value {
	if s.Hidden(column) {
		return experiments.Value{}
	}
	if !s.columns[column].Input {
		return r.Value(column)
	}
	if s.inputs[column] == nil {
		s.inputs[column] = make(map[*Run]experiments.Value, len(s.Runs))
	}
	v, ok := s.inputs[column][r]
	if !ok {
		v = r.Value(column)
		s.inputs[column][r] = v
	}
	return v
}

// Pick returns the runs that a selection picks. While the study is pending, conditions on results hold for every run.
func (s *Study) Pick(selection experiments.Selection) []*Run {
	if s.Pending() {
		return s.Candidates(selection)
	}
	selection.Where = slices.DeleteFunc(slices.Clone(selection.Where), func(c experiments.Condition) bool { return s.Hidden(c.Column) })
	return s.Select(selection)
}

// Candidates returns the runs that a selection could pick, whatever their results.
func (s *Study) Candidates(selection experiments.Selection) []*Run {
	selection.Where = slices.DeleteFunc(slices.Clone(selection.Where), func(c experiments.Condition) bool {
		column, known := s.columns[c.Column]
		return known && !column.Input
	})
	return s.Select(selection)
}

// Describe returns a problem in TeX.
func (s *Study) Describe(p *experiments.Problem) experiments.ProblemTeX {
	d, ok := s.descriptions[p]
	if !ok {
		d = p.Describe()
		s.descriptions[p] = d
	}
	return d
}

// IsParameter reports whether the column is a parameter of a problem.
func (s *Study) IsParameter(column string) bool {
	if _, isSetting := s.options[column]; isSetting || !s.columns[column].Input {
		return false
	}
	return slices.ContainsFunc(s.Runs, func(r *Run) bool {
		return slices.ContainsFunc(r.Parameters, func(p experiments.Parameter) bool { return p.Column == column })
	})
}

// IsFunction reports whether the column changes the function that is minimized.
func (s *Study) IsFunction(column string) bool {
	return column == "problem" || column == "n" || s.IsParameter(column)
}

// IsCase reports whether the column is part of the task (function and start), and not of the way to solve it.
func (s *Study) IsCase(column string) bool {
	return column == "start" || column == "draw" || s.IsFunction(column)
}

// CaseColumns lists the columns for which IsCase holds.
func (s *Study) CaseColumns() []string { return lists.Filter(s.dimensions, s.IsCase) }

// FunctionColumns lists the columns for which IsFunction holds.
func (s *Study) FunctionColumns() []string { return lists.Filter(s.dimensions, s.IsFunction) }

// IsNumeric reports whether the column is an input on a numeric scale, along which a quantity can be plotted.
func (s *Study) IsNumeric(column string) bool {
	if option, ok := s.options[column]; ok {
		return option.Kind != solver.Choice
	}
	return column == "n" || s.IsParameter(column)
}
