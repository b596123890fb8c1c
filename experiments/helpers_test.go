package experiments

import (
	"bytes"
	"encoding/csv"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var (
	full   = flag.Bool("full", false, "also run the published cases with large n")
	update = flag.Bool("update", false, "rewrite the generated tables of docs/study-file.md")
)

// write saves a study as s.yaml in a new folder, beside files given as pairs of name and content.
func write(t testing.TB, study string, beside ...string) string {
	t.Helper()
	dir := t.TempDir()
	beside = append(beside, "s.yaml", study)
	for i := 0; i < len(beside); i += 2 {
		name := filepath.Join(dir, beside[i])
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(beside[i+1]), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "s.yaml")
}

func mustLoad(t testing.TB, study string, beside ...string) *Study {
	t.Helper()
	s, err := Load(write(t, study, beside...), LoadOptions{})
	if err != nil {
		t.Fatalf("%s\n\n%v", study, err)
	}
	return s
}

func mustRun(t testing.TB, study string, beside ...string) *Study {
	t.Helper()
	s := mustLoad(t, study, beside...)
	execute(t, ExecuteOptions{}, s)
	return s
}

// execute returns how many runs were computed and how many came from the cache.
func execute(t testing.TB, options ExecuteOptions, studies ...*Study) (computed, cached int) {
	t.Helper()
	options.OnRun = func(p Progress) {
		if p.Cached {
			cached++
		} else {
			computed++
		}
	}
	if err := Execute(t.Context(), studies, options); err != nil {
		t.Fatal(err)
	}
	return computed, cached
}

func faults(t testing.TB, study string, beside ...string) Diagnostics {
	t.Helper()
	_, err := Load(write(t, study, beside...), LoadOptions{})
	ds, ok := errors.AsType[Diagnostics](err)
	if !ok {
		t.Fatalf("%s\n\ngave %v, not diagnostics", study, err)
	}
	return ds
}

// output returns results.csv and every trace, without times.
func output(t testing.TB, s *Study) string {
	t.Helper()
	var b strings.Builder
	err := s.WriteResults(&b, true)
	for _, r := range s.Runs {
		err = errors.Join(err, r.WriteTrace(&b, true))
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// records parses CSV into one map for each row.
func records(t testing.TB, data *bytes.Buffer) []map[string]string {
	t.Helper()
	rows, err := csv.NewReader(data).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var list []map[string]string
	for _, row := range rows[1:] {
		record := map[string]string{}
		for j, name := range rows[0] {
			record[name] = row[j]
		}
		list = append(list, record)
	}
	return list
}

// cells lists the runs, each as its cells in the named columns.
func cells(runs []*Run, columns string) string {
	var rows []string
	for _, r := range runs {
		var row []string
		for column := range strings.FieldsSeq(columns) {
			row = append(row, r.Value(column).String())
		}
		rows = append(rows, strings.Join(row, "|"))
	}
	return strings.Join(rows, " ")
}
