// Package hyphen finds where an English word may break, as TeX does.
//
// It applies Liang's method to two files that are kept unmodified, each with
// its terms at its head: hyphen.tex, the patterns of plain TeX by Frank Liang
// and Donald Knuth, and ushyphex.tex, the TeX Users Group's list of the words
// that those patterns get wrong.
package hyphen

import (
	_ "embed"
	"strings"
	"sync"
)

var (
	//go:embed hyphen.tex
	patternFile string
	//go:embed ushyphex.tex
	exceptionFile string
)

const (
	minBefore, minAfter = 2, 3 // letters on each side of a break
	minLetters          = 6
	maxLetters          = 40
	longestPattern      = 9
)

// tables hold each pattern and exception, as written, under its letters.
type tables struct{ patterns, exceptions map[string]string }

var load = sync.OnceValue(func() tables {
	t := tables{make(map[string]string, 4500), make(map[string]string, 1800)}
	read(t.patterns, patternFile, `\patterns{`)
	read(t.exceptions, patternFile, `\hyphenation{`)
	read(t.exceptions, exceptionFile, `\hyphenation{`)
	return t
})

func read(into map[string]string, file, command string) {
	_, body, _ := strings.Cut(file, command)
	_, body, _ = strings.Cut(body, "\n")
	body, _, _ = strings.Cut(body, "}")
	for entry := range strings.FieldsSeq(strings.ToLower(body)) {
		into[strings.Map(func(r rune) rune {
			if r == '-' || '0' <= r && r <= '9' {
				return -1
			}
			return r
		}, entry)] = entry
	}
}

// Points returns the offsets at which word may break. Only a word of lower-case
// ASCII letters has any, which spares names and most other languages.
func Points(word string) []int {
	if len(word) < minLetters || len(word) > maxLetters || strings.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return nil
	}
	t := load()
	var levels [maxLetters + 3]byte // levels[i+1] is odd if the word may break before word[i]
	if exception, ok := t.exceptions[word]; ok {
		apply(levels[1:], strings.ReplaceAll(exception, "-", "1"))
	} else {
		dotted := "." + word + "."
		for i := range len(dotted) {
			for j := i + 1; j <= min(len(dotted), i+longestPattern); j++ {
				apply(levels[i:], t.patterns[dotted[i:j]])
			}
		}
	}
	var points []int
	for i := minBefore; i <= len(word)-minAfter; i++ {
		if levels[i+1]%2 == 1 {
			points = append(points, i)
		}
	}
	return points
}

func apply(levels []byte, pattern string) {
	for _, c := range []byte(pattern) {
		if '0' <= c && c <= '9' {
			levels[0] = max(levels[0], c-'0')
		} else {
			levels = levels[1:]
		}
	}
}
