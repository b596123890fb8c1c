package ticks

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func ruler(length float64, log, whole bool) Ruler {
	return Ruler{Length: length, Spacing: 25, Log: log, Whole: whole, Extent: func(label string) float64 { return 2 * float64(len(label)+2) }}
}

func labelled(all []plot.Tick) (labels []string) {
	for _, t := range all {
		if !t.IsMinor() {
			labels = append(labels, strings.Trim(t.Label, "$"))
		}
	}
	return labels
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		ruler     Ruler
		low, high float64
		want      string
	}{
		{ruler(150, false, false), -1.2, 1.2, "-1.0 -0.5 0.0 0.5 1.0"},
		{ruler(300, false, true), -0.1, 2.1, "0 1 2"},
		{ruler(150, false, true), 0, 10000, "0 2000 4000 6000 8000 10000"},
		{ruler(250, false, false), 0, 2.2e-8, `0 5{\times}10^{-9} 10^{-8} 1.5{\times}10^{-8} 2{\times}10^{-8}`},
		{ruler(100, true, false), 1e-16, 3, "10^{-16} 10^{-12} 10^{-8} 10^{-4} 10^{0}"},
		{ruler(150, true, false), 0.9, 22, "1 2 5 10 20"},
	} {
		got := strings.Join(labelled(c.ruler.Ticks(c.low, c.high)), " ")
		if got != c.want {
			t.Errorf("ticks of [%g, %g] = %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestTicksFitAnyRange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		r := ruler(120+300*random.Float64(), random.IntN(2) == 0, false)
		low := math.Pow(10, 400*random.Float64()-200)
		high := low * (1 + math.Pow(10, 60*math.Pow(random.Float64(), 3)-5))
		if !r.Log && random.IntN(2) == 0 {
			low = -low
		}
		all := r.Ticks(low, high)
		labels := labelled(all)
		if len(labels) == 0 || !r.Fits(all, low, high) {
			t.Fatalf("[%g, %g] on %+v: labels %v", low, high, r, labels)
		}
		for i := 1; i < len(labels); i++ {
			if labels[i] == labels[i-1] {
				t.Fatalf("[%g, %g]: repeated label in %v", low, high, labels)
			}
		}
		for _, tick := range all {
			if slack := 1e-8 * max(math.Abs(tick.Value), high-low); tick.Value < low-slack || tick.Value > high+slack {
				t.Fatalf("tick %g lies outside [%g, %g]", tick.Value, low, high)
			}
		}
	}
}

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		v      float64
		digits int
		want   string
	}{
		{0, 3, "$0$"}, {0.30000000000000004, 15, "$0.3$"}, {-1234.5, 3, "$-1230$"}, {1e5, 15, "$10^{5}$"},
		{1000000.5, 15, "$1000000.5$"}, {-3e-7, 3, `$-3{\times}10^{-7}$`}, {math.Inf(1), 3, `$\infty$`},
	} {
		if got := Number(c.v, c.digits); got != c.want {
			t.Errorf("Number(%g, %d) = %s, want %s", c.v, c.digits, got, c.want)
		}
	}
}
