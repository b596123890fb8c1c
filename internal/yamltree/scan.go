package yamltree

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// maskBase moves an ASCII character into the private-use area, where the YAML parser sees an ordinary letter.
const maskBase = 0x10FF00

func unmask(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= maskBase && r < maskBase+128 {
			return r - maskBase
		}
		return r
	}, s)
}

// scanner passes over the text before the YAML parser does. It straightens curly quotes, keeps (a, b) whole inside
// brackets, and explains YAML's traps, which the parser would misread or report without a column. It replaces
// characters one for one, so positions hold.
type scanner struct {
	*parser
	text   []rune // ends with a newline
	at     int
	parent int  // the indentation of the key or dash that owns the next value
	fatal  bool // parsing cannot go on
	// unclosedTo is how far a search for each kind of closing quote has failed, so that it is not repeated.
	unclosedTo map[string]int
}

func (s *scanner) fault(at int, message, hint string) { s.record(at, message, hint, false) }
func (s *scanner) warn(at int, message, hint string)  { s.record(at, message, hint, true) }

// record places a fault in the file as the user sees it.
func (s *scanner) record(at int, message, hint string, warning bool) {
	if len(s.faults) < maxDiagnostics {
		line, _ := slices.BinarySearch(s.starts, at+1)
		d := s.diagnostic(line, s.column(line, at-s.starts[line-1]+1), message, hint)
		d.Warning = warning
		s.faults = append(s.faults, d)
	}
}

func (s *scanner) abort(at int, message, hint string) {
	s.fault(at, message, hint)
	s.fatal, s.at = true, len(s.text)
}

func (s *scanner) char(at int) rune {
	if at < 0 || at >= len(s.text) {
		return '\n'
	}
	return s.text[at]
}

func (s *scanner) blank(at int) bool   { return s.char(at) == ' ' || s.char(at) == '\n' }
func (s *scanner) colon(at int) bool   { return s.char(at) == ':' && s.blank(at+1) }
func (s *scanner) comment(at int) bool { return s.char(at) == '#' && s.blank(at-1) }
func (s *scanner) ends(at int) bool    { return s.char(at) == '\n' || s.comment(at) }

func (s *scanner) pastSpaces(at int) int {
	for s.char(at) == ' ' {
		at++
	}
	return at
}

func (s *scanner) lineEnd(at int) int {
	for s.char(at) != '\n' {
		at++
	}
	return at
}

func (s *scanner) document() {
	s.parent, s.unclosedTo = -1, map[string]int{}
	for at, r := range s.text {
		if r != '\n' && unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			s.abort(at, fmt.Sprintf("the control character %U cannot stand in a %s file", r, s.holds), "delete it, or save the file as plain text")
			return
		}
	}
	for s.at < len(s.text) {
		s.blockLine()
		s.at = s.lineEnd(s.at) + 1
	}
}

// blockLine scans from the start of a line to the end of the value that begins on it.
func (s *scanner) blockLine() {
	start, keyed := s.at, false
	if s.char(start) == '-' && s.char(start+1) == '-' && s.char(start+2) == '-' && s.blank(start+3) {
		s.at, s.parent = start+3, -1
	}
	for {
		s.at = s.pastSpaces(s.at)
		token := s.at
		switch r := s.char(token); {
		case s.ends(token):
			return
		case (r == '-' || r == ':') && s.blank(token+1) && !keyed: // an item, or the value of a "? key"
			s.at, s.parent = token+1, token-start
			continue
		case r == '&' || r == '!':
			for !s.blank(s.at) {
				s.at++
			}
			continue
		case keyed && s.onlyLooksSpecial(token):
			s.text[token] += maskBase
			s.blockPlain(keyed)
			return
		case !keyed && s.isForeignComment(token):
			s.abort(token, "YAML does not take this for a comment", "start a comment with #")
			return
		case r == '|' || r == '>':
			s.skipDeeperLines()
			return
		case r == '[' || r == '{':
			s.flow()
		case s.straighten() || r == '"' || r == '\'':
			s.quoted()
		case !s.blockPlain(keyed):
			return
		}
		if s.at = s.pastSpaces(s.at); !s.colon(s.at) {
			return
		}
		s.at, s.parent, keyed = s.at+1, token-start, true
	}
}

// onlyLooksSpecial recognizes a value that starts with one of YAML's signs, but can only be text: [1; 2]', |x1| + x2,
// @(x) x(1)^2.
func (s *scanner) onlyLooksSpecial(at int) bool {
	switch s.char(at) {
	case '@', '`', '%':
		return true
	case '|':
		for at++; strings.ContainsRune("+-0123456789", s.char(at)); {
			at++
		}
		return !s.ends(s.pastSpaces(at))
	case '[':
		for depth := 0; !s.ends(at) && s.char(at) != '"'; at++ {
			if s.char(at) == '[' {
				depth++
			} else if s.char(at) == ']' {
				if depth--; depth == 0 {
					next := s.pastSpaces(at + 1)
					stray := strings.ContainsRune(",;]", s.char(next)) && s.ends(s.pastSpaces(next+1))
					return !s.ends(next) && s.char(next) != '#' && s.char(next) != '%' && !stray && !s.quotes(at)
				}
			}
		}
	}
	return false
}

// quotes reports whether the line has a single quote before at, which could hide a bracket.
func (s *scanner) quotes(at int) bool {
	for ; s.char(at) != '\n'; at-- {
		if s.char(at) == '\'' && strings.ContainsRune("[, ", s.char(at-1)) {
			return true
		}
	}
	return false
}

// isForeignComment recognizes the comments of MATLAB and C. %YAML and %TAG are YAML's own.
func (s *scanner) isForeignComment(at int) bool {
	start := string(s.text[at:min(at+4, len(s.text))])
	return strings.HasPrefix(start, "//") || s.char(at) == '%' && start != "%YAM" && start != "%TAG"
}

// blockPlain scans unquoted text outside brackets, and reports whether it was a key.
func (s *scanner) blockPlain(keyed bool) bool {
	start, colon := s.at, -1
	for ; !s.ends(s.at); s.at++ {
		if s.colon(s.at) {
			if !keyed {
				return true
			}
			if colon < 0 {
				colon = s.at
			}
			s.text[s.at] += maskBase
		}
	}
	if colon >= 0 {
		s.fault(colon, "YAML reads a colon and a space as the start of another value", s.quoteHint(start, s.at)+"; or give each key its own line")
	}
	if s.holds == study && s.comment(s.at) && s.char(s.at-2) != ' ' && unicode.IsDigit(s.char(s.at+1)) && unicode.IsLetter(s.char(s.at-2)) {
		s.warn(s.at, "YAML drops the rest of the line from # on, as a comment", s.quoteHint(start, s.lineEnd(s.at)))
	}
	if s.parent >= 0 {
		s.skipDeeperLines()
	}
	return false
}

func (s *scanner) quoteHint(from, to int) string {
	text := strings.TrimSpace(unmask(string(s.text[from:to])))
	if strings.Contains(text, "'") && !strings.ContainsAny(text, `"\`) {
		return `put it in quotes: "` + Brief(text) + `"`
	}
	return "put it in quotes: '" + strings.ReplaceAll(Brief(text), "'", "''") + "'"
}

// skipDeeperLines passes the lines that continue a scalar.
func (s *scanner) skipDeeperLines() {
	for s.at = s.lineEnd(s.at); s.at+1 < len(s.text); {
		first := s.pastSpaces(s.at + 1)
		if s.char(first) != '\n' && first-(s.at+1) <= s.parent {
			return
		}
		s.at = s.lineEnd(first)
	}
}

// straighten turns curly quotes around a whole value into YAML's own.
func (s *scanner) straighten() bool {
	var closers string
	switch s.char(s.at) {
	case '“', '„', '”':
		closers = "”“\""
	case '‘', '‚', '’':
		closers = "’‘'"
	default:
		return false
	}
	if s.at < s.unclosedTo[closers] {
		return false
	}
	end := s.at + 1
	for ; s.char(end) != '\n'; end++ {
		if !strings.ContainsRune(closers, s.text[end]) {
			continue
		}
		next := s.pastSpaces(end + 1)
		if s.ends(next) || s.colon(next) || strings.ContainsRune(",]}", s.char(next)) {
			for at := s.at + 1; at < end; at++ {
				if s.text[at] == '\'' {
					s.text[at] += maskBase
				}
			}
			s.text[s.at], s.text[end] = '\'', '\''
			return true
		}
		if closers[len(closers)-1] == '"' { // a single quote may be an apostrophe
			break
		}
	}
	s.unclosedTo[closers] = end
	return false
}

func (s *scanner) quoted() {
	start, quote := s.at, s.text[s.at]
	for s.at++; s.at < len(s.text); s.at++ {
		switch r := s.text[s.at]; {
		case r == '\'' && quote == '\'' && s.char(s.at+1) == '\'':
			s.at++
		case r == quote:
			s.at++
			return
		case r == '\\' && quote == '"' && isEscape(s.text[s.at+1:]):
			s.at++
		case r == '\\' && quote == '"' && s.holds == style && strings.ContainsRune(" '", s.char(s.at+1)): // in a file's name
			s.at++
		case r == '\\' && quote == '"':
			s.fault(s.at, "a backslash inside double quotes starts a YAML escape", `use single quotes, as in '$\alpha$', or write \\`)
			s.text[s.at] += maskBase
		}
	}
	s.abort(start, "this quote is never closed", fmt.Sprintf("end the text with %c", quote))
}

// isEscape reports whether a backslash before rest is surely meant for YAML. \nabla, \beta and \theta are not.
func isEscape(rest []rune) bool {
	if len(rest) == 0 {
		return false
	}
	if digits := hexDigits[rest[0]]; digits > 0 {
		return len(rest) > digits && !slices.ContainsFunc(rest[1:1+digits], func(r rune) bool { return !unicode.Is(unicode.ASCII_Hex_Digit, r) })
	}
	if rest[0] == 'n' || rest[0] == 't' {
		return len(rest) == 1 || !unicode.IsLower(rest[1])
	}
	return strings.ContainsRune("\\\"\n", rest[0])
}

// hexDigits tells how many digits follow the letter of an escape.
var hexDigits = map[rune]int{'x': 2, 'u': 4, 'U': 8}
