package datafile

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"optreport/internal/diag"
)

// declaredSeparator reads the line sep=; that Excel understands.
func declaredSeparator(text string) (separator, bool) {
	text = strings.TrimLeft(text, `" `)
	if len(text) < 5 || !strings.EqualFold(text[:4], "sep=") {
		return 0, false
	}
	if strings.HasPrefix(text[4:], `\t`) {
		return '\t', true
	}
	r, _ := utf8.DecodeRuneInString(text[4:])
	return separator(r), r != utf8.RuneError
}

func findSeparator(sample []line) (separator, *diag.Diagnostic) {
	s := electSeparator(sample)
	if s != ',' {
		return s, nil
	}
	single, err := isCommaColumn(sample)
	if single {
		s = '\t'
	}
	return s, err
}

// electSeparator takes the vote of the lines that hold numbers. Each votes for the surest separator that it has.
// Lines that are mostly words count only if all are like that.
func electSeparator(sample []line) separator {
	candidates := []separator{'\t', ';', '|', ',', ' '}
	votes, wordy := make([]int, len(candidates)), make([]int, len(candidates))
	lone := 0
	for _, l := range sample {
		if text := strings.TrimSpace(l.text); isNumber(text) && !strings.ContainsAny(text, ", ") {
			lone++
		}
		for k, s := range candidates {
			cells := trimEmpty(s.split(strings.TrimSpace(l.text), nil))
			if len(cells) < 2 && (s != ';' || !strings.HasSuffix(l.text, ";;")) {
				continue
			}
			if spaced := separator(' ').split(strings.TrimSpace(l.text), nil); s == ',' && len(spaced) > 1 && allNumbers(spaced) &&
				!slices.ContainsFunc(spaced, func(c cell) bool { return strings.HasSuffix(c.text, ",") || strings.HasPrefix(c.text, ",") }) {
				continue // 1,5 2,5
			}
			if s == '\t' && strings.ContainsAny(cells[0].text[max(len(cells[0].text)-1, 0):], ",;") {
				continue // the tab only pads
			}
			if numbers, words := census(cells); numbers > 0 && numbers >= words {
				votes[k]++
			} else if numbers > 0 {
				wordy[k]++
			}
			break
		}
	}
	if slices.Max(wordy) > 1 && slices.Max(votes) == 0 && lone == 0 {
		votes = wordy
	}
	if most := slices.Max(votes); most > 0 && (most > lone || votes[len(votes)-1] < most) {
		return candidates[slices.Index(votes, most)]
	}
	// There is one column, perhaps with empty ones beside it.
	for _, s := range candidates[:4] {
		if slices.ContainsFunc(sample, func(l line) bool { return len(s.split(l.text, nil)) > 1 && allNumbers(trimEmpty(s.split(l.text, nil))) }) {
			return s
		}
	}
	return '\t'
}

var commaDecimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-−]?\d+(?:,(\d+)(?:[eE][-+]?\d+)?)?$`) })

// isCommaColumn tells one column with decimal commas from two columns of whole numbers. They look alike, so it
// goes by the header, and by digits that no program would write for a whole number.
func isCommaColumn(sample []line) (bool, *diag.Diagnostic) {
	var doubt *place
	above, numbered := "", false
	proven, uneven, long := false, false, false
	for _, l := range sample {
		text := strings.TrimSpace(l.text)
		match := commaDecimal().FindStringSubmatch(text)
		if match == nil {
			if numbered || startsLikeNumber(text) {
				return false, nil
			}
			above = text
			continue
		}
		numbered = true
		decimals := match[1]
		proven = proven || len(decimals) > 1 && len(decimals) != 3 && decimals[0] == '0' || strings.HasPrefix(text, "-0,")
		uneven, long = uneven || decimals == "", long || len(decimals) > 2
		if doubt == nil && decimals != "" {
			doubt = &place{line: l, column: 1, text: text}
		}
	}
	named := above != ""
	switch {
	case doubt == nil || strings.Contains(above, ","):
		return false, nil
	case proven || named && uneven:
		return true, nil
	case named || long || uneven:
		return false, doubt.fault("add the first line sep=, for two columns, or sep=; for one",
			"%s is ambiguous: it may be one number or two", doubt.quoted())
	}
	return false, nil
}
