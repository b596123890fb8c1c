package yamltree

import (
	"fmt"
	"slices"
	"strings"
)

// flow scans a list or mapping in brackets.
func (s *scanner) flow() {
	var open []int
	for s.at < len(s.text) {
		switch r := s.text[s.at]; {
		case r == '[' || r == '{':
			if open = append(open, s.at); len(open) > MaxDepth {
				s.abort(s.at, fmt.Sprintf("brackets nest past the limit of %d", MaxDepth), "")
				return
			}
			s.at++
		case r == ']' || r == '}':
			last := open[len(open)-1]
			if r != s.text[last]+2 { // in ASCII each closing bracket is two after its opening one
				s.unclosed(last)
				return
			}
			s.at++
			if open = open[:len(open)-1]; len(open) == 0 {
				return
			}
		case s.comment(s.at):
			s.at = s.lineEnd(s.at)
		case r == ',' || r == ':' || s.blank(s.at):
			s.at++
		case r == '&' || r == '!':
			for !s.blank(s.at) && !strings.ContainsRune(",]}", s.text[s.at]) {
				s.at++
			}
		case s.straighten() || r == '"' || r == '\'':
			s.quoted()
		default:
			if r == '-' && s.char(s.at+1) == ' ' { // [- 1.2, 1]
				s.text[s.at] += maskBase
			}
			s.flowPlain()
		}
	}
	if !s.fatal {
		s.unclosed(open[len(open)-1])
	}
}

func (s *scanner) unclosed(at int) {
	s.abort(at, fmt.Sprintf("this %c is never closed", s.text[at]), fmt.Sprintf("add the missing %c", s.text[at]+2))
}

// flowPlain scans unquoted text inside brackets, as far as its own brackets balance.
func (s *scanner) flowPlain() {
	start, whole := s.at, true // whole: the text is one pair of parentheses
	var end int
	var open []rune
	var cuts []int
	for at := start; ; at++ {
		r := s.char(at)
		closes := len(open) > 0 && r == open[len(open)-1]
		if s.ends(at) || s.colon(at) || !closes && (r == ']' || r == '}' || r == ',' && len(open) == 0) {
			end = at
			break
		}
		whole = whole && (len(open) > 0 || r == ' ' || at == start && r == '(')
		switch {
		case closes:
			open = open[:len(open)-1]
		case r == '(':
			open = append(open, ')')
		case r == '[' || r == '{':
			open = append(open, r+2)
		case r == '?':
			s.text[at] += maskBase
		}
		if strings.ContainsRune(",[]{}", r) {
			cuts = append(cuts, at)
		}
	}
	s.at = max(end, start+1)
	if len(cuts) == 0 {
		return
	}
	if len(open) > 0 {
		s.at = max(cuts[0], start+1)
		if len(cuts) > MaxDepth { // going back to each cut would take quadratic time
			s.abort(start, "a bracket in this text is never closed", "close it, or put the text in quotes")
		}
		return
	}
	if !whole || slices.ContainsFunc(cuts, func(at int) bool { return s.text[at] != ',' }) {
		cut := "bracket"
		if s.text[cuts[0]] == ',' {
			cut = "comma"
		}
		s.fault(cuts[0], "inside [...] or {...}, YAML cuts this formula or text at the "+cut, s.quoteHint(start, end))
	}
	for _, at := range cuts {
		s.text[at] += maskBase
	}
}
