package geom

import (
	"math"

	"optreport/internal/lists"
)

// simplifyChunk bounds the quadratic worst case of Douglas-Peucker, which a
// zigzag reaches.
const simplifyChunk = 256

// Keep returns the indices of the points that Douglas-Peucker keeps: every
// other point is within tolerance of the segment that replaces it.
func Keep(line []Point, tolerance float64) []int {
	if len(line) == 0 {
		return nil
	}
	kept := []int{0}
	var split func(first, last int)
	split = func(first, last int) {
		worst, at := tolerance, -1
		for i := first + 1; i < last; i++ {
			if d := line[i].SegmentDistance(line[first], line[last]); d > worst {
				worst, at = d, i
			}
		}
		if at < 0 {
			kept = append(kept, last)
			return
		}
		split(first, at)
		split(at, last)
	}
	for first := 0; first < len(line)-1; first += simplifyChunk {
		split(first, min(first+simplifyChunk, len(line)-1))
	}
	return kept
}

// Simplify returns the points that Keep keeps.
func Simplify(line []Point, tolerance float64) []Point {
	return lists.Map(Keep(line, tolerance), func(k int) Point { return line[k] })
}

// Thin returns few polylines that leave the same ink as line: each is within
// tolerance of the other. Beyond smooth curves it copes with noise along x
// and with a path that goes round a cycle many times.
func Thin(line []Point, tolerance float64) [][]Point {
	const long = 1000
	if len(line) < long {
		return [][]Point{Simplify(line, tolerance/4)}
	}
	line = Simplify(columnExtremes(line, tolerance/2), tolerance/4)
	if len(line) < long {
		return [][]Point{line}
	}
	return withoutRepeats(line, tolerance/6)
}

// columnExtremes keeps, of each run of points within one narrow column, the
// first, the lowest, the highest and the last.
func columnExtremes(line []Point, width float64) []Point {
	var out []Point
	for first := 0; first < len(line); {
		column := math.Floor(line[first].X / width)
		low, high, last := first, first, first
		for last+1 < len(line) && math.Floor(line[last+1].X/width) == column {
			last++
			if line[last].Y < line[low].Y {
				low = last
			} else if line[last].Y > line[high].Y {
				high = last
			}
		}
		previous := -1
		for _, i := range [4]int{first, min(low, high), max(low, high), last} {
			if i != previous {
				out = append(out, line[i])
			}
			previous = i
		}
		first = last + 1
	}
	return out
}

// withoutRepeats drops each segment whose ends lie in the same grid cells as
// those of an earlier one.
func withoutRepeats(line []Point, cell float64) [][]Point {
	snap := func(p Point) Point { return Point{math.Floor(p.X / cell), math.Floor(p.Y / cell)} }
	drawn := map[[2]Point]bool{}
	var pieces [][]Point
	joined := false
	for i := 1; i < len(line); i++ {
		a, b := snap(line[i-1]), snap(line[i])
		if drawn[[2]Point{a, b}] || drawn[[2]Point{b, a}] {
			joined = false
			continue
		}
		drawn[[2]Point{a, b}] = true
		if !joined {
			pieces, joined = append(pieces, []Point{line[i-1]}), true
		}
		pieces[len(pieces)-1] = append(pieces[len(pieces)-1], line[i])
	}
	return pieces
}
