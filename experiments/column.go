package experiments

import (
	"optreport/experiments/internal/running/results"
	"optreport/internal/csvout"
	"optreport/internal/lists"
)

// Column describes a column of results.csv or of a trace.
type Column struct {
	Name string
	// Label heads an axis or a table column. It is in lower case, with maths between dollar signs.
	Label string
	Doc   string
	// Input is set for a column that decides a run: its problem, start, method, settings and parameters.
	Input bool
	// Whole is set for a count, Text for a column that holds no numbers, and Timed for a measured time.
	Whole, Text, Timed bool
}

// ResultColumns describes the columns of results.csv other than settings and parameters.
func ResultColumns() []Column { return columns(append(results.Identity(), results.Outcomes()...)) }

// TraceColumns describes every column that a trace can have.
func TraceColumns() []Column {
	gap := Column{Name: "gap", Label: "$f(x_k) - f^*$", Doc: "The value less the problem's minimum. It is for figures and tables, and is not in the file."}
	return append(columns(results.TraceColumns()), gap)
}

func columns(defined []results.Column) []Column {
	return lists.Map(defined, func(c results.Column) Column { return Column(c) })
}

// Value is a cell: a Number if IsNumber, else Text. The zero Value is an empty cell.
type Value struct {
	Text     string
	Number   float64
	IsNumber bool
}

// Empty reports whether the column does not apply.
func (v Value) Empty() bool { return v == Value{} }

// String returns the text, or the fewest digits that give the number back exactly.
func (v Value) String() string { return csvout.Cell(v).String() }
