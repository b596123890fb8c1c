package main

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"optreport/cmd/report/internal/console"
	"optreport/experiments"
	"optreport/experiments/solver"
)

var update = flag.Bool("update", false, "rewrite the lists in testdata/compatible")

// pin compares a set of lines with the stored list of that name.
func pin(t *testing.T, name string, lines []string) {
	t.Helper()
	slices.Sort(lines)
	lines = slices.Compact(lines)
	path := filepath.Join("testdata", "compatible", name)
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\r' || r == '\n' })
	for _, line := range promised {
		if !slices.Contains(lines, line) {
			t.Errorf("gone or changed, which breaks users: %s", line)
		}
	}
	for _, line := range lines {
		if !slices.Contains(promised, line) {
			t.Errorf("new: %s\nto promise it, run go test ./cmd/report -run Compatible -update", line)
		}
	}
}

func TestCommandsStayCompatible(t *testing.T) {
	var lines []string
	for _, c := range commands() {
		lines = append(lines, c.title())
		c.flagSet(&invocation{Console: new(console.Console)}).VisitAll(func(f *pflag.Flag) {
			value := ""
			if f.NoOptDefVal == "" {
				value = " VALUE"
			}
			lines = append(lines, c.title()+" --"+f.Name+value)
			if f.Shorthand != "" {
				lines = append(lines, c.title()+" -"+f.Shorthand+value)
			}
		})
	}
	pin(t, "commands.txt", lines)
}

func TestStudyKeysStayCompatible(t *testing.T) {
	var lines []string
	for _, section := range experiments.KeySections() {
		for _, key := range section.Keys {
			lines = append(lines, "key "+section.Name+"."+key.Name)
		}
	}
	for _, option := range solver.Options() {
		for _, choice := range option.Choices {
			lines = append(lines, "choice "+option.Key+": "+choice)
		}
	}
	for _, p := range experiments.NamedProblems() {
		lines = append(lines, "problem "+p.Name)
	}
	for _, b := range experiments.Builtins() {
		lines = append(lines, "formula "+b.Name)
	}
	pin(t, "study.txt", lines)
}

func TestColumnsStayCompatible(t *testing.T) {
	var lines []string
	for _, c := range experiments.ResultColumns() {
		lines = append(lines, "results "+c.Name)
	}
	for _, c := range experiments.TraceColumns() {
		lines = append(lines, "trace "+c.Name)
	}
	pin(t, "columns.txt", lines)
}
