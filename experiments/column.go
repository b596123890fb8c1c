package experiments

import (
	"optreport/experiments/internal/running/results"
	"optreport/experiments/internal/running/sweep"
	"optreport/internal/csvout"
	"optreport/internal/glossary"
	"optreport/internal/lists"
)

// Column describes a column of results.csv or of a trace.
type Column struct {
	Name string
	// Label heads an axis or a table column. It has no opening capital, and maths between dollar signs.
	Label string
	Doc   string
	// Input is set for a column that decides a run: its problem, start, method, settings and parameters.
	Input bool
	// Whole is set for a count, Text for a column that holds no numbers, and Timed for a measured time.
	Whole, Text, Timed bool
}

// ResultColumns describes the columns of results.csv other than settings and parameters.
func ResultColumns() []Column { return columns(append(sweep.Leading(), results.Outcomes()...)) }

// TraceColumns describes every column that a trace can have.
func TraceColumns() []Column { return columns(results.Traces()) }

func columns(defined []glossary.Column) []Column {
	return lists.Map(defined, func(c glossary.Column) Column {
		return Column{c.Name, c.Label, c.Doc, c.Is(glossary.Input), c.Format == glossary.Count, c.Format == glossary.Text, c.Format == glossary.Time}
	})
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
