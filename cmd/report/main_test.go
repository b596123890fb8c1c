package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const study = "f: sum(i = 1..n, exp(x[i]) - x[i])\nn: 3\nstart: 1\nmethod: newton\nfigures: {}\n"

// TestMain lets a test start the command as a process of its own.
func TestMain(m *testing.M) {
	if os.Getenv("REPORT_TEST_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

func save(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestExitStatus(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "good.yaml", study)
	save(t, "bad.yaml", study+"tol: soon\n")
	save(t, "unexpected.yaml", study+"expect: [{at_most: {iterations: 1}}]\n")
	save(t, "warned.yaml", study+"title: 漢\n")
	for _, c := range []struct {
		args   string
		status int
		prints string
	}{
		{"good.yaml --max-n 1e3 --formats svg", exitBuilt, "Wrote " + filepath.Join("out", "good.pdf")},
		{"--help", exitBuilt, "--no-times"},
		{"bad.yaml good.yaml missing.yaml", exitBadInput, "bad.yaml:6:"},
		{"--nope", exitBadInput, "unknown flag"},
		{"good.yaml --jobs 0", exitBadInput, "use a whole number from 1"},
		{"good.yaml --shard 4/3", exitBadInput, "use I/N"},
		{"good.yaml --formats gif", exitBadInput, `unknown format "gif"`},
		{"unexpected.yaml", exitFailed, "unexpected.yaml:6:"},
		{"warned.yaml", exitBuilt, "warning"},
		{"warned.yaml --strict", exitFailed, "--strict makes them errors"},
		{"good.yaml --out good.yaml", exitFailed, "cannot create the folder"},
	} {
		var output bytes.Buffer
		if status := run(t.Context(), strings.Fields(c.args), &output, &output); status != c.status || !strings.Contains(output.String(), c.prints) {
			t.Errorf("report %s: status %d, want %d with %q:\n%s", c.args, status, c.status, c.prints, &output)
		}
	}
}

func TestSourceDateEpoch(t *testing.T) {
	t.Setenv("SOURCE_DATE_EPOCH", "1000000000")
	if c, err := parse(nil, nil); err != nil || !c.options.Date.Equal(time.Unix(1e9, 0)) {
		t.Errorf("got %v and %v", c.options.Date, err)
	}
	t.Setenv("SOURCE_DATE_EPOCH", "yesterday")
	if _, err := parse(nil, nil); err == nil || !strings.Contains(err.Error(), "whole number of seconds") {
		t.Errorf("got %v", err)
	}
}

// The build is killed while it writes, at the first sight of a temporary file.
func TestAKilledBuildLeavesWholeOutputs(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	save(t, "hw.yaml", "f: 100(x2 - x1^2)^2 + (1 - x1)^2\nstart: [-1.2, 1]\n")
	args := []string{"hw.yaml", "--no-times", "--no-cache", "--quiet"}
	if status := run(t.Context(), args, os.Stdout, os.Stderr); status != exitBuilt {
		t.Fatal("status", status)
	}
	names, _ := filepath.Glob("out/hw/*/*")
	before := map[string][]byte{}
	for _, name := range append(names, "out/hw.pdf", "out/hw/results.csv") {
		before[name], _ = os.ReadFile(name)
	}

	build := exec.Command(self, args...)
	build.Env = append(os.Environ(), "REPORT_TEST_AS_COMMAND=1")
	if err := build.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- build.Wait() }()
	for len(ended) == 0 {
		if temporary, _ := filepath.Glob("out/.optreport-tmp-*"); len(temporary) > 0 {
			_ = build.Process.Kill()
		}
	}
	for name, want := range before {
		if got, _ := os.ReadFile(name); len(want) == 0 || !bytes.Equal(got, want) {
			t.Errorf("%s has %d bytes, and had %d", name, len(got), len(want))
		}
	}
}
