package results

import (
	"io"
	"maps"
	"slices"

	"optreport/internal/csvout"
	"optreport/internal/glossary"
)

// WriteTrace writes one row for each iterate. Columns that only this run has come last, by name.
func (r Run) WriteTrace(w io.Writer, noTimes bool) error {
	out := csvout.NewWriter(w, "inf")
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
