package typeset

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"optreport/plotting/typeset/internal/display"
	"optreport/plotting/typeset/internal/mathbox"
	"optreport/plotting/typeset/internal/texparse"
)

// Label sets one line of text in which $...$ is maths and \$ is a dollar sign. The error is an [*Error].
func Label(s string, style Style) (Box, error) {
	font := style.font()
	var b display.Box
	err := walkLabel(s,
		func(text string) { b.Append(font.Set(text)) },
		func(list texparse.List) { b.Append(mathbox.Inline(list, font)) })
	if err != nil {
		return Box{}, err
	}
	return style.finish(b), nil
}

// EscapeLabel returns the label that prints s as it stands.
func EscapeLabel(s string) string { return strings.ReplaceAll(s, "$", `\$`) }

// PlainText renders a label in plain Unicode, for CSV files and bookmarks. A faulty label is returned as it is.
func PlainText(label string) string {
	var s strings.Builder
	err := walkLabel(label,
		func(text string) { s.WriteString(text) },
		func(list texparse.List) { s.WriteString(norm.NFC.String(list.Plain())) })
	if err != nil {
		return label
	}
	return s.String()
}

// walkLabel hands over the text and the maths of a label, in order.
func walkLabel(s string, text func(string), maths func(texparse.List)) error {
	for at := 0; at < len(s); {
		open := at
		for open < len(s) && (s[open] != '$' || open > at && s[open-1] == '\\') {
			open++
		}
		if open > at {
			text(strings.ReplaceAll(s[at:open], `\$`, "$"))
		}
		if open == len(s) {
			break
		}
		length := closingDollar(s[open+1:])
		if length < 0 {
			return &Error{open, "this $ is never closed", `write \$ for a dollar sign`}
		}
		formula, err := parse(s[open+1:][:length], open+1, false)
		if err != nil {
			return err
		}
		maths(formula.List)
		at = open + length + 2
	}
	return nil
}

// closingDollar finds the $ that ends maths: the first outside braces, which
// may hold \text{$x$}, or failing that the first of all. It returns -1 if there is none.
func closingDollar(s string) int {
	first, depth := -1, 0
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
		case '$':
			if depth <= 0 {
				return i
			}
			if first < 0 {
				first = i
			}
		}
	}
	return first
}
