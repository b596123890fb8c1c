// Package sweep expands the experiments of a study file into runs, and answers questions about them.
package sweep

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"optreport/experiments/internal/formula"
	"optreport/experiments/internal/reading/keys"
	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/internal/running/results"
	"optreport/experiments/solver"
	"optreport/internal/csvout"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

type node = yamltree.Node

// Plan is every run of a study.
type Plan struct {
	Experiments []*Experiment
	// Columns are those of results.csv.
	Columns []results.Column

	runs     []*Run
	complete bool
	names    []string // of Columns
}

// Experiment is a named list of runs.
type Experiment struct {
	Name, Title string
	Swept       []string
	Runs        []*Run
}

// Expand makes the runs of a file, and checks each as far as that can be done without running it.
func Expand(file *studyfile.File, problems *problem.Catalog, log *yamltree.Log) *Plan {
	defer problems.Close()
	x := &expander{file: file, problems: problems, log: log, plan: &Plan{}, used: map[usage]bool{}, known: map[*node]bool{}, sound: log.Errors() == 0}
	for _, e := range file.Experiments {
		x.experiment(e)
	}
	for _, l := range file.Defaults {
		x.checkParameters(*l, problems.Problems())
	}
	p := x.plan
	p.complete = log.Errors() == 0
	p.defineColumns(x.parameterNames)
	taken := map[string]bool{}
	for _, e := range p.Experiments {
		e.Swept = p.swept(e.Runs)
		for _, r := range e.Runs {
			r.traceName = traceName(r, e.Swept, taken)
		}
	}
	return p
}

func sweepColumns() []results.Column {
	return []results.Column{
		{Name: "iterates", Label: "iterates", Doc: "The file of an imported run.", Input: true, Text: true},
		{Name: "radius", Label: "radius", Doc: "How far a random start may lie from its start in each coordinate.", Input: true},
		{Name: "seed", Label: "seed", Doc: "The seed of the random starts.", Input: true, Whole: true},
	}
}

// defineColumns keeps the settings and parameters that some run uses; or all of them while runs are missing.
func (p *Plan) defineColumns(parameters []string) {
	present, seen := map[string]bool{}, map[*combination]bool{}
	for _, r := range p.runs {
		if !seen[r.combination] {
			seen[r.combination] = true
			for key := range r.cells {
				present[key] = true
			}
		}
		present["iterates"] = present["iterates"] || r.Iterates != nil
		present["radius"], present["seed"] = present["radius"] || r.showRadius, present["seed"] || r.showSeed
	}
	p.Columns = results.Identity()
	for _, c := range append(settingColumns(), sweepColumns()...) {
		if c.Name != "method" && (present[c.Name] || !p.complete) {
			p.Columns = append(p.Columns, c)
		}
	}
	taken := results.Names(append(slices.Clone(p.Columns), results.Outcomes()...))
	columnOf := map[string]string{}
	add := func(name string) string {
		if columnOf[name] == "" {
			column := name
			for slices.Contains(taken, column) {
				column = "parameter_" + column
			}
			columnOf[name], taken = column, append(taken, column)
			p.Columns = append(p.Columns, results.Column{Name: column, Label: "$" + formula.Symbol(name) + "$", Doc: "A parameter of the problem.", Input: true})
		}
		return columnOf[name]
	}
	for _, r := range p.runs {
		for i := range r.Parameters {
			r.Parameters[i].Column = add(r.Parameters[i].Name)
		}
	}
	if !p.complete {
		for _, name := range parameters {
			add(name)
		}
	}
	p.Columns = append(p.Columns, results.Outcomes()...)
	p.names = results.Names(p.Columns)
}

func settingColumns() []results.Column {
	var columns []results.Column
	for _, o := range solver.Options() {
		c := results.Column{Name: o.Key, Label: strings.ReplaceAll(o.Key, "_", " "), Doc: o.Doc, Input: true, Whole: o.Kind == solver.Integer, Text: o.Kind == solver.Choice}
		if o.Symbol != "" {
			c.Label = "$" + o.Symbol + "$"
		}
		columns = append(columns, c)
	}
	return columns
}

// swept returns the columns that tell runs apart. It tries causes before what may follow from them: a column counts
// only if it splits runs that agree in the columns tried before.
func (p *Plan) swept(runs []*Run) []string {
	var inputs []string
	for _, c := range p.Columns {
		if c.Input {
			inputs = append(inputs, c.Name)
		}
	}
	order := []string{"problem", "variant", "method", "iterates", "start"}
	try := func(column string) {
		if !slices.Contains(order, column) {
			order = append(order, column)
		}
	}
	for _, r := range runs {
		for _, v := range r.Parameters {
			try(v.Column)
		}
	}
	order = append(order, "n", "draw")
	for _, r := range runs {
		for _, v := range r.chosen {
			if v.listed {
				try(v.key)
			}
		}
	}
	type class struct {
		parent int
		cell   csvout.Cell
	}
	group, groups := make([]int, len(runs)), 1
	var swept []string
	for _, column := range slices.Concat(order, inputs) {
		if groups >= len(runs) {
			break
		}
		split := map[class]int{}
		for i, r := range runs {
			c := class{group[i], r.Value(column, nil)}
			if _, ok := split[c]; !ok {
				split[c] = len(split)
			}
			group[i] = split[c]
		}
		if len(split) > groups {
			swept, groups = append(swept, column), len(split)
		}
	}
	return slices.DeleteFunc(inputs, func(name string) bool { return !slices.Contains(swept, name) })
}

// traceName makes a path of letters, digits and harmless signs that differs from all those taken, in any letter case.
func traceName(r *Run, swept []string, taken map[string]bool) string {
	parts := []string{r.Experiment}
	for _, column := range swept {
		if v := r.Value(column, nil); v.IsNumber {
			parts = append(parts, column+v.String())
		} else if v.Text != "" {
			parts = append(parts, v.Text)
		}
	}
	words := strings.FieldsFunc(strings.ReplaceAll(strings.Join(parts, " "), "+", ""), func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '-' && c != '.'
	})
	const longest = 120
	stem := strings.Join(words, "_")
	if stem = strings.Trim(strings.ToValidUTF8(stem[:min(len(stem), longest)], ""), "."); stem == "" || keys.Reserved(stem) {
		stem = "run_" + stem
	}
	name := stem
	if taken[caseless(name)] {
		name = fmt.Sprintf("%s_%d", stem, len(taken)+1)
	}
	for taken[caseless(name)] {
		name += "_"
	}
	taken[caseless(name)] = true
	return "traces/" + name + ".csv"
}

func caseless(name string) string { return strings.ToLower(strings.ToUpper(name)) }

// Complete reports whether every run is known.
func (p *Plan) Complete() bool { return p.complete }

// ExperimentNames lists the experiments.
func (p *Plan) ExperimentNames() []string {
	var names []string
	for _, e := range p.Experiments {
		names = append(names, e.Name)
	}
	return names
}

// ColumnNames lists the columns of results.csv.
func (p *Plan) ColumnNames() []string { return p.names }

func (p *Plan) column(name string) (results.Column, bool) {
	if i := diag.Find(name, p.names); i >= 0 {
		return p.Columns[i], true
	}
	return results.Column{}, false
}
