package pivot

import (
	"math"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/report/internal/table"
	"optreport/report/internal/view"
)

// chooseFormats gives a measure one notation under all the groups of columns.
func (b *builder) chooseFormats(l layout) {
	t := b.table
	for i, m := range l.measures {
		var values []float64
		for c := t.Stub + i; c < len(t.Columns); c += len(l.measures) {
			for _, row := range t.Rows {
				if cell := row.Cells[c]; cell.IsNumber && cell.Format == (table.Format{}) {
					values = append(values, cell.Value)
				}
			}
		}
		format := b.format(m.Column, values)
		for c := t.Stub + i; c < len(t.Columns); c += len(l.measures) {
			t.Columns[c].Format = format
		}
	}
}

func (b *builder) format(column string, values []float64) table.Format {
	// Where a table has values such as f or the error, `digits` is meant for those.
	isCoarse := func(column string) bool {
		return column == "seconds" || column == "order" || column == "" || b.Column(column).Whole
	}
	digits := b.spec.Digits
	if isCoarse(column) && (len(b.spec.Values) == 0 || !lists.Every(b.spec.Values, func(m experiments.Measure) bool { return isCoarse(m.Column) })) {
		digits = 0
	}
	format := table.Format{Digits: digits}.For(values...)
	switch {
	case b.Column(column).Input:
		return table.Format{Notation: table.Shortest, Digits: 15}
	case digits > 0:
	case b.Column(column).Whole && format.Notation != table.Integer:
		return table.Format{Notation: table.Fixed, Digits: 1}
	case column == "seconds":
		return view.SecondsFormat
	case column == "order":
		return table.Format{Notation: table.Fixed, Digits: 2}
	case column == "x1" || column == "x2":
		return coordinateFormat(values, 4)
	case column == "f" && format.Notation != table.Scientific: // near a minimum other than 0, runs differ only in late digits
		return table.Format{Digits: 6}.For(values...)
	}
	return format
}

// coordinateFormat writes coordinates with equal decimal places, unless they are huge or all tiny.
func coordinateFormat(values []float64, places int) table.Format {
	largest := 0.0
	for _, v := range values {
		if !math.IsNaN(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	if largest >= 1e5 || largest < 1e-3 {
		return table.Format{Notation: table.Scientific}
	}
	return table.Format{Notation: table.Fixed, Digits: places}
}
