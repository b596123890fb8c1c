// Package listing prints what a study may name: methods, problems, functions, keys and columns.
package listing

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"optreport/experiments"
	"optreport/internal/lists"
)

const (
	pipeWidth = 100
	maxWidth  = 120
	minText   = 30 // columns of text beside the names, however narrow the terminal
)

// Write prints the names of every topic if subject is empty. Otherwise it explains that topic, or that name.
// The lines fit a terminal of the given width; 0 means that there is none.
func Write(w io.Writer, subject string, width int) error {
	p := &page{width: min(cmp.Or(width, pipeWidth), maxWidth)}
	all := topics()
	if subject == "" {
		p.overview(all)
	} else {
		found, err := find(all, subject)
		if err != nil {
			return err
		}
		p.details(found)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

// find returns the topic that subject names, or else the entries of that name in their topics.
func find(all []topic, subject string) ([]topic, error) {
	var topicNames, entryNames []string
	var found []topic
	for _, t := range all {
		if experiments.FindName(subject, []string{t.name}) == 0 {
			return []topic{t}, nil
		}
		topicNames, entryNames = append(topicNames, t.name), append(entryNames, t.names()...)
		if i := experiments.FindName(subject, t.names()); i >= 0 {
			found = append(found, topic{t.name, t.title, t.entries[i : i+1]})
		}
	}
	if len(found) > 0 {
		return found, nil
	}
	hint := experiments.SpellingHint(subject, slices.Concat(topicNames, entryNames))
	if !strings.HasPrefix(hint, "did you mean") {
		hint = "the topics are " + strings.Join(topicNames, ", ")
	}
	return nil, experiments.Diagnostics{{Message: fmt.Sprintf("there is no topic or name %q", subject), Hint: hint}}
}

func (t topic) names() []string {
	return lists.Map(t.entries, func(e entry) string { return e.name })
}

type page struct {
	strings.Builder
	width int
}

func (p *page) overview(all []topic) {
	var entries []entry
	for _, t := range all {
		names := lists.Map(t.entries, func(e entry) string { return e.name + e.choices })
		entries = append(entries, explained(t.name, strings.Join(names, ", ")))
	}
	p.entries("", entries)
	p.WriteString("\nTo explain a topic or one name: report list methods, report list max_iter\n")
}

func (p *page) details(topics []topic) {
	for i, t := range topics {
		if i > 0 {
			p.WriteString("\n")
		}
		p.WriteString(t.title + ":\n")
		p.entries("  ", t.entries)
	}
}

// entries sets each name with its paragraphs hanging beside it.
func (p *page) entries(indent string, entries []entry) {
	margin := 0
	for _, e := range entries {
		margin = max(margin, utf8.RuneCountInString(indent+cmp.Or(e.usage, e.name))+2)
	}
	for _, e := range entries {
		name := indent + cmp.Or(e.usage, e.name)
		for _, paragraph := range e.paragraphs {
			for _, line := range wrap(paragraph, max(p.width-margin, minText)) {
				fmt.Fprintf(p, "%-*s%s\n", margin, name, line)
				name = ""
			}
		}
	}
}

func wrap(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
