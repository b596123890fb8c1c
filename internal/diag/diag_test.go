package diag

import (
	"strings"
	"testing"
)

func TestCaretStaysUnderItsCharacter(t *testing.T) {
	for _, line := range []string{"é\t\x1b[0m!", strings.Repeat("a", 500) + "!" + strings.Repeat("b", 500), strings.Repeat("a", 500) + "!"} {
		column := len([]rune(line[:strings.Index(line, "!")])) + 1
		text := At(Position{"f", 2, column}, "first\n"+line+"\nlast", "message", "").Error()
		lines := strings.Split(text, "\n")
		if shown := []rune(lines[1]); shown[strings.Index(lines[2], "^")] != '!' || len(shown) > 130 || strings.ContainsAny(text, "\t\x1b") {
			t.Errorf("got\n%s", text)
		}
	}
}

func TestSuggest(t *testing.T) {
	names := []string{"n", "h", "tol", "tol_x", "max_iter", "method", "steepest-descent", "timeout", "seconds", "g_evals"}
	for word, want := range map[string]string{
		"tlo": "tol", "tolerance": "tol", "Max Iterations": "max_iter", "steepest": "steepest-descent", "methods": "method", "q": "", "colour": "", "": "",
		"Time": "seconds", "njev": "g_evals", "nfev": "",
	} {
		if got := Suggest(word, names); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestLetterCaseDecidesOnlyBetweenEquals(t *testing.T) {
	for _, names := range [][]string{{"Gamma", "gamma", "nabla"}, {"nabla", "gamma", "Gamma"}} {
		for word, want := range map[string]string{"Gama": "Gamma", "gama": "gamma", "gamam": "gamma", "NABLA": "nabla"} {
			if got := Suggest(word, names); got != want {
				t.Errorf("%q among %v: got %q, want %q", word, names, got, want)
			}
		}
	}
}
