package results

import (
	"io"
	"maps"
	"slices"

	"optreport/internal/csvout"
	"optreport/internal/glossary"
)

// WriteRuns writes results.csv from the cells of each row.
func WriteRuns(w io.Writer, columns []glossary.Column, rows int, noTimes bool, cell func(row int, column string) csvout.Cell) error {
	out := csvout.NewWriter(w)
	for _, c := range columns {
		out.Add(csvout.Text(c.Name))
	}
	out.EndRow()
	for row := range rows {
		for _, c := range columns {
			if c.Format == glossary.Time && noTimes {
				out.Add(csvout.Cell{})
			} else {
				out.Add(cell(row, c.Name))
			}
		}
		out.EndRow()
	}
	return out.Flush()
}

// WriteTrace writes one row for each iterate. Columns that only this run has come last, by name.
func (r Run) WriteTrace(w io.Writer, noTimes bool) error {
	out := csvout.NewWriter(w)
	var columns [][]float64
	add := func(name string, values []float64) {
		out.Add(csvout.Text(name))
		columns = append(columns, values)
	}
	for _, c := range traces() {
		if c.written == never || c.Format == glossary.Time && noTimes {
			continue
		}
		if values := r.Series(c.Name); values != nil || c.written == always {
			add(c.Name, values)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.Trace.Measured)) {
		if index(traces(), name) < 0 {
			add(name, r.Trace.Measured[name])
		}
	}
	out.EndRow()
	for k := range r.Trace.Len() {
		for _, values := range columns {
			if k < len(values) {
				out.Add(csvout.Number(values[k]))
			} else {
				out.Add(csvout.Cell{})
			}
		}
		out.EndRow()
	}
	return out.Flush()
}
