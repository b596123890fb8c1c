package main

import (
	"os"
	"path/filepath"
	"testing"
)

// The study's own expect condition checks the numbers.
func TestProgramWritesItsReport(t *testing.T) {
	out := t.TempDir()
	if err := build(out); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(out, "mine.pdf")); err != nil {
		t.Error(err)
	}
}
