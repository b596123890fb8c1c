package pivot

import (
	"math"

	"optreport/internal/glossary"
	"optreport/report/internal/table"
	"optreport/report/internal/wording"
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
		format := b.format(b.Column(m.Column), values)
		for c := t.Stub + i; c < len(t.Columns); c += len(l.measures) {
			t.Columns[c].Format = format
		}
	}
}

// isCoarse reports whether a column's values have few digits. The share of successes, with no column, has too.
func isCoarse(c glossary.Column) bool {
	return c.Name == "" || c.Format == glossary.Time || c.Format == glossary.Exponent || c.Format == glossary.Count
}

func (b *builder) format(c glossary.Column, values []float64) table.Format {
	// Where a table has values such as f or the error, `digits` is meant for those.
	digits, allCoarse := b.spec.Digits, len(b.spec.Values) > 0
	for _, m := range b.spec.Values {
		allCoarse = allCoarse && isCoarse(b.Column(m.Column))
	}
	if isCoarse(c) && !allCoarse {
		digits = 0
	}
	format := table.Format{Digits: digits}.For(values...)
	switch {
	case c.Is(glossary.Input) || c.Format == glossary.Exact:
		return table.Format{Notation: table.Shortest, Digits: 15}
	case digits > 0:
	case c.Format == glossary.Count && format.Notation != table.Integer:
		return table.Format{Notation: table.Fixed, Digits: 1}
	case c.Format == glossary.Time:
		return wording.SecondsFormat
	case c.Format == glossary.Exponent:
		return table.Format{Notation: table.Fixed, Digits: 2}
	case c.Format == glossary.Position:
		return coordinateFormat(values, 4)
	case c.Format == glossary.StepLength:
		return table.Format{Notation: table.Shortest, Digits: 3}
	case c.Format == glossary.Objective && format.Notation != table.Scientific:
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
