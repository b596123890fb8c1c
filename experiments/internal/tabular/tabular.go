// Package tabular reads a table of numbers as MATLAB, NumPy, pandas, R and spreadsheets save it.
package tabular

import (
	"fmt"
	"unicode/utf8"
)

// Table is a matrix of numbers. An unnamed index column is not part of it.
type Table struct {
	Header     []string // the name of each column, or nil
	Rows, Cols int
	Values     []float64 // by rows; "nan" and "inf" are errors
}

// Error is a fault at a place in the file.
type Error struct {
	Line, Column  int // counted from 1; Column counts characters
	Message, Hint string
}

func (e *Error) Error() string { return e.Message }

// Read parses text, which textfile.Decode has cleaned. The error is an *Error.
func Read(text string) (*Table, error) {
	table, err := read(text)
	if err != nil {
		return nil, err
	}
	return table, nil
}

func read(text string) (*Table, *Error) {
	shape, err := survey(text)
	if err != nil {
		return nil, err
	}
	table := &Table{Header: shape.header, Cols: shape.width - shape.labels}
	var values numbers
	var cells []cell
	var gap *place
	for l := range lines(text) {
		if l.number < shape.firstLine || l.isComment() {
			continue
		}
		if cells = shape.cellsOf(l, cells[:0]); len(cells) == 0 {
			if gap == nil && shape.width == 1 {
				gap = &place{line: l, column: shape.margin + 1}
			}
			continue
		}
		if gap != nil {
			return nil, gap.fault("fill it in, or remove the line", "in a lone column, an empty line may be a missing value")
		}
		for k := shape.labels; k < max(len(cells), shape.width); k++ {
			at := place{line: l, offset: len(l.text), column: shape.margin + k + 1}
			if k < len(cells) {
				at.offset, at.text = cells[k].offset, cells[k].text
			}
			switch {
			case k >= shape.width:
				return nil, at.fault("look for a stray "+shape.separator.String()+"; a number with a comma in it needs quotes",
					"this row has %d cells, where the others have %d", len(cells), shape.width)
			case at.text == "":
				return nil, at.fault("fill it in, or remove the row", "the value is missing")
			}
			if err := values.add(at); err != nil {
				return nil, err
			}
		}
		table.Rows++
	}
	table.Values, err = values.settle(shape.separator)
	return table, err
}

// place is a cell and where it is.
type place struct {
	line   line
	offset int // in bytes
	column int // in cells, from 1
	text   string
}

func (p place) fault(hint, format string, args ...any) *Error {
	return &Error{
		Line: p.line.number, Column: 1 + utf8.RuneCountInString(p.line.text[:p.offset]), Hint: hint,
		Message: fmt.Sprintf("row %d, column %d: ", p.line.number, p.column) + fmt.Sprintf(format, args...),
	}
}

// quoted returns the start of the cell, for a message.
func (p place) quoted() string { return fmt.Sprintf("%.40q", p.text) }
