package table

import (
	"slices"

	"optreport/internal/lists"
)

// Split divides a table that is too wide into parts that fit, each a list of
// columns that begins with the stub. It cuts between groups where it can, and
// makes the parts about equally wide. A part with a single column besides the
// stub may still be too wide.
func (t *Table) Split(fits func(columns []int) bool) [][]int {
	stub := min(max(t.Stub, 0), len(t.Columns))
	if all := span(0, len(t.Columns)); fits(all) || stub == len(all) {
		return [][]int{all}
	}
	units := t.units(stub, len(t.Columns), 0, func(columns []int) bool { return fits(append(span(0, stub), columns...)) })
	pack := func(most int) [][]int {
		var parts [][]int
		for _, unit := range units {
			if last := len(parts) - 1; last >= 0 {
				if joined := slices.Concat(parts[last], unit); len(joined)-stub <= most && fits(joined) {
					parts[last] = joined
					continue
				}
			}
			parts = append(parts, append(span(0, stub), unit...))
		}
		return parts
	}
	fewest := len(pack(len(t.Columns)))
	for most := (len(t.Columns) - stub) / fewest; ; most++ {
		if parts := pack(most); len(parts) <= fewest {
			return parts
		}
	}
}

// units returns the groups of a header level among the columns from..to, each
// divided further if it does not fit.
func (t *Table) units(from, to, level int, fits func([]int) bool) [][]int {
	var units [][]int
	for first := from; first < to; {
		groups, end := t.Columns[first].Groups, first+1
		for level < len(groups) && end < to && level < len(t.Columns[end].Groups) && t.Columns[end].Groups[level].Equal(groups[level]) {
			end++
		}
		if unit := span(first, end); len(unit) == 1 || fits(unit) {
			units = append(units, unit)
		} else {
			units = append(units, t.units(first, end, level+1, fits)...)
		}
		first = end
	}
	return units
}

func span(from, to int) []int {
	s := make([]int, to-from)
	for i := range s {
		s[i] = from + i
	}
	return s
}

// Pick returns the columns that have the given indices.
func (t *Table) Pick(indices []int) []Column {
	return lists.Map(indices, func(c int) Column { return t.Columns[c] })
}
