package experiments

import (
	"io"
	"slices"

	"optreport/experiments/internal/reading/files"
	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/internal/running/results"
	"optreport/experiments/internal/running/sweep"
)

// Study is a study file, checked and expanded into runs.
type Study struct {
	// Name is the file's name without its extension. It is safe as the name of a file or folder.
	Name string
	// File is the path that was loaded, and Source its text.
	File, Source string

	Title, Date, Abstract string
	Authors               []string
	// Style is the name or file of a page style, and Text the name of a Markdown file. Both may be empty.
	Style, Text string

	// Problems holds those that the file defines or that a run uses.
	Problems    []*Problem
	Experiments []*Experiment
	// Figures and Tables are nil when the file leaves their choice open.
	Figures []Figure
	Tables  []Table
	// Runs is in the order of results.csv.
	Runs []*Run
	// Warnings holds what Load found doubtful but not wrong.
	Warnings Diagnostics

	file   *studyfile.File
	plan   *sweep.Plan
	folder *files.Folder
}

// Experiment is a named sweep.
type Experiment struct {
	Name, Title string
	// Swept names the columns that tell its runs apart, in the order of results.csv. It leaves out a setting that
	// merely follows from the method or the variant.
	Swept []string
	Runs  []*Run
}

// PositionOf returns where the byte at offset in the value of a top-level key, such as "abstract", was written.
func (s *Study) PositionOf(key string, offset int) Position { return s.file.PositionOf(key, offset) }

// ReadFile reads a file that the study names. It refuses one outside the study's root, symbolic links included.
// The error for a missing file matches fs.ErrNotExist.
func (s *Study) ReadFile(name string) ([]byte, error) { return s.folder.Read(name) }

// ReadText is like ReadFile, and decodes the file to UTF-8 with "\n" line breaks.
func (s *Study) ReadText(name string) (string, error) { return s.folder.ReadText(name) }

// PathOf returns the path by which a message should call a file that the study names.
func (s *Study) PathOf(name string) string { return s.folder.Path(name) }

// Columns returns the columns of the study's results.csv, in order.
func (s *Study) Columns() []Column { return slices.Clone(s.plan.Columns) }

// Select returns the runs that a selection picks, in the order of Runs. Names may be spelled in any way that the study
// file accepts; one that is unknown picks nothing.
func (s *Study) Select(selection Selection) []*Run {
	filter := s.plan.Filter(selection)
	var picked []*Run
	for _, r := range s.Runs {
		if filter.Keeps(r.plan, r.Result) {
			picked = append(picked, r)
		}
	}
	return picked
}

// WriteResults writes results.csv. With noTimes the seconds are left empty.
func (s *Study) WriteResults(w io.Writer, noTimes bool) error {
	return results.WriteRuns(w, s.plan.Columns, len(s.Runs), noTimes, func(row int, column string) Value {
		return s.Runs[row].Value(column)
	})
}

// CheckExpectations returns an error for each `expect` condition that the results break. It passes over skipped runs.
func (s *Study) CheckExpectations() Diagnostics {
	outcomes := make([]sweep.Outcome, len(s.Runs))
	for i, r := range s.Runs {
		outcomes[i] = sweep.Outcome{Run: r.plan, Result: r.Result}
	}
	return s.plan.Judge(s.file.Expect, outcomes)
}
