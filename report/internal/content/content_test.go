package content

import (
	"testing"

	"optreport/internal/diag"
)

func TestLabel(t *testing.T) {
	want := Inlines{{Text: "a_b $1 "}, {Kind: MathSpan, Text: `x\$`}, {Text: " $2"}}
	if got := Label(`a_b \$1 $x\$$ $2`); !got.Equal(want) {
		t.Errorf("got %+v", got)
	}
}

func TestPositionAt(t *testing.T) {
	s := Span{Text: "é+\n ab", At: diag.Position{File: "t.md", Line: 2, Column: 5}, Verbatim: true}
	for offset, want := range map[int]string{-1: "t.md:2:5", 2: "t.md:2:6", 5: "t.md:3:2", 99: "t.md:3:4"} {
		if got := s.PositionAt(offset).String(); got != want {
			t.Errorf("offset %d: got %s, want %s", offset, got, want)
		}
	}
}

func TestParsePoints(t *testing.T) {
	for text, want := range map[string]float64{"1in": 72, "2.54 CM": 72, "96px": 72, "3": -1, "-1pt": -1, "NaNpt": -1} {
		if got, ok := ParsePoints(text); ok != (want >= 0) || ok && (got < want-1e-9 || got > want+1e-9) {
			t.Errorf("%s: got %g, %t", text, got, ok)
		}
	}
}
