package content

import (
	"strings"
	"unicode"
)

// EscapeMarkdown returns Markdown that reads as exactly s, on one line.
func EscapeMarkdown(s string) string {
	var b strings.Builder
	for i, r := range s {
		special := strings.ContainsRune("\\`*_{}[]<>|$&~^@\"'#", r)
		switch r {
		case '-', '.', '+', ':', '=', ')':
			opensBlock := strings.Trim(s[:i], " 0123456789") == "" && (r != '.' && r != ')' || i > 0 && (i+1 == len(s) || s[i+1] == ' '))
			doubled := i+1 < len(s) && rune(s[i+1]) == r
			minus := r == '-' && i > 0 && (s[i-1] == ' ' || s[i-1] == '(')
			special = opensBlock || doubled || minus || strings.HasPrefix(s[i:], "://")
		}
		if special {
			b.WriteByte('\\')
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		b.WriteRune(r)
	}
	return b.String()
}
