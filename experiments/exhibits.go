package experiments

import "optreport/experiments/internal/reading/studyfile"

// Figure is an entry of `figures`. It embeds a [Selection] and its [Places]. A zero field was not given, and columns
// are named as in results.csv. docs/study-file.md describes the key behind each field.
//
//	Name            string
//	Type            string     contour, surface, curve, convergence, sweep, bars, heatmap or profile
//	Panels, Series  []string   the columns that tell panels and series apart
//	Columns         int        panels in a row
//	X, Y, Value     string     columns: of the trace for convergence, else of the results
//	Aggregate       string     over draws: mean, median, min, max, mean_success or success
//	Band            string     over draws: range, quartiles or none
//	Best            string     keep, for each point or series, the run with the least value of this column
//	Slopes          []float64
//	Title, Caption  string
//	XLabel, YLabel  string
//	XLim, YLim      AxisRange
//	XScale, YScale  string     linear or log
//	Width           float64    as a share of the text width
//	Height          float64    in cm
//	Legend          string     auto, none or below
//	LevelCount      int        `levels` as a number
//	Levels          []float64  `levels` as a list
//	Equal, Path     *bool
//	Zoom            bool
//	ZoomWindow      []float64  xmin, xmax, ymin, ymax; nil with Zoom leaves the choice open
//	View            []float64  azimuth and elevation, in degrees
//	Show            string     f or derivative
//	Steps           int
type Figure = studyfile.Figure

// Table is an entry of `tables`. It embeds a [Selection] and its [Places]. A zero field was not given, but Type is
// always set. docs/study-file.md describes the key behind each field.
//
//	Name           string
//	Type           string           summary or iterates
//	Rows, Columns  []string         the columns of results.csv that tell them apart
//	Values         []Measure        columns of the results, or of the trace for iterates
//	Aggregate      string           over draws, for the values that name no statistic of their own
//	SummaryRow     string           a statistic to add under the single draws
//	Best           string           keep, for each cell, the run with the least value of this column
//	K              []IterationSpan
//	Digits         int
//	Caption        string
//	Bold           *bool
type Table = studyfile.Table

// Selection picks runs. The zero Selection picks all.
//
//	Of     []string     the experiments to take runs from; all when it is empty
//	Where  []Condition  a run must meet every one
type Selection = studyfile.Selection

// Condition keeps the runs whose Column holds one of Values, which are strings. A value is read as the study file reads
// it: "1e5" matches 100000, "Steepest Descent" matches steepest-descent, and "none" matches an empty cell.
type Condition = studyfile.Condition

// Measure is a column, or a statistic of it over several runs.
//
//	Statistic  string  empty, or mean, median, min, max, range, mean_success or success
//	Column     string  empty for success
type Measure = studyfile.Measure

// IterationSpan is the iterations From, From+Step, ... as far as To. A negative end counts back: -1 is the last.
type IterationSpan = studyfile.Span

// AxisRange is the extent of an axis, from Min to Max. Each is a *float64, and one that is nil is chosen from the data.
type AxisRange = studyfile.Range

// Places tells where a figure or table was written. It is empty for one made by a program.
//
//	Position                 Position  of the entry's name
//	PositionOf(key, offset)  Position  of the byte at offset in the value of key, or else of the entry
type Places = studyfile.Places
