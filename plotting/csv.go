package plotting

import (
	"io"
	"math"
	"strconv"
	"strings"

	"optreport/internal/csvout"
	"optreport/plotting/typeset"
)

// WriteCSV writes the figure's data, unthinned, one row for each point, bar
// or cell. The columns are those in use of panel, series, k, x, y, value, low,
// high and converged. Text that a spreadsheet would run as a formula gets a
// leading apostrophe.
func (f Figure) WriteCSV(w io.Writer) error {
	// A first pass finds the columns in use, so that no row is kept.
	used := [columnCount]bool{columnX: true, columnY: true}
	f.eachRow(func(r row) {
		for column := range r {
			used[column] = used[column] || !r[column].Empty()
		}
	})
	out := csvout.NewWriter(w, "+Inf")
	write := func(r row) {
		for column := range r {
			if used[column] {
				out.Add(r[column])
			}
		}
		out.EndRow()
	}
	var header row
	for column, name := range []string{"panel", "series", "k", "x", "y", "value", "low", "high", "converged"} {
		header[column].Text = name
	}
	write(header)
	f.eachRow(write)
	return out.Flush()
}

func (f Figure) eachRow(visit func(row)) {
	for i, panel := range f.Panels {
		var name csvout.Cell
		if len(f.Panels) > 1 {
			name = textCell("(" + panelLetters(i) + ") " + panel.Title)
		}
		if panel.Plot != nil {
			panel.Plot.tabulate(func(r row) {
				r[columnPanel] = name
				visit(r)
			}, panel)
		}
	}
}

const (
	columnPanel = iota
	columnSeries
	columnK
	columnX
	columnY
	columnValue
	columnLow
	columnHigh
	columnConverged
	columnCount
)

type row [columnCount]csvout.Cell

func textCell(label string) csvout.Cell {
	return csvout.Text(strings.Join(strings.Fields(typeset.PlainText(label)), " "))
}

func countCell(k int) csvout.Cell { return csvout.Number(float64(k)) }

// positionCell returns a coordinate, or its category's name.
func positionCell(a Axis, v float64) csvout.Cell {
	if v >= 0 && v < float64(len(a.Categories)) && v == math.Trunc(v) {
		return textCell(a.Categories[int(v)])
	}
	return csvout.Number(v)
}

func convergedCell(failed []bool, i int) csvout.Cell {
	if failed == nil {
		return csvout.Cell{}
	}
	return csvout.Text(strconv.FormatBool(!isSet(failed, i)))
}

// item and isSet read optional lists, which may be short.
func item(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}

func isSet(flags []bool, i int) bool { return i < len(flags) && flags[i] }
