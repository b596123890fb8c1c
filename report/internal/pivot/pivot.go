// Package pivot turns the entries of `tables` into tables of results.
package pivot

import (
	"strings"

	"optreport/experiments"
	"optreport/internal/diag"
	"optreport/report/internal/content"
	"optreport/report/internal/table"
	"optreport/report/internal/view"
)

// Build makes the table that spec describes, with a caption of its own wording. Before the runs it has no numbers.
func Build(study *view.Study, spec experiments.Table) (*table.Table, diag.Diagnostics) {
	t := &table.Table{At: diag.Position(spec.Position), Label: "tbl-" + spec.Name}
	b := &builder{Study: study, spec: spec, table: t, selected: study.Pick(spec.Selection)}
	caption := "No run meets the conditions of this table."
	switch {
	case len(b.selected) == 0:
		t.Columns = []table.Column{{Head: content.Text("Runs")}}
		t.Rows = []table.Row{{Cells: []table.Cell{table.Number(0)}}}
		at := diag.Position(spec.PositionOf("where", 0))
		b.problems = append(b.problems, diag.Diagnostic{Position: at, Message: "no run meets the conditions of the table " + spec.Name, Warning: true})
	case spec.Type == "iterates":
		caption = b.iterates()
	default:
		caption = b.summary()
	}
	t.Caption = content.Label(caption).From(t.At)
	if remarks := view.Sentences(b.remarks...); remarks != "" {
		t.Notes = append(t.Notes, table.Note{Text: content.Label(remarks).From(t.At)})
	}
	return t, b.problems
}

type builder struct {
	*view.Study
	spec     experiments.Table
	selected []*view.Run
	table    *table.Table
	remarks  []string
	problems diag.Diagnostics
}

func (b *builder) remark(sentence string) { b.remarks = append(b.remarks, sentence) }

// caption ends a sentence that says what is shown with the methods, the task and the settings.
func (b *builder) caption(what string) string {
	return view.Sentences(what+" "+b.Methods(b.selected)+b.Task(b.selected)+".", b.Settings(b.selected))
}

// stubCell shows a run's value in a column that names rows.
func (b *builder) stubCell(r *view.Run, column string) table.Cell {
	switch v := b.Value(r, column); {
	case v.IsNumber && strings.HasPrefix(b.InputTeX(column, v.Number), "10^") && column == "n": // as in heads and legends
		return table.Cell{IsNumber: true, Value: v.Number, Format: table.Format{Notation: table.Power}}
	case v.IsNumber:
		return table.Number(v.Number)
	case v.Empty():
		return table.Missing()
	case column == "method":
		return table.Label(view.Capital(b.Name(r, column)))
	}
	return table.Label(b.Name(r, column))
}

func (b *builder) stubColumn(column string) table.Column {
	return table.Column{
		Head: content.Label(view.Capital(b.Head(column))), Name: column, Format: table.Format{Notation: table.Shortest, Digits: 15},
		Evident: column == "variant" || column == "method" || column == "problem",
	}
}
