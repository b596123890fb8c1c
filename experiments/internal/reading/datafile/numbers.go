package datafile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"optreport/internal/diag"
)

// reading is a number, and what its spelling tells of the file's decimal mark.
type reading struct {
	value   float64
	mark    byte // the decimal mark that it implies, or 0
	grouped bool // it separates thousands by the other mark
	// unsure is set for 1,234 and 1.234, whose mark may separate thousands. The value takes it for a decimal mark.
	unsure bool
}

// parseNumber reads a finite number in either convention.
func parseNumber(text string) (r reading, ok bool) {
	text = strings.Map(func(c rune) rune {
		switch {
		case c >= '＋' && c <= '９': // full-width forms
			return c - '０' + '0'
		case c == '−' || c == '–' || c == '‐' || c == '‑':
			return '-'
		case c == 'E' || c == 'D' || c == 'd': // Fortran writes 1.0D+00
			return 'e'
		case c == '\'' || c == '’' || c == '\u00a0' || c == '\u202f' || c == '\u2009':
			return ' '
		}
		return c
	}, text)
	if strings.ContainsFunc(text, func(c rune) bool { return (c < '0' || c > '9') && !strings.ContainsRune("+-.,e ", c) }) {
		return r, false
	}
	mantissa, _, scientific := strings.Cut(strings.TrimLeft(text, "+-"), "e")
	whole := mantissa
	if last := strings.LastIndexAny(mantissa, ".,"); last >= 0 {
		if r.mark = mantissa[last]; strings.IndexByte(mantissa, r.mark) < last {
			r.mark = '.' + ',' - r.mark // a mark that is repeated separates thousands
		} else {
			whole = mantissa[:last]
			r.unsure = !scientific && len(mantissa)-last == 4 && len(whole) <= 3 && whole != "" && whole[0] != '0'
		}
	}
	if at := strings.IndexAny(whole, "., "); at >= 0 {
		group := whole[at : at+1]
		r.grouped, r.unsure = group != " ", false
		for k, digits := range strings.Split(whole, group) {
			if k > 0 && len(digits) != 3 || k == 0 && (digits == "" || len(digits) > 3 || digits[0] == '0') {
				return r, false
			}
		}
		text = strings.Replace(text, whole, strings.ReplaceAll(whole, group, ""), 1)
	}
	var err error
	r.value, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return r, err == nil
}

func isNumber(text string) bool {
	_, ok := parseNumber(text)
	return ok
}

func isSpreadsheetError(text string) bool {
	return slices.Contains([]string{"#N/A", "#NV", "#NA"}, text) ||
		len(text) > 3 && text[0] == '#' && strings.ContainsAny(text[len(text)-1:], "!?") && text == strings.ToUpper(text)
}

// isMissing recognizes what programs write in place of a finite number.
func isMissing(text string) bool {
	words := []string{"nan", "na", "n/a", "<na>", "null", "none", "inf", "infinity", "∞", "?", "."}
	return slices.Contains(words, strings.ToLower(strings.TrimLeft(text, "+-−–"))) ||
		slices.Contains([]string{"-", "−", "–", "—"}, text) || isSpreadsheetError(text)
}

var numberStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+−–(\[<>~='"\p{Sc} ]*([.,]?\d|[OolI][.,]\d)`)
})

var date = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-./]\d\d?[-./]\d{4}|\d\d?/\d\d?/\d\d$|\d\d?\.?[ -]\pL{3,9}\.?[ -]\d\d|\d\d?:\d\d)`)
})

func startsLikeNumber(text string) bool { return numberStart().MatchString(text) }

// resemblesNumber reports whether text was meant as a value, though it may be mistyped.
func resemblesNumber(text string) bool {
	if !startsLikeNumber(text) {
		return isMissing(text) || isNumber(text)
	}
	balance := 0
	for _, r := range text {
		if unicode.IsDigit(r) || r == '.' {
			balance++
		} else if unicode.IsLetter(r) {
			balance--
		}
	}
	return balance >= 0 && !date().MatchString(text)
}

// numbers collects the values of a file, whose decimal mark is known only at its end.
type numbers struct {
	values       []float64
	point, comma convention
}

// convention is the evidence for one decimal mark.
type convention struct {
	proof   *place // the first cell that can be read in no other way
	proofs  int
	grouped bool
	doubt   *place // the first unsure cell with this mark
	doubts  []int  // all of them, as indices of values
}

// add appends the value of a cell, or NaN, and reports whether it was a number.
func (n *numbers) add(at place) bool {
	r, ok := parseNumber(at.text)
	if !ok {
		n.values = append(n.values, math.NaN())
		return false
	}
	c := &n.point
	if r.mark == ',' {
		c = &n.comma
	}
	if r.unsure {
		if c.doubts = append(c.doubts, len(n.values)); c.doubt == nil {
			c.doubt = new(at)
		}
	} else if r.mark != 0 {
		if c.proofs++; c.proof == nil {
			c.proof = new(at)
		}
		c.grouped = c.grouped || r.grouped
	}
	n.values = append(n.values, r.value)
	return true
}

// settle checks that the file has one decimal mark, and resolves the cells that depend on it.
func (n *numbers) settle(s separator) ([]float64, *diag.Diagnostic) {
	used, other := n.point, n.comma
	if other.proofs > used.proofs {
		used, other = other, used
	}
	if other.proof != nil {
		return nil, other.proof.fault("use one decimal mark throughout",
			"%s has another decimal mark than %s in row %d", other.proof.quoted(), used.proof.quoted(), used.proof.line.number)
	}
	doubt := other.doubt
	if used.grouped {
		doubt = nil
		for _, k := range other.doubts {
			n.values[k] = math.Round(n.values[k] * 1000)
		}
	} else if doubt == nil && used.proof == nil && s == ';' {
		doubt = used.doubt // semicolons come from countries where the point separates thousands
	}
	if doubt != nil {
		return nil, doubt.fault("save the file with no thousands separator, or give this number a fourth decimal",
			"%s is ambiguous: its mark may separate decimals or thousands", doubt.quoted())
	}
	return n.values, nil
}
