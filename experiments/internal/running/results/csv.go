package results

import (
	"io"

	"optreport/experiments/solver"
	"optreport/internal/csvout"
)

// WriteRuns writes results.csv from the cells of each row.
func WriteRuns(w io.Writer, columns []Column, rows int, noTimes bool, cell func(row int, column string) csvout.Cell) error {
	out := csvout.NewWriter(w)
	for _, c := range columns {
		out.Add(csvout.Text(c.Name))
	}
	out.EndRow()
	for row := range rows {
		for _, c := range columns {
			if c.Timed && noTimes {
				out.Add(csvout.Cell{})
			} else {
				out.Add(cell(row, c.Name))
			}
		}
		out.EndRow()
	}
	return out.Flush()
}

// WriteTrace writes one row for each iterate.
func WriteTrace(w io.Writer, t *solver.Trace, noTimes bool) error {
	out := csvout.NewWriter(w)
	var columns [][]float64
	for _, c := range traceColumns() {
		if values := c.of(t); c.always || values != nil && (!c.Timed || !noTimes) {
			out.Add(csvout.Text(c.Name))
			columns = append(columns, values)
		}
	}
	out.EndRow()
	for k := range t.Len() {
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
