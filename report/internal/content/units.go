package content

import (
	"strconv"
	"strings"
)

// ParsePoints converts a length such as "2.5cm" to points. The units are pt,
// mm, cm, in and px; the length may not be negative.
func ParsePoints(s string) (points float64, ok bool) {
	units := []struct {
		name   string
		points float64
	}{{"pt", 1}, {"mm", 72 / 25.4}, {"cm", 72 / 2.54}, {"in", 72}, {"px", 0.75}}
	for _, unit := range units {
		if number, found := strings.CutSuffix(strings.ToLower(strings.TrimSpace(s)), unit.name); found {
			v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
			return v * unit.points, err == nil && v >= 0 && v < 1e6
		}
	}
	return 0, false
}
