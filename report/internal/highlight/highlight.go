// Package highlight finds the keywords, comments, strings and numbers in source
// code, with chroma's lexing engine.
//
// It does not import chroma's own collection of lexers, which reads several
// hundred definitions at every start of the program. The languages here are
// compiled on first use.
package highlight

import (
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"
)

// A Class is the part that a token plays.
type Class uint8

// The classes.
const (
	Plain Class = iota
	Keyword
	Comment
	String
	Number
)

// A Token is a stretch of code of one class. It may hold line ends.
type Token struct {
	Text  string
	Class Class
}

// maxBytes bounds the time spent on one listing; a longer one is not coloured.
const maxBytes = 256 << 10

// Tokens cuts code into tokens that, joined, give it back. The language is a
// name, an extension or a file name; an unknown one gives one Plain token.
func Tokens(code, name string) []Token {
	plain := []Token{{Text: code}}
	name = strings.ToLower(name)
	if extension := path.Ext(name); extension != "" {
		name = extension[1:]
	}
	i := slices.IndexFunc(languages, func(l language) bool { return slices.Contains(strings.Fields(l.names), name) })
	if i < 0 || len(code) > maxBytes {
		return plain
	}
	l := languages[i]
	next, err := l.lexer().Tokenise(&chroma.TokeniseOptions{State: "root"}, code)
	if err != nil {
		return plain
	}
	keywords := strings.Fields(l.keywords)
	var tokens []Token
	start, end := 0, 0
	for t := next(); t != chroma.EOF; t = next() {
		if !strings.HasPrefix(code[end:], t.Value) {
			return plain // not UTF-8
		}
		class := classes[t.Type]
		if t.Type == chroma.Name && (slices.Contains(keywords, t.Value) || l.anyCase && slices.Contains(keywords, strings.ToLower(t.Value))) {
			class = Keyword
		}
		if len(tokens) == 0 || tokens[len(tokens)-1].Class != class {
			tokens, start = append(tokens, Token{Class: class}), end
		}
		end += len(t.Value)
		tokens[len(tokens)-1].Text = code[start:end]
	}
	return tokens
}

// classes leaves every other type of token Plain.
var classes = map[chroma.TokenType]Class{
	chroma.Keyword: Keyword, chroma.Comment: Comment, chroma.String: String, chroma.Number: Number,
}

var lexers sync.Map // from language.names to chroma.Lexer

func (l language) lexer() chroma.Lexer {
	if lexer, ok := lexers.Load(l.names); ok {
		return lexer.(chroma.Lexer)
	}
	var rules []chroma.Rule
	for _, rule := range []chroma.Rule{
		{Pattern: `[ \t]+|\n`, Type: chroma.Text},
		{Pattern: l.comment, Type: chroma.Comment},
		{Pattern: l.marked, Type: chroma.Keyword},
		{Pattern: l.text, Type: chroma.String},
		{Pattern: `[A-Za-z_]\w*`, Type: chroma.Name},
		{Pattern: `0[xX][0-9a-fA-F]+|\d[\d_]*(?:\.\d+)?(?:[eEdD][-+]?\d+)?`, Type: chroma.Number},
		{Pattern: `.`, Type: chroma.Text},
	} {
		if rule.Pattern != "" {
			rules = append(rules, rule)
		}
	}
	lexer, _ := lexers.LoadOrStore(l.names, chroma.MustNewLexer(&chroma.Config{}, func() chroma.Rules { return chroma.Rules{"root": rules} }))
	return lexer.(chroma.Lexer)
}
