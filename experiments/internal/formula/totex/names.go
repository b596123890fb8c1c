package totex

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"optreport/experiments/internal/formula/syntax"
)

// Symbol returns the TeX for a name that syntax.Normalize has spelled.
func Symbol(name string) string { return symbol(name).text }

func symbol(name string) piece {
	stem, script, _ := strings.Cut(name, "_")
	if letters := strings.TrimRight(stem, "0123456789"); script == "" && letters != "" {
		stem, script = letters, stem[len(letters):]
	}
	p := atom(letters(stem, `\mathit`), 1)
	if !syntax.IsGreek(stem) {
		p.width = utf8.RuneCountInString(stem)
		p.word = p.width > 1
	}
	if script != "" {
		p.text += "_{" + letters(script, `\mathrm`) + "}"
		p.width += len(script)
		p.subscripted = true
	}
	return p
}

// letters sets a Greek name as its letter, and any other word in that face.
func letters(word, face string) string {
	switch {
	case word == "epsilon":
		return `\varepsilon`
	case word == "omicron":
		return "o"
	case word == "ell":
		return `\ell`
	case syntax.IsGreek(word):
		if unicode.IsLower(rune(word[0])) || strings.Contains("Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega", word) {
			return `\` + word
		}
	case strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }):
		face = `\textit`
	case len(word) == 1 || strings.Trim(word, "0123456789") == "":
		return word
	}
	return face + "{" + strings.ReplaceAll(word, "_", `\_`) + "}"
}

// number writes v in full unless a power of ten is shorter to read.
func number(v float64) piece {
	if math.IsInf(v, 1) {
		return atom(`\infty`, 1)
	}
	if v < 0 {
		return negate(number(-v))
	}
	full := strconv.FormatFloat(v, 'f', -1, 64)
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	p := atom(full, len(full))
	if power < -3 || power >= 4 && len(full)-len(digits) >= 4 {
		p = piece{text: "10^{" + strconv.Itoa(power) + "}", level: powerLevel, width: 4}
		if digits != "1" {
			p = piece{text: digits + ` \times ` + p.text, level: productLevel, width: len(digits) + 6}
		}
	}
	p.numeral = true
	return p
}
