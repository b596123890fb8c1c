package experiments

import (
	"strings"

	"optreport/internal/diag"
	"optreport/internal/lists"
)

// Position is a place in a file. Line and Column count from 1, columns in characters; 0 means unknown.
type Position struct {
	File         string
	Line, Column int
}

// String returns file:line:column, without the parts that are unknown.
func (p Position) String() string { return diag.Position(p).String() }

// Diagnostic is one error or warning.
type Diagnostic struct {
	Position
	Message, Hint string
	SourceLine    string // the line at Position, shown above a caret
	Warning       bool
}

// NewDiagnostic returns an error at a position in text, which is the whole content of that file.
func NewDiagnostic(at Position, text, message, hint string) Diagnostic {
	return diagnostic(diag.At(diag.Position(at), text, message, hint))
}

// Error returns "hw3.yaml:7:12: message", then the line with a caret, then the hint.
func (d Diagnostic) Error() string {
	return diag.Diagnostic{Position: diag.Position(d.Position), Message: d.Message, Hint: d.Hint, SourceLine: d.SourceLine, Warning: d.Warning}.Error()
}

// String is the same as Error.
func (d Diagnostic) String() string { return d.Error() }

// Diagnostics is a list of errors and warnings. As an error it stands for bad input.
type Diagnostics []Diagnostic

// Error prints every entry.
func (ds Diagnostics) Error() string { return strings.Join(lists.Map(ds, Diagnostic.Error), "\n") }

// Failed reports whether any entry is more than a warning.
func (ds Diagnostics) Failed() bool {
	return !lists.Every(ds, func(d Diagnostic) bool { return d.Warning })
}

func diagnostic(d diag.Diagnostic) Diagnostic {
	return Diagnostic{Position(d.Position), d.Message, d.Hint, d.SourceLine, d.Warning}
}

func diagnostics(ds diag.Diagnostics) Diagnostics { return lists.Map(ds, diagnostic) }

// SpellingHint returns the hint for a word that is none of the candidates: `did you mean "newton"?` if one is near, or
// else "choose from" and their list.
func SpellingHint(word string, candidates []string) string { return diag.Choose(word, candidates) }

// FindName returns the index of the name that word spells, whatever its letter case, spaces and dashes; or -1.
func FindName(word string, names []string) int { return diag.Find(word, names) }
