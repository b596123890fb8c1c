package experiments

import "optreport/internal/diag"

// Position is a place in a file: File, and Line and Column counted from 1, or 0 where unknown. Columns count characters.
type Position = diag.Position

// Diagnostic is an error, or a warning if Warning is set. It embeds its [Position], and has a Message, a Hint and the
// SourceLine. It prints as "hw3.yaml:7:12: message", then the line with a caret, then the hint.
type Diagnostic = diag.Diagnostic

// Diagnostics is a slice of [Diagnostic]. As an error it stands for bad input. Its method Failed reports whether any
// entry is more than a warning.
type Diagnostics = diag.Diagnostics

// NewDiagnostic returns an error at a position in text, which is the whole content of that file.
func NewDiagnostic(at Position, text, message, hint string) Diagnostic {
	return diag.At(at, text, message, hint)
}

// SpellingHint returns the hint for a word that is none of the candidates: `did you mean "newton"?` if one is near, or
// else "choose from" and their list.
func SpellingHint(word string, candidates []string) string { return diag.Choose(word, candidates) }

// FindName returns the index of the name that word spells, whatever its letter case, spaces and dashes; or -1.
func FindName(word string, names []string) int { return diag.Find(word, names) }
