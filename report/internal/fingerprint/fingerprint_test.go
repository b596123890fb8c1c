package fingerprint

import (
	"math"
	"testing"
)

func TestEveryDifferenceChangesTheHash(t *testing.T) {
	type inner struct{ hidden float64 }
	values := [][]any{
		{"ab", "c"}, {"a", "bc"}, {[]float64{1}, []float64{2}}, {[]float64{1, 2}, []float64{}}, {1}, {uint(1)}, {true}, {false},
		{&inner{1}}, {&inner{2}}, {(*inner)(nil)}, {nil}, {math.NaN()},
	}
	seen := map[string]int{}
	for i, v := range values {
		if j, clash := seen[Of(v...)]; clash {
			t.Errorf("%v and %v have one hash", values[j], v)
		}
		seen[Of(v...)] = i
	}
	if a, b := (&inner{1}), (&inner{1}); Of(a, math.Sin) != Of(b, math.Cos) {
		t.Error("equal content gives different hashes")
	}
}
