package plotting

import (
	"bufio"
	"io"
	"math"
	"regexp"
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
	// A first pass finds the columns in use, so that no row is kept.
	used := [columnCount]bool{columnX: true, columnY: true}
	f.eachRow(func(r row) {
		for column := range r {
			used[column] = used[column] || r[column] != datum{}
		}
	})
	out := bufio.NewWriterSize(w, 32<<10)
	write := func(r row) {
		line := out.AvailableBuffer()
		for column := range r {
			if used[column] {
				line = append(r[column].appendTo(line), ',')
			}
		}
		line[len(line)-1] = '\n'
		out.Write(line) //nolint:errcheck // Flush reports it
	}
	var header row
	for column, name := range []string{"panel", "series", "k", "x", "y", "value", "low", "high", "converged"} {
		header[column].text = name
	}
	write(header)
	f.eachRow(write)
	return out.Flush()
}

func (f Figure) eachRow(visit func(row)) {
	for i, panel := range f.Panels {
		t := table{visit: visit}
		if len(f.Panels) > 1 {
			t.panel = textCell("(" + panelLetters(i) + ") " + panel.Title)
		}
		if panel.Plot != nil {
			panel.Plot.tabulate(&t, panel)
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

// datum is a number, or text that is ready for CSV. The zero value is empty.
type datum struct {
	text     string
	number   float64
	isNumber bool
}

func (c datum) appendTo(line []byte) []byte {
	switch {
	case !c.isNumber:
		return append(line, c.text...)
	case c.number == math.Trunc(c.number) && math.Abs(c.number) < 1e15:
		return strconv.AppendInt(line, int64(c.number), 10)
	}
	return strconv.AppendFloat(line, c.number, 'g', -1, 64)
}

type row [columnCount]datum

// table receives the rows of one panel.
type table struct {
	panel datum
	visit func(row)
}

func (t *table) add(r row) {
	r[columnPanel] = t.panel
	t.visit(r)
}

var innerFormula = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(;[ "]*)([=+@-])`) })

func textCell(label string) datum {
	text := strings.Join(strings.Fields(typeset.PlainText(label)), " ")
	if strings.Contains(text, ";") { // some spreadsheets start a cell there
		text = innerFormula().ReplaceAllString(text, "$1'$2")
	}
	if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" && strings.ContainsAny(text[:1], "=+-@") {
		text = "'" + text
	}
	if strings.ContainsAny(text, `,"`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return datum{text: text}
}

func numberCell(v float64) datum {
	if math.IsNaN(v) {
		return datum{}
	}
	return datum{number: v, isNumber: true}
}

func countCell(k int) datum { return numberCell(float64(k)) }

// positionCell returns a coordinate, or its category's name.
func positionCell(a Axis, v float64) datum {
	if v >= 0 && v < float64(len(a.Categories)) && v == math.Trunc(v) {
		return textCell(a.Categories[int(v)])
	}
	return numberCell(v)
}

func convergedCell(failed []bool, i int) datum {
	if failed == nil {
		return datum{}
	}
	return datum{text: strconv.FormatBool(!isSet(failed, i))}
}

// item and isSet read optional lists, which may be short.
func item(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}

func isSet(flags []bool, i int) bool { return i < len(flags) && flags[i] }
