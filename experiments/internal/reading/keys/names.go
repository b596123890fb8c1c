package keys

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsName reports whether text could name a parameter or a start, and is no formula with operators other than dashes.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) && !strings.ContainsFunc(text, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_- ", c)
	})
}

// Reserved reports whether Windows takes a file of this name, with any extension, for a device.
func Reserved(name string) bool { return patterns().reserved.MatchString(name) }

// FileName checks a name that becomes part of a file's name on any system.
func (r *Reader) FileName(n *node, thing string) string {
	const longest = 80
	name := n.Text
	odd := strings.IndexFunc(name, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !unicode.IsMark(c) && !strings.ContainsRune("-_. ", c)
	})
	const hint = "it names a file: use letters, digits, - and _"
	switch {
	case odd >= 0:
		c, _ := utf8.DecodeRuneInString(name[odd:])
		r.ErrorAt(n, odd, fmt.Sprintf("the name of %s cannot hold %q", thing, c), hint)
	case name == "" || name != strings.Trim(name, ". "):
		r.Error(n, fmt.Sprintf("the name of %s cannot be empty, or start or end with a dot or a space", thing), hint)
	case len(name) > longest:
		r.Error(n, fmt.Sprintf("the name of %s is past the limit of %d bytes", thing, longest), "")
	case Reserved(name):
		r.Error(n, fmt.Sprintf("Windows allows no file named %q", name), "choose another name")
	}
	return name
}
