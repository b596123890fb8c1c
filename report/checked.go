package report

import (
	"io"
	"os"
	"path/filepath"

	"optreport/report/internal/fingerprint"
)

// The check before the runs only spares users a wait: setting the pages finds the same faults. So it is not repeated
// for a study and text that were last built without any.

func (c *chapter) checkedEntry() string { return "checked/" + c.study.Name }

func (c *chapter) checkedKey() string {
	var text string
	if c.study.Text != "" {
		text, _ = c.study.ReadText(c.study.Text) // a missing text gives another key, and the check then reports it
	}
	return fingerprint.Of(c.study.Source, text)
}

func (b *build) wasChecked(c *chapter) bool {
	if b.NoCache {
		return false
	}
	key, err := os.ReadFile(filepath.Join(b.CacheDir, c.checkedEntry()))
	return err == nil && string(key) == c.key
}

// markChecked ignores failure, which only costs the next build some time.
func (b *build) markChecked(c *chapter) {
	if b.cache != nil && c.clean {
		_ = b.cache.Replace(c.checkedEntry(), func(w io.Writer) error {
			_, err := io.WriteString(w, c.key)
			return err
		})
	}
}
