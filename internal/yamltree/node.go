// Package yamltree reads YAML as people type it into a tree that knows where each character came from.
package yamltree

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"optreport/internal/diag"
)

// Kind is the shape of a Node.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is one YAML value, with aliases and merges resolved.
type Node struct {
	Kind    Kind
	Text    string  // of a Scalar
	Items   []*Node // of a List
	Entries []Entry // of a Map, in the order written
	Inline  bool    // a List or Map written in brackets

	source       *source
	line, column int
	quote        yaml.Style // the kind of quotes or of block of lines; 0 for plain text
	tight        bool       // cut from its scalar right after a comma
	skip         int        // how many visible characters of the written scalar precede Text
}

// Entry is one key of a Map with its value.
type Entry struct{ Key, Value *Node }

// source is a file as the user sees it.
type source struct {
	file  string
	holds purpose
	lines []string
}

// A purpose says what a file holds, in the word that messages use.
type purpose string

const (
	study purpose = "study"
	style purpose = "style"
)

func (s *source) diagnostic(line, column int, message, hint string) diag.Diagnostic {
	d := diag.Diagnostic{Position: diag.Position{File: s.file, Line: line, Column: column}, Message: message, Hint: hint}
	if line >= 1 && line <= len(s.lines) {
		d.SourceLine = s.lines[line-1]
	}
	return d
}

// Get returns the value of key, in any letter case, or nil. The node may be nil.
func (n *Node) Get(key string) *Node { return n.Entry(key).Value }

// Entry is like Get, and gives the key's node too.
func (n *Node) Entry(key string) Entry {
	if n != nil {
		key = diag.Fold(key)
		for _, e := range n.Entries {
			if diag.Fold(e.Key.Text) == key {
				return e
			}
		}
	}
	return Entry{}
}

// Each returns the items of a List, or else the node alone.
func (n *Node) Each() []*Node {
	if n.Kind == List {
		return n.Items
	}
	return []*Node{n}
}

// Slice returns the scalar that holds Text[from:to], at its own place in the file. An empty range is allowed.
func (n *Node) Slice(from, to int) *Node {
	part, to := *n, max(from, to)
	part.Text, part.skip = n.Text[from:to], n.skip+visible(n.Text[:from])
	return &part
}

// Cut returns the parts of a scalar between the single bytes at the given offsets, without white space around them.
func (n *Node) Cut(offsets []int) []*Node {
	var parts []*Node
	from, skip := 0, n.skip
	for _, to := range append(offsets, len(n.Text)) {
		part := *n
		part.Text, part.skip = strings.TrimSpace(n.Text[from:to]), skip
		part.tight = from > 0 && n.Text[from-1] == ',' && strings.HasPrefix(n.Text[from:to], part.Text)
		parts = append(parts, &part)
		from, skip = to+1, skip+visible(n.Text[from:min(to+1, len(n.Text))])
	}
	return parts
}

// Abuts reports whether only a comma, and no space, parts this item of a list from the previous one.
func (n *Node) Abuts(previous *Node) bool {
	return n.tight || n.quote == 0 && n.line == previous.line && n.column == previous.column+utf8.RuneCountInString(previous.Text)+1
}

// ListOf returns a List of items at the place of n.
func (n *Node) ListOf(items []*Node) *Node {
	return &Node{Kind: List, Items: items, source: n.source, line: n.line, column: n.column}
}

func visible(s string) int {
	count := 0
	for _, r := range s {
		if !unicode.IsSpace(r) {
			count++
		}
	}
	return count
}

// File returns the name of the file that holds the node.
func (n *Node) File() string { return n.source.file }

// Position returns where the node's content starts.
func (n *Node) Position() diag.Position { return n.PositionAt(0) }

// PositionAt returns where the byte of Text at offset was written.
func (n *Node) PositionAt(offset int) diag.Position {
	line, column := n.locate(offset)
	return diag.Position{File: n.source.file, Line: line, Column: column}
}

// Diagnostic returns an error at the byte of Text at offset.
func (n *Node) Diagnostic(offset int, message, hint string) diag.Diagnostic {
	line, column := n.locate(offset)
	return n.source.diagnostic(line, column, message, hint)
}

// locate counts visible characters, since folding and indentation change only white space.
func (n *Node) locate(offset int) (line, column int) {
	if n.Kind != Scalar || n.Text == "" {
		return n.line, n.column
	}
	offset = min(max(offset, 0), len(n.Text))
	before := n.skip + visible(n.Text[:offset])
	atEnd := visible(n.Text[offset:]) == 0
	c := cursor{lines: n.source.lines, line: n.line}
	c.enter(n.column)
	c.open(n.quote)
	for ; before > 0 && !c.done(); before-- {
		c.skipSpace(n.quote)
		c.skipCharacter(n.quote)
	}
	if !atEnd {
		c.skipSpace(n.quote)
	}
	return c.line, c.column
}

// cursor walks over a scalar as it was written.
type cursor struct {
	lines        []string
	line, column int
	rest         string // of the line
}

func (c *cursor) enter(column int) {
	c.rest, c.column = c.lines[min(c.line, len(c.lines))-1], 1
	for c.column < column && c.rest != "" {
		c.advance(1)
	}
}

func (c *cursor) done() bool { return c.rest == "" && c.line >= len(c.lines) }

func (c *cursor) peek() rune {
	r, _ := utf8.DecodeRuneInString(c.rest)
	return r
}

func (c *cursor) advance(characters int) {
	for ; characters > 0 && c.rest != ""; characters-- {
		_, size := utf8.DecodeRuneInString(c.rest)
		c.rest = c.rest[size:]
		c.column++
	}
}

// open passes the anchor, tag, quote or block header before the content.
func (c *cursor) open(quote yaml.Style) {
	for c.peek() == '&' || c.peek() == '!' {
		for c.rest != "" && !unicode.IsSpace(c.peek()) {
			c.advance(1)
		}
		c.skipSpace(0)
	}
	switch quote {
	case yaml.LiteralStyle, yaml.FoldedStyle:
		c.advance(len(c.rest))
	case yaml.DoubleQuotedStyle, yaml.SingleQuotedStyle:
		c.advance(1)
	}
}

func (c *cursor) skipSpace(quote yaml.Style) {
	for !c.done() {
		switch {
		case c.rest == "" || quote == yaml.DoubleQuotedStyle && c.rest == `\`:
			if c.line >= len(c.lines) {
				return
			}
			c.line++
			c.enter(1)
		case unicode.IsSpace(c.peek()):
			c.advance(1)
		case quote == yaml.DoubleQuotedStyle && len(c.rest) > 1 && c.rest[0] == '\\' && strings.Contains("nt ", c.rest[1:2]):
			c.advance(2)
		default:
			return
		}
	}
}

func (c *cursor) skipCharacter(quote yaml.Style) {
	switch {
	case quote == yaml.SingleQuotedStyle && c.peek() == '\'':
		c.advance(2)
	case quote == yaml.DoubleQuotedStyle && len(c.rest) > 1 && c.rest[0] == '\\' &&
		isEscape([]rune(c.rest[1:min(len(c.rest), 12)])):
		c.advance(2 + hexDigits[rune(c.rest[1])])
	default:
		c.advance(1)
	}
}
