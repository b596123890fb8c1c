package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// level is the height at which a character is printed.
type level int8

const (
	baseline level = iota
	raised
	lowered
)

// char is a character in its plain form.
type char struct {
	r     rune
	level level
	at    int
}

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵀʲᵏᵐᵖˣʸ"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ᵢⱼₖₗₘₙ"
)

// plain replaces typographic characters by those on a keyboard, keeping the offset of each.
func plain(text string) []char {
	chars := make([]char, 0, len(text))
	for at, r := range text {
		if r < utf8.RuneSelf {
			chars = append(chars, char{r: r, at: at})
			continue
		}
		height := baseline
		if strings.ContainsRune(superscripts, r) {
			height = raised
		} else if strings.ContainsRune(subscripts, r) {
			height = lowered
		}
		for _, p := range plainForm(r, height) {
			chars = append(chars, char{p, height, at})
		}
	}
	return chars
}

func plainForm(r rune, height level) string {
	switch r {
	case '−', '⁻', '₋', '‐', '‑', '‒', '–', '—', '﹣':
		return "-"
	case '·', '⋅', '∙', '•', '×', '∗', '✕', '⨯':
		return "*"
	case '÷', '∕', '⁄':
		return "/"
	case '∘', '⊙':
		return ".*"
	case '≤', '⩽', '≦':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '≠':
		return "!="
	case '′', '’', '‘', '´', 'ʹ':
		return "'"
	case 'ˆ':
		return "^"
	case '∣':
		return "|"
	case '∥':
		return "‖"
	case '∞':
		return " inf "
	case '∈':
		return " in "
	case '∧':
		return "&&"
	case '∨':
		return "||"
	case '≔':
		return "="
	}
	if unicode.Is(unicode.Cf, r) {
		return "" // zero-width marks, and the invisible operators of an equation editor
	}
	form := norm.NFKC.String(string(r))
	switch {
	case strings.Contains(form, "⁄"):
		return "(" + strings.Replace(form, "⁄", "/", 1) + ")"
	case height == baseline && (unicode.In(r, unicode.Lm, unicode.No) || r == 'ª' || r == 'º'):
		return string(r) // a script that we do not know must not drop to the baseline
	}
	return form
}

var greekNames = [...]string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
	"omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
}

// greekName spells out a Greek letter, or returns "".
func greekName(r rune) string {
	switch {
	case r >= 'α' && r <= 'ω':
		return greekNames[r-'α']
	case r >= 'Α' && r <= 'Ω':
		name := greekNames[r-'Α']
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return ""
}

// IsGreek reports whether name spells out a Greek letter, in either case.
func IsGreek(name string) bool {
	for _, greek := range greekNames {
		if len(name) == len(greek) && strings.EqualFold(name[:1], greek[:1]) && name[1:] == greek[1:] {
			return true
		}
	}
	return false
}

// Normalize gives one spelling to the ways of writing a name: λ₁, λ_1 and lambda_1 all become lambda1.
func Normalize(name string) string { return spell(plain(strings.TrimSpace(name))) }

func spell(word []char) string {
	var s strings.Builder
	letter := func(at int) bool { return at >= 0 && at < len(word) && unicode.IsLetter(word[at].r) }
	for at, c := range word {
		switch {
		case c.r == '_' && letter(at-1) && at+1 < len(word) && isDigit(word[at+1].r):
		case greekName(c.r) != "" && !letter(at-1) && !letter(at+1):
			s.WriteString(greekName(c.r))
		default:
			s.WriteRune(c.r)
		}
	}
	return s.String()
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isLetter(r rune) bool {
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'ª' && r != 'º'
}

func isWordPart(r rune) bool { return isLetter(r) || isDigit(r) || r == '_' }

func verbatim(chars []char) string {
	var s strings.Builder
	for _, c := range chars {
		s.WriteRune(c.r)
	}
	return s.String()
}
