package datafile

import (
	"iter"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

type line struct {
	number int
	text   string
}

// lines yields the lines of text. A quoted name that holds a line break keeps its two lines together.
func lines(text string) iter.Seq[line] {
	open := func(s string) bool { return strings.Count(s, `"`)%2 == 1 }
	return func(yield func(line) bool) {
		for number := 1; text != ""; number++ {
			l := line{number: number}
			l.text, text, _ = strings.Cut(text, "\n")
			if next, rest, _ := strings.Cut(text, "\n"); open(l.text) && open(next) && !startsLikeNumber(strings.TrimLeft(next, `"`)) {
				l.text, text = l.text+" "+next, rest
				number++
			}
			if l.text = withoutBrackets(l.text); !yield(l) {
				return
			}
		}
	}
}

var printedRow = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^ *(?:\[+([-+.\deE ]+[, ] *[-+.\d][-+.,\deE ]*)\]+|\(([-+.\deE]+(?:, [-+.\deE]+)+)\)),? *$`)
})

// withoutBrackets blanks the brackets around a row that Python printed, as in [1.5 2.] or (1.5, 2).
func withoutBrackets(text string) string {
	if rest := strings.TrimLeft(text, " "); rest == "" || rest[0] != '[' && rest[0] != '(' {
		return text
	}
	m := printedRow().FindStringSubmatchIndex(text)
	if m == nil {
		return text
	}
	from, to := max(m[2], m[4]), max(m[3], m[5])
	return strings.Repeat(" ", from) + text[from:to]
}

func (l line) isComment() bool {
	text := strings.TrimSpace(l.text)
	if text == "" || text[0] != '#' && text[0] != '%' {
		return strings.HasPrefix(text, "```") // the fence of a Markdown block
	}
	// A spreadsheet writes #N/A or #DIV/0! for a value that it could not compute.
	first, _, _ := strings.Cut(strings.Map(func(r rune) rune {
		if strings.ContainsRune(",;\t|", r) {
			return ' '
		}
		return r
	}, text), " ")
	return !isSpreadsheetError(first)
}

// separator divides a line into cells. The space stands for any run of white space.
type separator rune

func (s separator) String() string {
	switch s {
	case ',':
		return "comma"
	case ';':
		return "semicolon"
	case '\t':
		return "tab"
	case ' ':
		return "space"
	}
	return string(s)
}

type cell struct {
	text   string
	offset int
	quoted bool
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// split appends the cells of text.
func (s separator) split(text string, cells []cell) []cell {
	divides := func(r rune) bool { return r == rune(s) || s == ' ' && r == '\t' }
	if s != ';' {
		text = strings.TrimSuffix(strings.TrimRight(text, " "), ";") // as MATLAB ends a row
	}
	padding := func(r rune) bool { return isPadding(r) && (s == ' ' || !divides(r)) }
	for at := 0; ; {
		at = len(text) - len(strings.TrimLeftFunc(text[at:], padding))
		c, end := cell{offset: at}, at+quotedLength(text[at:])
		if next := strings.IndexFunc(text[end:], divides); next >= 0 {
			end += next
		} else {
			end = len(text)
		}
		c.text = strings.TrimFunc(text[at:end], isPadding)
		if c.text != "" && quotedLength(c.text) == len(c.text) {
			mark := c.text[:1]
			c.text, c.quoted = strings.TrimFunc(strings.ReplaceAll(c.text[1:len(c.text)-1], mark+mark, mark), isPadding), true
		}
		if cells = append(cells, c); end == len(text) {
			return cells
		}
		at = end + utf8.RuneLen(rune(s))
	}
}

// quotedLength measures the quotation that text starts with, in which a doubled mark stands for itself.
func quotedLength(text string) int {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return 0
	}
	for at := 1; at < len(text); at++ {
		if text[at] == text[0] {
			if at++; at == len(text) || text[at] != text[0] {
				return at
			}
		}
	}
	return 0
}

// trimEmpty drops the empty cells that end a row.
func trimEmpty(cells []cell) []cell {
	for len(cells) > 0 && cells[len(cells)-1].text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
