package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func distanceToLines(p Point, lines [][]Point) float64 {
	nearest := math.Inf(1)
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			nearest = min(nearest, p.SegmentDistance(line[i-1], line[i]))
		}
	}
	return nearest
}

func TestThinStaysWithinTolerance(t *testing.T) {
	const n, tolerance = 100_000, 0.2
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name string
		at   func(k float64) Point
		most int
	}{
		{"smooth", func(k float64) Point { return Pt(k/n*200, 150*math.Exp(-5*k/n)) }, 600},
		{"noise", func(k float64) Point { return Pt(k/n*200, 50*random.Float64()) }, 8000},
		{"spiral", func(k float64) Point { return Polar(100*math.Exp(-k/5000), k/300) }, 3000},
		{"zigzag", func(k float64) Point { return Pt(200*math.Exp(-k/200), 50*math.Pow(-0.995, k)) }, 2500},
		{"cycle", func(k float64) Point { return Polar(80, 0.1+2*math.Pi*math.Mod(k, 3)/3) }, 10},
	} {
		t.Run(c.name, func(t *testing.T) {
			line := make([]Point, n)
			for k := range line {
				line[k] = c.at(float64(k))
			}
			thin := Thin(line, tolerance)
			if kept := len(slices.Concat(thin...)); kept > c.most {
				t.Errorf("kept %d points, want at most %d", kept, c.most)
			}
			for k := 0; k < n; k += 1 + k/100 {
				if d := distanceToLines(line[k], thin); d > tolerance {
					t.Fatalf("point %d is %g from the thinned line", k, d)
				}
			}
			for range 20 {
				piece := thin[random.IntN(len(thin))]
				i := random.IntN(len(piece) - 1)
				if d := distanceToLines(piece[i].Toward(piece[i+1], 0.5), [][]Point{line}); d > tolerance {
					t.Fatalf("the thinned line strays %g from the data", d)
				}
			}
		})
	}
}

func TestClip(t *testing.T) {
	line := []Point{{1, 1}, {21, 1}, {21, 5}, {5, 5}, {math.NaN(), 0}, {2, 2}, {3, 3}}
	pieces, exits := RectAt(0, 0, 11, 10).Clip(line)
	want := [][]Point{{{1, 1}, {11, 1}}, {{11, 5}, {5, 5}}, {{2, 2}, {3, 3}}}
	if !slices.EqualFunc(pieces, want, slices.Equal) {
		t.Errorf("pieces = %v, want %v", pieces, want)
	}
	if !slices.Equal(exits, []Exit{{Pt(11, 1), 0}}) {
		t.Errorf("exits = %v, want one at (11, 1) heading right", exits)
	}
}

func TestTrackBetween(t *testing.T) {
	got := NewTrack([]Point{{0, 0}, {4, 0}, {4, 4}}).Between(1, 6)
	if want := []Point{{1, 0}, {4, 0}, {4, 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTurnedQuads(t *testing.T) {
	bar := RectAt(-10, -1, 20, 2).Quad().Placed(Pt(20, 20), math.Pi/4)
	if bar.Overlaps(RectAt(24, 13, 3, 3).Quad(), 0) || !bar.Overlaps(RectAt(24, 24, 3, 3).Quad(), 0) {
		t.Error("a diagonal bar should overlap what lies on the diagonal, and only that")
	}
	beside, across := []Point{{10, 4}, {36, 30}}, []Point{{10, 30}, {30, 10}}
	if bar.Crosses(beside) || !bar.Crosses(across) {
		t.Error("only the line across the bar should cross it")
	}
	mask := NewMask(RectAt(0, 0, 40, 40))
	if mask.AddLine(beside); !mask.Free(bar) {
		t.Error("a line beside the bar takes its room")
	}
	if mask.AddLine(across); mask.Free(bar) {
		t.Error("a line across the bar leaves its room free")
	}
}
