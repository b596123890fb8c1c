package yamltree

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"sort"
	"strings"

	"go.yaml.in/yaml/v3"

	"optreport/internal/diag"
)

// The limits on a document.
const (
	MaxDepth   = 64      // lists and mappings inside one another
	MaxKeys    = 1000    // keys of one mapping
	MaxAliased = 100_000 // values that aliases and merges may copy; long text counts once for every 16 bytes
)

// Parse reads a study from decoded text. It records every fault in log, and returns nil if there is no tree to go on
// with. An empty file is a Null node.
func Parse(file, text string, log *Log) *Node { return parse(file, study, text, log) }

// ParseStyle is Parse for a page style. That holds no formulas or prose for YAML to misread, so tags, an escaped
// space and any comment pass without question. Documents after the first are ignored.
func ParseStyle(file, text string, log *Log) *Node { return parse(file, style, text, log) }

func parse(file string, holds purpose, text string, log *Log) *Node {
	invisible := strings.NewReplacer("\u200b", "", "\u2060", "", "\ufeff", "", "\u00ad", "", "\u200e", "", "\u200f", "",
		"\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\f", "", "\x1a", "")
	src := &source{file: file, holds: holds, lines: strings.Split(invisible.Replace(text), "\n")}
	dropFence(src.lines)
	if holds == style {
		src.lines = firstDocument(src.lines)
	}
	chosen := parseWith(src, 8)
	if line := mixedIndentation(src.lines); line > 0 {
		// The width of a tab matters here. The file stands only if the usual widths read the same, but for those that
		// do not parse or that leave more keys with nothing under them.
		for _, width := range []int{4, 2} {
			switch other := parseWith(src, width); {
			case other.failed():
			case chosen.failed() || nulls(other.root) < nulls(chosen.root):
				chosen = other
			case nulls(other.root) > nulls(chosen.root):
			case !sameTree(chosen.root, other.root):
				log.Add(src.diagnostic(line, 1, "tabs and spaces are mixed, so the nesting depends on the width of a tab", "indent with spaces only"))
				return nil
			}
		}
	}
	for _, d := range chosen.faults {
		log.Add(d)
	}
	return chosen.root
}

// dropFence blanks the Markdown fence around a study that was copied from a page or a message.
func dropFence(lines []string) {
	first, last := slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) != "" }), len(lines)-1
	if first < 0 || !strings.HasPrefix(lines[first], "```") {
		return
	}
	for strings.TrimSpace(lines[last]) == "" {
		last--
	}
	if strings.TrimSpace(lines[last]) == "```" {
		lines[first], lines[last] = "", ""
	}
}

// firstDocument returns the lines before the --- or ... that ends the first document with any content.
func firstDocument(lines []string) []string {
	begun := false
	for i, line := range lines {
		words := strings.Fields(line)
		if len(words) > 0 && (words[0] == "---" || words[0] == "...") && strings.HasPrefix(line, words[0]) {
			if begun {
				return lines[:i]
			}
			words = words[1:]
		}
		begun = begun || len(words) > 0 && words[0][0] != '#' && words[0][0] != '%'
	}
	return lines
}

// mixedIndentation returns the first line indented with a tab, if spaces indent too; or 0.
func mixedIndentation(lines []string) int {
	tab, spaces := 0, false
	for i, line := range lines {
		rest := strings.TrimLeft(line, " \t")
		if rest == "" || rest[0] == '#' {
			continue
		}
		indent := line[:len(line)-len(rest)]
		spaces = spaces || strings.Contains(indent, " ")
		if tab == 0 && strings.Contains(indent, "\t") {
			tab = i + 1
		}
	}
	if !spaces {
		return 0
	}
	return tab
}

func nulls(n *Node) int {
	if n.Kind == Null {
		return 1
	}
	count := 0
	for _, item := range n.Items {
		count += nulls(item)
	}
	for _, e := range n.Entries {
		count += nulls(e.Value)
	}
	return count
}

func sameTree(a, b *Node) bool {
	return a.Kind == b.Kind && slices.Equal(strings.Fields(a.Text), strings.Fields(b.Text)) &&
		slices.EqualFunc(a.Items, b.Items, sameTree) &&
		slices.EqualFunc(a.Entries, b.Entries, func(a, b Entry) bool { return sameTree(a.Key, b.Key) && sameTree(a.Value, b.Value) })
}

type parser struct {
	*source
	starts  []int // for each line, its offset in the text that expandTabs returns
	widened []int // for each line, the columns that its leading tabs gained
	root    *Node
	faults  diag.Diagnostics

	anchors map[*yaml.Node]anchored
	size    int // of what has been converted, with aliases expanded
	aliased int
	refused bool // the tree is not what the user meant
}

type anchored struct {
	node *Node
	size int
}

func (p *parser) failed() bool { return p.root == nil || p.faults.Failed() }

// column maps a column of the parsed text back to the file.
func (p *parser) column(line, column int) int {
	if line < 1 || line > len(p.widened) {
		return column
	}
	return max(column-p.widened[line-1], 1)
}

func parseWith(src *source, tabWidth int) *parser {
	p := &parser{source: src, anchors: map[*yaml.Node]anchored{}}
	s := scanner{parser: p, text: p.expandTabs(tabWidth)}
	s.document()
	if s.fatal {
		return p
	}
	text := string(s.text)
	documents, err := decode(text)
	switch {
	case err != nil:
		p.faults = append(p.faults, p.syntaxError(text, err))
	case len(documents) == 0:
		p.root = &Node{source: src, line: 1, column: 1}
	case len(documents) > 1:
		p.fail(documents[1], "a second YAML document starts here", "a file holds one study: remove the --- line, or split the file")
	default:
		if root := p.convert(documents[0].Content[0], 0); !p.refused {
			p.root = root
		}
	}
	return p
}

// expandTabs returns the text with spaces for every tab and no-break space.
func (p *parser) expandTabs(width int) []rune {
	var text []rune
	p.widened = make([]int, len(p.lines))
	for i, line := range p.lines {
		start, leading := len(text), true
		p.starts = append(p.starts, start)
		for _, r := range line {
			for leading && r == '\t' && (len(text)-start+1)%width != 0 {
				text = append(text, ' ')
				p.widened[i]++
			}
			if r == '\t' || r == '\u00a0' || r == '\u202f' || r == '\u3000' || r >= '\u2000' && r <= '\u200a' {
				r = ' '
			}
			leading = leading && r == ' '
			text = append(text, r)
		}
		text = append(text, '\n')
	}
	return text
}

// decode returns the first two documents that are not empty.
func decode(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); len(documents) < 2; {
		document := new(yaml.Node)
		if err := decoder.Decode(document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(document.Content) == 1 && !isNull(document.Content[0]) {
			documents = append(documents, document)
		}
	}
	return documents, nil
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

// syntaxError finds the faulty line as the first that provokes the error: the parser itself often names the line where
// the enclosing mapping began.
func (p *parser) syntaxError(text string, err error) diag.Diagnostic {
	prefix := regexp.MustCompile(`^yaml: (line \d+: )?`)
	problem := prefix.ReplaceAllString(err.Error(), "")
	lines := strings.SplitAfter(text, "\n")
	line := 1 + sort.Search(len(p.lines)-1, func(i int) bool {
		_, shorter := decode(strings.Join(lines[:i+1], ""))
		return shorter != nil && prefix.ReplaceAllString(shorter.Error(), "") == problem
	})
	message, hint := "this is not valid YAML: "+problem, "check the indentation: keys of one level line up, and their contents lie further right"
	at := func(line, offset int) diag.Diagnostic {
		return p.diagnostic(line, len([]rune(p.lines[line-1][:offset]))+1, message, hint)
	}
	for _, suspect := range []int{line, line - 1} { // a line with no key joins the next, and the parser stumbles there
		if suspect < 1 {
			continue
		}
		if m := regexp.MustCompile(`^\s*([\pL_][\pL\d_ -]*?)(:[^\s:]|\s*=)[^:]*$`).FindStringSubmatchIndex(p.lines[suspect-1]); m != nil {
			message, hint = "a key needs a colon and a space before its value", fmt.Sprintf("write %q", p.lines[suspect-1][m[2]:m[3]]+": ...")
			return at(suspect, m[4])
		}
	}
	written := p.lines[line-1]
	if m := regexp.MustCompile("^[^:]*:\\s+([|>*&!%@`'\"]|- |\\[.*\\]\\s*[^\\s#]|\\{.*\\}\\s*[^\\s#])").FindStringSubmatchIndex(written); m != nil {
		hint = fmt.Sprintf("YAML gives %c a meaning at the start of a value: put the whole value in quotes, and write a quote inside it twice", written[m[2]])
		if strings.HasSuffix(strings.TrimSpace(written), ";") || strings.HasSuffix(strings.TrimSpace(written), ",") {
			hint = "remove the comma or semicolon at the end of the line"
		}
		return at(line, m[2])
	}
	return at(line, len(written)-len(strings.TrimLeft(written, " \t")))
}

func (p *parser) fail(at *yaml.Node, message, hint string) {
	if len(p.faults) < 2*maxDiagnostics {
		p.faults = append(p.faults, p.diagnostic(at.Line, p.column(at.Line, at.Column), message, hint))
	}
}

func (p *parser) convert(y *yaml.Node, depth int) *Node {
	n := &Node{source: p.source, line: min(y.Line, len(p.lines)), column: p.column(y.Line, y.Column), Inline: y.Style&yaml.FlowStyle != 0}
	if depth > MaxDepth {
		p.fail(y, fmt.Sprintf("values nest past the limit of %d", MaxDepth), "")
		p.refused = true
		return n
	}
	if p.holds == study && y.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(y.Tag, "!!") {
		p.fail(y, fmt.Sprintf("YAML reads %s as a tag", Brief(y.Tag)), "put a value that starts with ! in quotes")
		p.refused = true
	}
	before := p.size
	p.size += 1 + len(y.Value)/16
	switch y.Kind {
	case yaml.AliasNode:
		return p.alias(y, n)
	case yaml.SequenceNode:
		n.Kind = List
		for _, item := range y.Content {
			n.Items = append(n.Items, p.convert(item, depth+1))
		}
	case yaml.MappingNode:
		n.Kind, n.Entries = Map, p.entries(y, depth)
	default:
		if !isNull(y) {
			n.Kind, n.Text, n.quote = Scalar, unmask(y.Value), y.Style&^yaml.TaggedStyle
		}
	}
	if y.Anchor != "" {
		p.anchors[y] = anchored{n, p.size - before}
	}
	return n
}

// alias returns the node that y refers to, or else null.
func (p *parser) alias(y *yaml.Node, null *Node) *Node {
	if p.refused {
		return null
	}
	target, complete := p.anchors[y.Alias]
	if !complete {
		p.fail(y, fmt.Sprintf("the alias *%s stands inside its own anchor", y.Value), "an alias can only repeat a value that has ended")
		p.refused = true
		return null
	}
	p.size += target.size
	if p.aliased += target.size; p.aliased > MaxAliased {
		p.fail(y, fmt.Sprintf("aliases expand past the limit of %d values", MaxAliased), "use `defaults` for what experiments share")
		p.refused = true
		return null
	}
	return target.node
}

func (p *parser) entries(y *yaml.Node, depth int) []Entry {
	var own, merged []Entry
	seen := map[string]*Node{}
	for i := 0; i+1 < len(y.Content); i += 2 {
		written := y.Content[i]
		if len(own)+len(merged) >= MaxKeys {
			p.fail(written, fmt.Sprintf("this mapping is past the limit of %d keys", MaxKeys), "split the study, or use a list")
			p.refused = true
			break
		}
		key, value := p.convert(written, depth+1), p.convert(y.Content[i+1], depth+1)
		if value.Kind == Null {
			value = &Node{source: p.source, line: key.line, column: key.column}
		}
		switch {
		case written.Tag == "!!merge":
			for _, part := range value.Each() {
				if part.Kind != Map {
					p.fail(written, "<< merges only mappings", "write <<: *name, where &name marks a mapping")
				}
				merged = append(merged, part.Entries...)
			}
		case key.Kind != Scalar:
			p.fail(written, "a key must be a plain name", "text that starts with { or [ needs quotes")
		case seen[key.Text] != nil:
			p.faults = append(p.faults, Repeated(key, seen[key.Text]))
		default:
			seen[key.Text] = key
			own = append(own, Entry{key, value})
		}
	}
	for _, e := range merged {
		if seen[e.Key.Text] == nil {
			seen[e.Key.Text] = e.Key
			own = append(own, e)
		}
	}
	return own
}

// Repeated is the error for a key that means the same as an earlier one.
func Repeated(key, first *Node) diag.Diagnostic {
	hint := "keep one of the two"
	if key.source.holds == study {
		hint = "keep one; to try several values, list them as [a, b]"
	}
	message := fmt.Sprintf("the key %q is repeated: line %d has it already", Brief(key.Text), first.line)
	return key.source.diagnostic(key.line, key.column, message, hint)
}
