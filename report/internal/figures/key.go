package figures

import (
	"optreport/plotting"
	"optreport/report/internal/fingerprint"
)

// Key returns a hash of everything that decides the drawing: its numbers and labels, its functions, the theme and the
// code that draws.
func (f *Figure) Key(theme plotting.Theme) string {
	h := fingerprint.New()
	h.Add(plotting.SourceHash(), theme.Family.ID(), theme.Size, theme.Colors, f.Plot, f.Spec.Show)
	for _, function := range f.functions {
		h.Add(function.run.Hash())
	}
	return h.String()
}
