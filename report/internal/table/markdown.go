package table

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"optreport/report/internal/content"
)

// WriteMarkdown writes a pipe table with its caption and notes. Markdown has
// one header line, so each header carries the names of its groups.
func (t *Table) WriteMarkdown(w io.Writer) error {
	var b strings.Builder
	if len(t.Columns) > 0 {
		t.writePipes(&b, t.markdownCells())
	}
	if len(t.Caption) > 0 {
		b.WriteString("\n: " + markdownText(t.Caption) + "\n")
	}
	for _, note := range t.Notes {
		b.WriteString("\n" + strings.TrimSpace(markdownMark(note.Mark)+" "+markdownText(note.Text)) + "\n")
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (t *Table) markdownCells() [][]string {
	header := make([]string, len(t.Columns))
	numerals := make([][]Numeral, len(t.Columns))
	for c, column := range t.Columns {
		header[c], numerals[c] = column.title(markdownText), t.Numerals(c)
	}
	lines := [][]string{header}
	for r, row := range t.Rows {
		if len(row.Heading) > 0 {
			line := make([]string, len(t.Columns))
			line[0] = wrap("*", markdownText(row.Heading))
			lines = append(lines, line)
		}
		line := make([]string, len(t.Columns))
		for c := range t.Columns {
			if t.Repeats(r, c) {
				continue
			}
			cell := t.Cell(r, c)
			if line[c] = markdownText(cell.Text); cell.IsNumber {
				line[c] = numerals[c][r].String()
			}
			if cell.Bold {
				line[c] = wrap("**", line[c])
			}
			if cell.Mark != "" {
				line[c] += " " + markdownMark(cell.Mark)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func (t *Table) writePipes(b *strings.Builder, lines [][]string) {
	widths := make([]int, len(t.Columns))
	rule := make([]string, len(t.Columns))
	for c := range t.Columns {
		for _, line := range lines {
			widths[c] = max(widths[c], 3, utf8.RuneCountInString(line[c]))
		}
		switch dashes := strings.Repeat("-", widths[c]-2); {
		case t.Alignment(c) == Left:
			rule[c] = ":-" + dashes
		case t.Columns[c].Align == Center:
			rule[c] = ":" + dashes + ":"
		default:
			rule[c] = dashes + "-:"
		}
	}
	for _, line := range slices.Insert(lines, 1, rule) {
		for c, text := range line {
			padding := strings.Repeat(" ", widths[c]-utf8.RuneCountInString(text))
			if rule[c][0] == ':' {
				b.WriteString("| " + text + padding + " ")
			} else {
				b.WriteString("| " + padding + text + " ")
			}
		}
		b.WriteString("|\n")
	}
}

func markdownMark(mark string) string {
	if mark == "" {
		return ""
	}
	return "(" + content.EscapeMarkdown(mark) + ")"
}

// wrap puts delimiters round s, inside its outer spaces as Markdown demands.
func wrap(delimiter, s string) string {
	core := strings.TrimSpace(s)
	if core == "" {
		return s
	}
	return strings.Replace(s, core, delimiter+core+delimiter, 1)
}

// markdownMath spells out what would end a cell or the maths, or open HTML.
func markdownMath(tex string) string {
	tex = strings.NewReplacer(`\\`, `\\`, `\|`, `\Vert `, "|", `\vert `, "<", `\lt `, ">", `\gt `, "\n", " ", "](", "] (").Replace(tex)
	return wrap("$", strings.TrimSpace(tex))
}

func markdownText(in content.Inlines) string {
	var b strings.Builder
	for _, s := range in.Joined() {
		text := content.EscapeMarkdown(s.Text)
		switch {
		case s.Kind == content.MathSpan:
			text = markdownMath(s.Text)
		case s.Kind == content.CodeSpan && !strings.ContainsAny(s.Text, "`|\n"):
			text = wrap("`", s.Text)
		case s.Kind == content.FootnoteSpan:
			text = " (" + markdownText(noteText(s)) + ")"
		case s.Kind == content.BreakSpan:
			text = " "
		}
		if s.Italic {
			text = wrap("*", text)
		}
		if s.Bold {
			text = wrap("**", text)
		}
		b.WriteString(text)
	}
	return b.String()
}
