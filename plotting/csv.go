package plotting

import (
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"optreport/plotting/typeset"
)

// WriteCSV writes the figure's data, unthinned, one row for each point, bar
// or cell. The columns are those in use of panel, series, k, x, y, value, low,
// high and converged. Text that a spreadsheet would run as a formula gets a
// leading apostrophe.
func (f Figure) WriteCSV(w io.Writer) error {
	var t table
	for i, panel := range f.Panels {
		if t.panel = ""; len(f.Panels) > 1 {
			t.panel = textCell("(" + panelLetters(i) + ") " + panel.Title)
		}
		if panel.Plot != nil {
			panel.Plot.tabulate(&t, panel)
		}
	}
	out := csv.NewWriter(w)
	t.used[columnX], t.used[columnY] = true, true
	header := row{"panel", "series", "k", "x", "y", "value", "low", "high", "converged"}
	record := make([]string, 0, len(header))
	for _, r := range slices.Insert(t.rows, 0, header) {
		record = record[:0]
		for column, cell := range r {
			if t.used[column] {
				record = append(record, cell)
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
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

type row [columnCount]string

type table struct {
	panel string
	rows  []row
	used  [columnCount]bool
}

func (t *table) add(r row) {
	r[columnPanel] = t.panel
	t.rows = append(t.rows, r)
	for column, cell := range r {
		t.used[column] = t.used[column] || cell != ""
	}
}

var innerFormula = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(;[ "]*)([=+@-])`) })

func textCell(label string) string {
	text := strings.Join(strings.Fields(typeset.PlainText(label)), " ")
	if strings.Contains(text, ";") { // some spreadsheets start a cell there
		text = innerFormula().ReplaceAllString(text, "$1'$2")
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" && strings.ContainsAny(text[:1], "=+-@") {
		return "'" + text
	}
	return text
}

func numberCell(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// positionCell returns a coordinate, or its category's name.
func positionCell(a Axis, v float64) string {
	if v >= 0 && v < float64(len(a.Categories)) && v == math.Trunc(v) {
		return textCell(a.Categories[int(v)])
	}
	return numberCell(v)
}

func convergedCell(failed []bool, i int) string {
	if failed == nil {
		return ""
	}
	return strconv.FormatBool(!isSet(failed, i))
}

// item and isSet read optional lists, which may be short.
func item(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}

func isSet(flags []bool, i int) bool { return i < len(flags) && flags[i] }
