package results

import (
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"optreport/experiments/solver"
)

// Value is a cell: a Number if IsNumber, else Text. The zero Value is an empty cell.
type Value struct {
	Text     string
	Number   float64
	IsNumber bool
}

// Number returns the cell that holds v. NaN gives an empty cell.
func Number(v float64) Value {
	if math.IsNaN(v) {
		return Value{}
	}
	return Value{Number: v, IsNumber: true}
}

// Empty reports whether the column does not apply.
func (v Value) Empty() bool { return v == Value{} }

// String returns the text, or the fewest digits that give the number back exactly.
func (v Value) String() string {
	if v.IsNumber {
		return string(appendNumber(nil, v.Number))
	}
	return v.Text
}

func appendNumber(b []byte, v float64) []byte {
	switch {
	case math.IsNaN(v):
		return b
	case math.IsInf(v, 1):
		return append(b, "inf"...)
	case math.IsInf(v, -1):
		return append(b, "-inf"...)
	case math.Abs(v) < 1e15 && v == float64(int64(v)):
		return strconv.AppendInt(b, int64(v), 10)
	}
	return strconv.AppendFloat(b, v, 'g', -1, 64)
}

var innerFormula = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([;\t\r\n][\s"]*)([=+@-])`) })

// appendText quotes text as CSV asks, and puts an apostrophe before what a spreadsheet would run as a formula.
// Where semicolons or tabs separate cells, a cell can start after one of those too.
func appendText(b []byte, text string) []byte {
	if strings.ContainsAny(text, ";\t\r\n") {
		text = innerFormula().ReplaceAllString(text, "$1'$2")
	}
	if trimmed := strings.TrimSpace(text); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		if _, err := strconv.ParseFloat(text, 64); err != nil || strings.Trim(text, "+-.0123456789eE") != "" {
			text = "'" + text
		}
	}
	if strings.ContainsAny(text, ",;\"\t\r\n") { // some spreadsheets split at semicolons and tabs
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}

// rowWriter gathers rows, and writes them in large pieces.
type rowWriter struct {
	w   io.Writer
	buf []byte
}

// endRow turns the comma after the last cell into a line break.
func (w *rowWriter) endRow(last bool) error {
	w.buf[len(w.buf)-1] = '\n'
	if !last && len(w.buf) < 1<<16 {
		return nil
	}
	_, err := w.w.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}

// WriteRuns writes results.csv from the cells of each row.
func WriteRuns(w io.Writer, columns []Column, rows int, noTimes bool, cell func(row int, column string) Value) error {
	out := rowWriter{w: w}
	for _, c := range columns {
		out.buf = append(appendText(out.buf, c.Name), ',')
	}
	err := out.endRow(rows == 0)
	for row := 0; row < rows && err == nil; row++ {
		for _, c := range columns {
			switch v := cell(row, c.Name); {
			case c.Timed && noTimes:
			case v.IsNumber:
				out.buf = appendNumber(out.buf, v.Number)
			default:
				out.buf = appendText(out.buf, v.Text)
			}
			out.buf = append(out.buf, ',')
		}
		err = out.endRow(row == rows-1)
	}
	return err
}

// WriteTrace writes one row for each iterate.
func WriteTrace(w io.Writer, t *solver.Trace, noTimes bool) error {
	out := rowWriter{w: w}
	var columns [][]float64
	for _, c := range traceColumns() {
		if values := c.of(t); c.always || values != nil && (!c.Timed || !noTimes) {
			out.buf, columns = append(append(out.buf, c.Name...), ','), append(columns, values)
		}
	}
	rows := t.Len()
	err := out.endRow(rows == 0)
	for k := 0; k < rows && err == nil; k++ {
		for _, values := range columns {
			if k < len(values) {
				out.buf = appendNumber(out.buf, values[k])
			}
			out.buf = append(out.buf, ',')
		}
		err = out.endRow(k == rows-1)
	}
	return err
}
