package studyfile

import "optreport/internal/diag"

// Condition keeps the runs whose Column holds one of Values. A value is read as the study file reads it: 1e5 matches
// 100000, "Steepest Descent" matches steepest-descent, and "none" matches an empty cell.
type Condition struct {
	Column string
	Values []string
}

// Selection picks runs: those of the experiments Of (all when it is empty) that meet every condition of Where.
type Selection struct {
	Of    []string
	Where []Condition
}

// Range is the extent of an axis. An end that is nil is chosen from the data.
type Range struct{ Min, Max *float64 }

// Figure is an entry of `figures`. A zero field was not given. Names of experiments and columns are as results.csv
// spells them.
type Figure struct {
	Name string
	Selection
	Type           string // contour, surface, curve, convergence, sweep, bars, heatmap or profile
	Panels, Series []string
	Columns        int    // panels in a row
	X, Y, Value    string // columns: of the trace for convergence, else of the results
	Aggregate      string // over draws: mean, median, min, max, mean_success or success
	Band           string // over draws: range, quartiles or none
	Best           string // keep, for each point or series, the run with the least value of this column
	Slopes         []float64
	Title, Caption string
	XLabel, YLabel string
	XLim, YLim     Range
	XScale, YScale string  // linear or log
	Width          float64 // as a share of the text width
	Height         float64 // in cm
	Legend         string  // auto, none or below
	LevelCount     int     // `levels: 12`
	Levels         []float64
	Equal          *bool
	Zoom           bool
	ZoomWindow     []float64 // xmin, xmax, ymin, ymax; nil with Zoom leaves the choice open
	Path           *bool
	View           []float64 // azimuth and elevation, in degrees
	Show           string    // f or derivative
	Steps          int
	Places
}

// Table is an entry of `tables`. A zero field was not given, but Type is always set.
type Table struct {
	Name string
	Selection
	Type          string // summary or iterates
	Rows, Columns []string
	Values        []Measure // columns of the results, or of the trace for iterates
	Aggregate     string    // over draws, for the values that name no statistic of their own
	SummaryRow    string    // a statistic to add under the single draws
	Best          string    // keep, for each cell, the run with the least value of this column
	K             []Span
	Digits        int
	Caption       string
	Bold          *bool
	Places
}

// Measure is a column, or a statistic of it over several runs.
type Measure struct {
	Statistic string // "", mean, median, min, max, range, mean_success or success
	Column    string // empty for success
}

// Span is the iterations From, From+Step, ... as far as To. A negative end counts back: -1 is the last iteration.
type Span struct{ From, To, Step int }

// Places tells where an entry and its values were written. It is empty for an entry made by a program.
type Places struct {
	Position diag.Position // of the entry's name
	node     *node
}

// PositionOf returns the place of the byte at offset in the value of key, or else of the entry.
func (p Places) PositionOf(key string, offset int) diag.Position {
	if value := p.node.Get(key); value != nil {
		return value.PositionAt(offset)
	}
	return p.Position
}

// Expectation is an entry of `expect`.
type Expectation struct {
	Selection
	At              *node
	Status          []string
	StatusAt        *node
	AtMost, AtLeast []Bound
	Near            []Bound
	// A value is near when it is within Within + Relative·|target| of its target.
	Within, Relative *float64
}

// Bound is a number for a column.
type Bound struct {
	Column string
	Number
}
