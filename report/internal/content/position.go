package content

import (
	"fmt"
	"slices"
)

// A Position is a place in a source file. Line and Column count from 1, the
// column in characters; both are 0 when only the file is known.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string {
	if p.Line == 0 {
		return p.File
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

// A Problem is an error in the user's input, or a warning about it.
type Problem struct {
	At      Position
	Message string
	Hint    string
	Warning bool
}

func (p Problem) String() string {
	s := p.At.String() + ": "
	if p.Warning {
		s += "warning: "
	}
	s += p.Message
	if p.Hint != "" {
		s += " (" + p.Hint + ")"
	}
	return s
}

// Failed reports whether any of the problems is an error.
func Failed(problems []Problem) bool {
	return slices.ContainsFunc(problems, func(p Problem) bool { return !p.Warning })
}
