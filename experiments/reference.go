package experiments

import (
	"optreport/experiments/internal/formula"
	"optreport/experiments/internal/reading/problem"
	"optreport/experiments/internal/reading/studyfile"
)

// KeySection is one group of the study file's keys, with a Name such as "figures", a Title and its Keys.
type KeySection = studyfile.Section

// Key describes a key of the study file in plain text: its Name, what it Accepts, its Default and its Doc.
type Key = studyfile.Key

// KeySections describes every key of the study file, the solver's settings included.
func KeySections() []KeySection { return studyfile.Reference() }

// Schema returns a JSON Schema of the study file, for editors.
func Schema() []byte { return studyfile.Schema(problem.Names()) }

// Builtin is a function or constant of the formula language, with its Name, Usage and Doc.
type Builtin = formula.Builtin

// Builtins lists the functions and constants of the formula language.
func Builtins() []Builtin { return formula.Builtins() }
