package table

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// WriteCSV writes one header line and the rows, numbers at full precision. Row
// headings become a first column, "group", and a column with note marks is
// followed by one that holds the notes.
func (t *Table) WriteCSV(w io.Writer) error {
	records := make([][]string, 1+len(t.Rows))
	addColumn := func(name string, value func(row int) string) {
		records[0] = append(records[0], inert(name))
		for r := range t.Rows {
			records[r+1] = append(records[r+1], value(r))
		}
	}
	if slices.ContainsFunc(t.Rows, func(r Row) bool { return len(r.Heading) > 0 }) {
		group := ""
		addColumn("group", func(r int) string {
			if heading := t.Rows[r].Heading; len(heading) > 0 {
				group = inert(heading.Plain())
			}
			return group
		})
	}
	for c, column := range t.Columns {
		addColumn(column.name(), func(r int) string { return t.Cell(r, c).field() })
		if slices.ContainsFunc(t.Rows, func(r Row) bool { return c < len(r.Cells) && r.Cells[c].Mark != "" }) {
			addColumn(column.name()+" note", func(r int) string { return inert(t.noteText(t.Cell(r, c).Mark)) })
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (c Column) name() string {
	if c.Name != "" {
		return c.Name
	}
	var parts []string
	for _, text := range append(slices.Clone(c.Groups), c.Head) {
		if len(text) > 0 {
			parts = append(parts, text.Plain())
		}
	}
	return strings.Join(parts, ": ")
}

func (c Cell) field() string {
	switch text := c.Text.Plain(); {
	case c.IsNumber && c.Value == math.Trunc(c.Value) && math.Abs(c.Value) < 1e15:
		return strconv.FormatFloat(c.Value, 'f', 0, 64)
	case c.IsNumber:
		return strings.TrimPrefix(strconv.FormatFloat(c.Value, 'g', -1, 64), "+")
	case text == dash:
		return ""
	default:
		return inert(text)
	}
}

func (t *Table) noteText(mark string) string {
	for _, note := range t.Notes {
		if mark != "" && note.Mark == mark {
			return note.Text.Plain()
		}
	}
	return mark
}

// inert puts an apostrophe before text that a spreadsheet would run as a
// formula. That includes text after a semicolon or a tab, since some locales
// split there.
func inert(s string) string {
	if _, err := strconv.ParseFloat(s, 64); err == nil && strings.Trim(s, "+-.0123456789eE") == "" {
		return s
	}
	var b strings.Builder
	opens := true
	for _, r := range s {
		if unicode.IsControl(r) {
			r = ' '
		}
		if opens && strings.ContainsRune("=+-@＝＋－＠", r) {
			b.WriteByte('\'')
		}
		opens = r == ';' || opens && (unicode.IsSpace(r) || r == '"')
		b.WriteRune(r)
	}
	return b.String()
}
