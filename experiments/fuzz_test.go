package experiments

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"optreport/experiments/internal/reading/files"
	"optreport/internal/textfile"
)

// FuzzLoad checks that any text gives a study or errors with a place in the file, and never a panic.
func FuzzLoad(f *testing.F) {
	f.Add(cleanStudy)
	f.Add(sweptStudy)
	for _, c := range errorCases() {
		if study, _, _ := unmark(c[0]); len(study) < 200 {
			f.Add(study)
		}
	}
	beside := []files.Mount{{At: "study", FS: fstest.MapFS{"b.csv": {Data: []byte("1\n2\n")}, "square.csv": {Data: []byte("5,6\n7,8\n")}}}}
	f.Fuzz(func(t *testing.T, raw string) {
		text, err := textfile.Decode([]byte(raw))
		if err != nil {
			return
		}
		s, err := load("s.yaml", text, files.Embedded(beside, "study"))
		if err == nil {
			if len(s.Runs) == 0 {
				t.Fatal("a study has no runs and no error")
			}
			s.Runs[0].Hash()
			s.Runs[0].Problem.Describe()
			return
		}
		ds, ok := errors.AsType[Diagnostics](err)
		if !ok || !ds.Failed() || strings.Contains(ds.Error(), "%!") && !strings.Contains(text, "%") {
			t.Fatalf("got %v", err)
		}
		for _, d := range ds {
			if d.Line < 1 || d.Column < 1 || d.Message == "" {
				t.Fatalf("%#v has no place or no message", d)
			}
		}
	})
}
