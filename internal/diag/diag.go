// Package diag describes faults in a user's files: where they are, what is wrong and how to mend it.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"optreport/internal/lists"
)

// Position is a place in a file. Line and Column count from 1, columns in characters; 0 means unknown.
type Position struct {
	File         string
	Line, Column int
}

// String returns file:line:column, without the parts that are unknown.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// After returns the position that follows text, if text begins at p.
func (p Position) After(text string) Position {
	if p.Line == 0 {
		return p
	}
	for _, r := range text {
		p.Column++
		if r == '\n' {
			p.Line, p.Column = p.Line+1, 1
		}
	}
	return p
}

// Diagnostic is one error or warning.
type Diagnostic struct {
	Position
	Message, Hint string
	SourceLine    string // the line at Position, shown above a caret
	Warning       bool
}

// At returns an error at p, which quotes its line of text.
func At(p Position, text, message, hint string) Diagnostic {
	d := Diagnostic{Position: p, Message: message, Hint: hint}
	number := 0
	for line := range strings.Lines(text) {
		if number++; number == p.Line {
			d.SourceLine = strings.TrimRight(line, "\r\n")
			break
		}
	}
	return d
}

// String is the same as Error.
func (d Diagnostic) String() string { return d.Error() }

// Error returns the position and message, the line with a caret, and the hint.
func (d Diagnostic) Error() string {
	var b strings.Builder
	if d.File != "" {
		b.WriteString(printable(d.Position.String()) + ": ")
	}
	if d.Warning {
		b.WriteString("warning: ")
	}
	b.WriteString(printable(d.Message))
	if strings.TrimSpace(d.SourceLine) != "" {
		line, caret := excerpt(printable(d.SourceLine), d.Column)
		b.WriteString("\n    " + line)
		if d.Column > 0 {
			b.WriteString("\n    " + strings.Repeat(" ", caret) + "^")
		}
	}
	if d.Hint != "" {
		b.WriteString("\n    hint: " + printable(d.Hint))
	}
	return b.String()
}

// printable keeps a file's control characters away from the terminal, and makes a tab one column wide.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// excerpt cuts a long line down to the part around column, and says how many characters precede the caret.
func excerpt(line string, column int) (string, int) {
	const width = 120
	caret := min(max(column-1, 0), utf8.RuneCountInString(line))
	runes := []rune(line)
	if len(runes) <= width {
		return line, caret
	}
	from := min(max(caret-width/2, 0), len(runes)-width)
	line, caret = string(runes[from:from+width]), caret-from
	if from > 0 {
		line, caret = "…"+line, caret+1
	}
	if from+width < len(runes) {
		line += "…"
	}
	return line, caret
}

// Diagnostics is a list of errors and warnings. As an error it stands for bad input.
type Diagnostics []Diagnostic

// Error prints every entry.
func (ds Diagnostics) Error() string { return strings.Join(lists.Map(ds, Diagnostic.Error), "\n") }

// Failed reports whether any entry is more than a warning.
func (ds Diagnostics) Failed() bool {
	return slices.ContainsFunc(ds, func(d Diagnostic) bool { return !d.Warning })
}

// Sorted returns the entries in the order of their positions.
func Sorted(ds Diagnostics) Diagnostics {
	return slices.SortedStableFunc(slices.Values(ds), func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
}
