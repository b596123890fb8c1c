package stats

import (
	"math"
	"testing"
)

func TestQuantileInterpolates(t *testing.T) {
	for p, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 1: 8} { // as numpy.quantile
		if got := Quantile([]float64{1, 2, 4, 8}, p); got != want {
			t.Errorf("quantile %v is %v, want %v", p, got, want)
		}
	}
}

func TestEveryStatistic(t *testing.T) {
	want := map[*Statistic]float64{Mean: 3.75, Median: 3, Min: 1, Max: 8, Range: 7, Sum: 15, Count: 15, MeanOfSuccess: 3.75, Success: 3.75}
	for s, value := range want {
		if got := s.Of([]float64{1, 2, 4, 8}); got != value || Named(s.Name) != s || !math.IsNaN(s.Of(nil)) {
			t.Errorf("%s is %v, want %v", s.Name, got, value)
		}
	}
	if s := Named("average"); s != nil {
		t.Errorf("an unknown name gives %s", s.Name)
	}
}
