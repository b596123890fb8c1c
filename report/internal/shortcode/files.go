package shortcode

import (
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"optreport/internal/diag"
	"optreport/report/internal/content"
	"optreport/report/internal/markdown"
)

const maxListing = 1 << 20 // bytes

// code expands to a listing of a file, or of some of its lines.
func code(c *call) markdown.Expansion {
	name, text, ok := c.file()
	if !ok {
		return markdown.Expansion{}
	}
	base := path.Base(filepath.ToSlash(name))
	listing := &content.Listing{At: c.code.At, Code: strings.TrimRight(text, "\n"), Language: base, LineNumbers: true}
	listing.CodeAt = diag.Position{File: c.PathOf(name), Line: 1, Column: 1}
	caption := content.Code(base)
	if arg, given := c.arg("lines"); given {
		lines := strings.Split(listing.Code, "\n")
		first, last, ok := c.lineRange(arg, len(lines))
		if !ok {
			return markdown.Expansion{}
		}
		listing.Code, listing.LineNumbers = strings.Join(lines[first-1:last], "\n"), first == 1
		listing.CodeAt.Line = first
		caption = append(caption, content.Text(fmt.Sprintf(", lines %d to %d", first, last))...)
	}
	if len(listing.Code) > maxListing {
		c.fail(c.code.At, "show a part of it, as in lines=1-50", "the listing is longer than the limit of %d MiB", maxListing>>20)
		return markdown.Expansion{}
	}
	if arg, given := c.arg("language"); given {
		listing.Language = arg.Value
	}
	if arg, given := c.arg("label"); given {
		listing.Label = "lst-" + strings.TrimPrefix(arg.Value, "lst-")
	}
	listing.Caption = c.caption(caption)
	return markdown.Expansion{Blocks: []content.Block{listing}}
}

// lineRange reads "10-25", "10..25", "10-" or "10".
func (c *call) lineRange(arg markdown.Arg, count int) (first, last int, ok bool) {
	from, to, isRange := strings.Cut(strings.NewReplacer("..", "-", "–", "-", ":", "-").Replace(arg.Value), "-")
	if !isRange {
		to = from
	} else if to == "" {
		to = strconv.Itoa(count)
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	switch {
	case errFirst == nil && errLast == nil && max(first, last) > count:
		c.fail(arg.At, fmt.Sprintf("it has %d lines", count), "the file has no line %d", max(first, last))
	case errFirst != nil || errLast != nil || first < 1 || last < first:
		c.fail(arg.At, "write a range such as lines=10-25", "lines cannot be %q", arg.Value)
	default:
		return first, last, true
	}
	return 0, 0, false
}

// include expands to the Markdown of another file.
func include(c *call) markdown.Expansion {
	name, text, ok := c.file()
	if !ok {
		return markdown.Expansion{}
	}
	text, problems := c.Choose(c.PathOf(name), text)
	c.problems = append(c.problems, problems...)
	return markdown.Expansion{Markdown: text, File: c.PathOf(name)}
}
