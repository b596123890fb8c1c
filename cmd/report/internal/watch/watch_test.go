package watch

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestChangesAreSeen(t *testing.T) {
	write := func(name string) error { return os.WriteFile(name, []byte("new"), 0o666) }
	replaceFolder := func() error {
		must(t, os.Rename("real", "former"))
		must(t, os.Mkdir("real", 0o777))
		return write("real/a")
	}
	for name, c := range map[string]struct {
		file   string
		change func() error
	}{
		"written in place": {"real/a", func() error { return write("real/a") }},
		"removed":          {"real/a", func() error { return os.Remove("real/a") }},
		"behind a link":    {"link", func() error { return write("real/a") }},
		"link removed":     {"link", func() error { return os.Remove("link") }},
		"folder replaced":  {"real/a", replaceFolder},
		"size and time kept": {"real/a", func() error {
			info, err := os.Stat("real/a")
			must(t, err)
			must(t, write("real/a"))
			return os.Chtimes("real/a", info.ModTime(), info.ModTime())
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			must(t, os.Mkdir("real", 0o777))
			must(t, os.WriteFile("real/a", []byte("old"), 0o666))
			must(t, write("untouched"))
			if err := os.Symlink(filepath.Join("real", "a"), "link"); err != nil && c.file == "link" {
				t.Skip(err)
			}
			w, err := New()
			must(t, err)
			defer w.Close()
			w.Follow(c.file)
			w.Follow("untouched")
			must(t, write("stranger"))
			<-w.Settled()
			if changed := w.Changed(); len(changed) > 0 {
				t.Fatalf("another file changed %v", changed)
			}

			must(t, c.change())
			var changed []string
			for deadline := time.After(time.Minute); !slices.Equal(changed, []string{c.file}); {
				select {
				case <-w.Settled():
					changed = w.Changed()
				case <-deadline:
					t.Fatalf("the changed files are %v", changed)
				}
			}
			w.Forget()
			if changed := w.Changed(); len(changed) > 0 {
				t.Errorf("%v is not forgotten", changed)
			}
		})
	}
}
