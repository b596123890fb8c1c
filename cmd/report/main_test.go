package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"optreport/experiments"
	"optreport/internal/diag"
)

// TestMain puts the command on the PATH, as report.
func TestMain(m *testing.M) { testscript.Main(outsideCI{m}, map[string]func(){"report": main}) }

// outsideCI runs the tests as on a desk, or the faults that they provoke would annotate the project.
type outsideCI struct{ *testing.M }

func (m outsideCI) Run() int {
	os.Unsetenv("GITHUB_ACTIONS")
	os.Unsetenv("SOURCE_DATE_EPOCH")
	return m.M.Run()
}

func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status, "cmptree": cmptree},
	})
}

// status is the script command "status N PROGRAM ARG...": the program must exit with N, and not by a panic.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// cmptree is the script command "cmptree DIR DIR": two output folders must be equal, but for their caches.
func cmptree(ts *testscript.TestScript, _ bool, args []string) {
	a, errA := outputs(ts.MkAbs(args[0]))
	b, errB := outputs(ts.MkAbs(args[1]))
	ts.Check(errors.Join(errA, errB))
	if names := differences(a, b); len(names) > 0 {
		ts.Fatalf("these differ: %v", names)
	}
}

// outputs reads an output folder, without its cache.
func outputs(dir string) (map[string]string, error) {
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == ".cache" {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(content)
		return err
	})
	if err == nil && len(files) == 0 {
		err = errors.New(dir + " is empty")
	}
	return files, err
}

func differences(a, b map[string]string) []string {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(both)), func(name string) bool { return a[name] == b[name] })
}

func TestSchemaKnowsEverySetting(t *testing.T) {
	t.Parallel()
	schema := newDesk(t).report("schema")
	if !json.Valid([]byte(schema)) {
		t.Fatal("the schema is not JSON")
	}
	for _, section := range experiments.KeySections() {
		for _, key := range section.Keys {
			if !strings.Contains(schema, strconv.Quote(key.Name)) {
				t.Errorf("the schema lacks %s", key.Name)
			}
		}
	}
}

func TestBundledStudiesBuildInAnEmptyFolder(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	output := d.report("--max-n", "1", "--formats", "none")
	if !strings.Contains(output, "skipped") || strings.Count(output, "Wrote ") != 6 || !strings.HasPrefix(d.read("out/report.pdf"), "%PDF") {
		t.Errorf("got\n%s", output)
	}
}

func TestEveryBundledStudyCanBeCopied(t *testing.T) {
	t.Parallel()
	studies, err := experiments.Bundled()
	if err != nil {
		t.Fatal(err)
	}
	for _, study := range studies {
		d := newDesk(t)
		d.report("init", "my copy", "--from", study.Name)
		if output := d.report("check", "my copy.yaml", "--strict"); !strings.Contains(output, diag.Plural(len(study.Runs), "run")) {
			t.Errorf("%s has %d runs, and its copy:\n%s", study.Name, len(study.Runs), output)
		}
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	t.Parallel()
	const control = "\x1b]0;title\x07\u009b2J\u202e"
	d := newDesk(t)
	d.save("raw.yaml", "f: x^2\nstart: 1\nmethod: new"+control+"\n")
	d.save("escaped.yaml", "f: x^2\nstart: 1\n\"\\e[2J\": 1\ntext: \"\\e[2J\\r.md\"\n")
	d.save("prose.yaml", "f: x^2\nstart: 1\ntext: prose.md\n")
	d.save("prose.md", control+" {{< fig"+control+" >}}\n")
	for _, args := range [][]string{
		{"raw.yaml"}, {"escaped.yaml"}, {"prose.yaml"}, {control + ".yaml"}, {"--" + control}, {"list", control},
	} {
		command := d.command(args...)
		command.Env = append(os.Environ(), "GITHUB_ACTIONS=true")
		if output, _ := command.CombinedOutput(); len(output) == 0 || bytes.ContainsAny(output, "\x1b\x07\r\u009b\u202e") {
			t.Errorf("%q printed %q", args, output)
		}
	}
}

func TestDuration(t *testing.T) {
	for d, want := range map[time.Duration]string{42 * time.Millisecond: "0.04 s", 12340 * time.Millisecond: "12.3 s", 125400 * time.Millisecond: "2m5s"} {
		if got := duration(d); got != want {
			t.Errorf("%v: got %q, want %q", d, got, want)
		}
	}
}
