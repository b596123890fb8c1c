package wording_test

import (
	"testing"

	"optreport/experiments"
	"optreport/report/internal/studytest"
	"optreport/report/internal/wording"
)

func TestSubsetIsExactOrSaysSo(t *testing.T) {
	s := studytest.Run(t, studytest.Differences, 0) // n = 4 and 16, each with three h
	for want, picked := range map[string][]int{
		"all six runs":                           {0, 1, 2, 3, 4, 5},
		"the three runs with $n = 16$":           {3, 4, 5},
		`the four runs with $h \le 10^{-4}$`:     {1, 2, 4, 5},
		"the run with $n = 4$ and $h = 10^{-2}$": {0},
		"two of the six runs":                    {0, 5},
	} {
		var some []*experiments.Run
		for _, i := range picked {
			some = append(some, s.Runs[i])
		}
		if got := s.Subset(some, s.Runs); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestUserLabelSetsOnlySoundMaths(t *testing.T) {
	for text, want := range map[string]string{
		`$\rho = 0.3$ rule`: `$\rho = 0.3$ rule`, "from $5 to $10": `from \$5 to \$10`, `$\nonsense$`: `\$\nonsense\$`, "a $ b": `a \$ b`,
		"Newton's $f'g$": "Newton’s $f'g$",
	} {
		if got := wording.UserLabel(text); got != want {
			t.Errorf("UserLabel(%q) = %q, want %q", text, got, want)
		}
	}
}
