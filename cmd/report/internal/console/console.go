// Package console prints the command's messages and progress: to a terminal, to a log, or to GitHub Actions.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"

	"optreport/experiments"
)

// Console is the command's two streams. It is safe for concurrent use.
type Console struct {
	// Quiet leaves out all but warnings and errors.
	Quiet bool

	stdout, stderr io.Writer
	terminal       bool
	actions        *actions // nil outside GitHub Actions

	mu    sync.Mutex
	meter meter // nil between builds
}

// New returns a console that suits the streams and the environment.
func New(stdout, stderr io.Writer) *Console {
	c := &Console{stdout: stdout, stderr: stderr, terminal: Width(stderr) > 0 && os.Getenv("TERM") != "dumb"}
	if os.Getenv("GITHUB_ACTIONS") == "true" {
		c.actions = &actions{workspace: os.Getenv("GITHUB_WORKSPACE")}
	}
	return c
}

// Width returns the number of columns of a terminal, or 0 if w is none.
func Width(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok {
		return 0
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	return columns
}

// Say prints one line of news.
func (c *Console) Say(format string, args ...any) {
	if !c.Quiet {
		c.print(c.stdout, fmt.Sprintf(format, args...))
	}
}

// Diagnose prints errors and warnings. One with no file is said to come from the program.
func (c *Console) Diagnose(diagnostics ...experiments.Diagnostic) {
	for _, d := range diagnostics {
		text := d.Error()
		if d.File == "" {
			text = "report: " + text
		}
		c.print(c.stderr, strings.Split(text, "\n")...)
		if c.actions != nil {
			c.write(c.stdout, c.actions.annotation(d)+"\n")
		}
	}
}

func (c *Console) print(w io.Writer, lines ...string) {
	var text strings.Builder
	for _, line := range lines {
		if line = printable(line); c.actions != nil {
			line = defuse(line)
		}
		text.WriteString(line + "\n")
	}
	c.write(w, text.String())
}

func (c *Console) write(w io.Writer, text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.meter != nil {
		c.meter.clear()
	}
	_, _ = io.WriteString(w, text) // a build is not worth failing for a closed stream
}

// printable replaces what would move the cursor, start an escape sequence or reorder the line.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, s)
}
