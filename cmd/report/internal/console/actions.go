package console

import (
	"path/filepath"
	"strconv"
	"strings"

	"optreport/experiments"
)

// actions writes the workflow commands of GitHub Actions.
type actions struct{ workspace string }

// annotation returns the command that shows a diagnostic beside its line.
func (a *actions) annotation(d experiments.Diagnostic) string {
	command := "::error"
	if d.Warning {
		command = "::warning"
	}
	if d.File != "" {
		command += " file=" + escapeProperty(printable(a.path(d.File)))
		if d.Line > 0 {
			command += ",line=" + strconv.Itoa(d.Line)
		}
		if d.Line > 0 && d.Column > 0 {
			command += ",col=" + strconv.Itoa(d.Column)
		}
	}
	message := printable(d.Message)
	if d.Hint != "" {
		message += "\nhint: " + printable(d.Hint)
	}
	return command + "::" + escapeData(message)
}

// path makes a file's name relative to the repository, since a step may run in any folder.
func (a *actions) path(file string) string {
	if absolute, err := filepath.Abs(file); err == nil && a.workspace != "" {
		if below, err := filepath.Rel(a.workspace, absolute); err == nil && filepath.IsLocal(below) {
			file = below
		}
	}
	return filepath.ToSlash(file)
}

func escapeData(s string) string {
	return strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace(s)
}

func escapeProperty(s string) string {
	return strings.NewReplacer(":", "%3A", ",", "%2C").Replace(escapeData(s))
}

// defuse keeps a line that quotes a user's file from being taken for a workflow command. The runner looks for "::" at
// the start of a line, after any spaces, and for "##[" anywhere.
func defuse(line string) string {
	if strings.HasPrefix(strings.TrimSpace(line), "::") {
		line = strings.Replace(line, "::", ": :", 1)
	}
	return strings.ReplaceAll(line, "##[", "## [")
}
