// Package tabular reads a table of numbers as MATLAB, NumPy, pandas, R and spreadsheets save it.
package tabular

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
func Read(text string) (*Table, error) { return nil, nil }
