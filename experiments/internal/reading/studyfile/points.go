package studyfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

// AsList returns n as a list if it is one in any usual notation: [1, 2], (1, 2), 1, 2 or MATLAB's [1 2] and [1; 2].
// Otherwise it returns nil.
func AsList(n *node) *node {
	if n.Kind == yamltree.List {
		if len(n.Items) == 1 && n.Items[0].Kind == yamltree.Scalar {
			if items := literals(n.Items[0]); len(items) > 1 {
				return n.ListOf(items)
			}
		}
		return n
	}
	if n.Kind != yamltree.Scalar {
		return nil
	}
	inner, bracketed := unbracket(n)
	items := split(inner, ",;")
	if len(items) == 1 && bracketed {
		items = literals(inner)
	}
	if len(items) < 2 || !bracketed && patterns().decimalComma.MatchString(n.Text) {
		return nil
	}
	list := n.ListOf(items)
	list.Inline = true
	return list
}

// unbracket strips one pair of brackets around all of the text, and a transpose sign after them.
func unbracket(n *node) (*node, bool) {
	text := strings.TrimRight(n.Text, " \n'’")
	text = strings.TrimSuffix(strings.TrimSuffix(text, "^T"), "ᵀ")
	if !strings.HasPrefix(text, "(") && !strings.HasPrefix(text, "[") {
		return n, false
	}
	depth := 0
	for i, c := range text {
		if depth += nesting(c); depth == 0 {
			if i < len(text)-1 {
				break
			}
			return n.Slice(1, i), true
		}
	}
	return n, false
}

func nesting(c rune) int {
	switch c {
	case '(', '[':
		return 1
	case ')', ']':
		return -1
	}
	return 0
}

// split cuts a scalar at the separators, which are ASCII, that lie outside brackets.
func split(n *node, separators string) []*node {
	var ends []int
	depth := 0
	for i, c := range n.Text {
		if depth += nesting(c); depth == 0 && strings.ContainsRune(separators, c) {
			ends = append(ends, i)
		}
	}
	return n.Cut(ends)
}

// literals cuts a scalar at spaces and semicolons, if that leaves only plain numbers.
func literals(n *node) []*node {
	var items []*node
	for _, item := range split(n, " ;") {
		if item.Text != "" {
			if !patterns().literal.MatchString(item.Text) {
				return nil
			}
			items = append(items, item)
		}
	}
	return items
}

// ReadPoint reads a list of coordinates, or a formula. It returns nil after an error.
func ReadPoint(log *yamltree.Log, n *node, what string) *Point {
	r := &reader{Log: log, key: what}
	const accepts = "a list of numbers, one number for every coordinate, or a formula in i and n"
	list := AsList(n)
	if list == nil {
		if !r.scalar(n, accepts) {
			return nil
		}
		if err := spellingError(n.Text); err != nil {
			Report(log, n, err)
			return nil
		}
		return &Point{At: n}
	}
	before := r.Errors()
	if CheckCommas(log, list, true); len(list.Items) == 0 {
		r.Error(n, fmt.Sprintf("the list of %s is empty", what), "give "+accepts)
	}
	r.key = "a coordinate of " + what
	for _, item := range list.Items {
		if item.Kind != yamltree.Scalar {
			r.bad(item, "a number", "a point is a flat list, such as [-1.2, 1]")
			break
		}
	}
	if r.Errors() > before {
		return nil
	}
	return &Point{At: n, Coordinates: list.Items}
}

// Texts returns the scalars that the point is made of. The point may be nil.
func (p *Point) Texts() []*node {
	switch {
	case p == nil:
		return nil
	case p.Coordinates != nil:
		return p.Coordinates
	}
	return []*node{p.At}
}

func point() kind[*Point] {
	return kind[*Point]{"a point", reference("point"), func(r *reader, n *node) *Point { return ReadPoint(r.Log, n, r.key) }}
}

// ReadStarts reads points by name, or a list of points.
func ReadStarts(log *yamltree.Log, n *node) []Start {
	r := &reader{Log: log, key: "starts"}
	starts := []Start{}
	add := func(name string, n *node) {
		starts = append(starts, Start{name, ReadPoint(log, n, "a start")})
	}
	if n.Kind == yamltree.List && len(n.Items) > 0 && AsList(n.Items[0]) != nil {
		for _, item := range n.Items {
			add("", item)
		}
		return starts
	}
	if n.Kind != yamltree.Map {
		r.bad(n, "a mapping from names to points", "write, for example, starts: {far: [-1.2, 1], near: [1.2, 1.2]}")
		return starts
	}
	for _, e := range r.entries(n) {
		add(e.Key.Text, e.Value)
	}
	return starts
}

// readMatrix reads a list of rows, or a flat list as one column. MATLAB's [4 1; 1 3] is a list of rows too.
func readMatrix(r *reader, n *node) [][]*node {
	rows := n.Items
	if len(rows) == 1 && rows[0].Kind == yamltree.Scalar && strings.Contains(rows[0].Text, ";") {
		rows = nil
		for _, row := range split(n.Items[0], ";") {
			rows = append(rows, row.ListOf([]*node{row}))
		}
	}
	if len(rows) == 0 || AsList(rows[0]) == nil {
		var column [][]*node
		for _, entry := range ReadPoint(r.Log, n, r.key).Texts() {
			if at := strings.Index(entry.Text, ";"); at >= 0 {
				r.ErrorAt(entry, at, "a matrix is a list of rows, each in its own brackets", "write [[4, 1], [1, 3]]")
			}
			column = append(column, []*node{entry})
		}
		return column
	}
	var matrix [][]*node
	for i, row := range rows {
		entries := ReadPoint(r.Log, row, "a row of "+r.key).Texts()
		if entries == nil {
			return nil
		}
		if i > 0 && len(entries) != len(matrix[0]) {
			r.Error(row, fmt.Sprintf("row %d of %s has %s, but row 1 has %d", i+1, r.key, diag.Plural(len(entries), "number"), len(matrix[0])), "all rows need the same length")
			return nil
		}
		matrix = append(matrix, entries)
	}
	return matrix
}

// IsName reports whether text could name a parameter or a start, and is no formula with operators other than dashes.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) && !strings.ContainsFunc(text, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_- ", c)
	})
}
