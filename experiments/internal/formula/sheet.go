package formula

import (
	"fmt"
	"slices"
	"strings"

	"optreport/experiments/internal/formula/forprint"
	"optreport/experiments/internal/formula/syntax"
	"optreport/experiments/internal/formula/totex"
)

// Roughly how many characters fit on a line, and in a vector or matrix after its name.
const (
	widestLine  = 76
	widestArray = 66
)

const (
	logistic     = `\sigma(t) = \frac{1}{1 + \exp(-t)}`
	logisticNote = `Here $\sigma(t) = 1/(1 + \exp(-t))$.`
)

// sheet sets the derivatives of one formula as equations.
type sheet struct {
	*forprint.Analysis
	totex.Printer
	n         int
	arguments string          // of f, with their brackets
	said      map[string]bool // the definitions and explanations given so far
}

func (s *sheet) print(n *syntax.Node) string {
	text, _ := s.Print(n)
	return text
}

func (s *sheet) coordinate(index *syntax.Node) string { return s.print(s.Coordinate(index)) }

// once returns text the first time that it is given, and then nothing.
func (s *sheet) once(text string) []string {
	if s.said[text] {
		return nil
	}
	s.said[text] = true
	return []string{text}
}

func nabla(order int) string { return []string{1: `\nabla `, 2: `\nabla^{2} `}[order] }

func (s *sheet) derivative(order int) Derivative {
	d := s.Derivative(order)
	var equations []string
	whole := nabla(order) + "f" + s.arguments + " = "
	listed := false
	switch {
	case d.Form == forprint.TooLong:
		return Derivative{TooLong: true}
	case d.Form == forprint.Terms:
		equations, listed = s.terms(d.Terms, order), true
	case d.Form == forprint.Explicit && s.n == 1:
		value := syntax.NumberOf(0)
		if len(d.Entries) > 0 {
			value = d.Entries[0].Value
		}
		equations = []string{"f" + strings.Repeat("'", order) + s.arguments + " = " + s.print(value)}
	case len(d.Entries) == 0:
		equations = []string{whole + "0"}
	case d.Form == forprint.Matrix:
		equations = []string{whole + s.print(d.Entries[0].Value)}
	default:
		if array := s.array(d, order); array != "" {
			equations = []string{whole + array}
		} else {
			equations, listed = s.partials("f", d.Entries), d.Form != forprint.General
		}
	}
	return Derivative{Equations: equations, Note: s.note(d, listed && order == 2)}
}

// array sets every entry in its place, or returns "" if that is too wide.
func (s *sheet) array(d forprint.Derivative, order int) string {
	if d.Form != forprint.Explicit || s.n > mostNamed {
		return ""
	}
	columns := []int{1: 1, 2: s.n}[order]
	cells := slices.Repeat([]string{"0"}, s.n*columns)
	widths := make([]int, columns)
	set := func(row, column int, text string, width int) {
		cells[row*columns+column], widths[column] = text, max(widths[column], width)
	}
	for _, e := range d.Entries {
		text, width := s.Print(e.Value)
		if row := int(e.Row.Value) - 1; order == 1 {
			set(row, 0, text, width)
		} else {
			set(row, int(e.Column.Value)-1, text, width)
			set(int(e.Column.Value)-1, row, text, width)
		}
	}
	total := 0
	for _, width := range widths {
		total += width + 2
	}
	var rows []string
	for row := range slices.Chunk(cells, columns) {
		rows = append(rows, strings.Join(row, " & "))
	}
	// An array sets its cells in text style, where large operators are cramped.
	text := strings.Join(rows, ` \\ `)
	if total > widestArray || strings.Contains(text, `\sum`) || strings.Contains(text, `\prod`) || strings.Contains(text, `\begin`) {
		return ""
	}
	return `\begin{pmatrix} ` + text + ` \end{pmatrix}`
}

// partials sets each entry as an equation. Short ones share a line.
func (s *sheet) partials(function string, entries []forprint.Entry) (equations []string) {
	const leftSide = 14
	room := 0
	for _, e := range entries {
		by := s.coordinate(e.Row)
		top, bottom := `\partial `+function, `\partial `+by
		if e.Column != nil {
			top = `\partial^{2} ` + function
			if other := s.coordinate(e.Column); other == by {
				bottom += "^{2}"
			} else {
				bottom += ` \, \partial ` + other
			}
		}
		value, width := s.Print(e.Value)
		equation := `\frac{` + top + "}{" + bottom + "} = " + value
		switch width += leftSide; {
		case e.When != nil:
			equations, room = append(equations, equation+`, \qquad {`+s.Condition(e.When)+"}"), 0
		case width <= room:
			equations[len(equations)-1] += `, \qquad ` + equation
			room -= width
		default:
			equations, room = append(equations, equation), widestLine-width
		}
	}
	return equations
}

// terms gives the rule that assembles the derivative, then each general term and its derivatives.
func (s *sheet) terms(terms []forprint.Term, order int) []string {
	var sums, equations []string
	for _, t := range terms {
		name := s.print(syntax.Of(syntax.Element, syntax.NameOf(t.Name), syntax.NameOf(t.Index)))
		sum := s.print(&syntax.Node{Kind: syntax.Sum, Symbol: t.Index, Args: []*syntax.Node{t.Range, syntax.NumberOf(0)}})
		sums = append(sums, strings.TrimSuffix(sum, "0")+nabla(order)+name)
		equations = slices.Concat(equations, s.once(name+" = "+s.print(t.Body)), s.partials(name, t.Entries))
	}
	if sums == nil {
		sums = []string{"0"}
	}
	return slices.Insert(equations, 0, nabla(order)+"f"+s.arguments+" = "+strings.Join(sums, " + "))
}

func (s *sheet) note(d forprint.Derivative, sparse bool) string {
	var sentences []string
	explain := func(needed bool, sentence string) {
		if needed {
			sentences = append(sentences, s.once(sentence)...)
		}
	}
	if sparse {
		sentences = append(sentences, "Any other second derivative follows by symmetry or is zero.")
	}
	if d.LeastN > 1 && !d.Pinned {
		sentences = append(sentences, fmt.Sprintf(`This holds for $n \ge %d$.`, d.LeastN))
	}
	explain(d.Pinned, fmt.Sprintf("Here $n = %d$.", s.n))
	explain(d.Brackets, "A statement in square brackets is 1 where it holds; elsewhere its term is left out.")
	explain(d.Elementwise, `Functions, the product $\odot$ and the power $\circ$ act on each element of a vector.`)
	explain(d.Logistic, logisticNote)
	explain(d.Coinciding, "Each coordinate in a term is taken as a variable of its own; where two coincide, their derivatives add.")
	for _, table := range d.Symmetric {
		explain(true, fmt.Sprintf("The matrix $%s$ is symmetric.", totex.Symbol(table.Name)))
	}
	return strings.Join(sentences, " ")
}
