package shortcode

import (
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/internal/diag"
	"optreport/internal/glossary"
	"optreport/internal/lists"
	"optreport/report/internal/findings"
	"optreport/report/internal/markdown"
	"optreport/report/internal/wording"
)

// experiment reads the name of an experiment. No name stands for all.
func (c *call) experiment(at diag.Position, name string) (of []string, ok bool) {
	if name == "" {
		return nil, true
	}
	names := lists.Map(c.Experiments, func(e *experiments.Experiment) string { return e.Name })
	if i := c.find(at, "experiment", name, names); i >= 0 {
		return names[i : i+1], true
	}
	return nil, false
}

// column finds a name among columns. Options are the other words that the hint may offer.
func (c *call) column(at diag.Position, name string, columns []glossary.Column, options ...string) (glossary.Column, bool) {
	names := glossary.Names(columns, 0)
	i := diag.Find(name, names)
	if i < 0 {
		c.fail(at, diag.Choose(name, append(names, options...)), "unknown column %q", name)
		return glossary.Column{}, false
	}
	return columns[i], true
}

// selection reads the arguments, other than the options, as conditions on the runs of some experiments.
func (c *call) selection(of []string, options ...string) (s experiments.Selection, ok bool) {
	s.Of = of
	for _, arg := range c.code.Args {
		if arg.Key == "" || slices.Contains(options, arg.Key) {
			continue
		}
		found, ok := c.column(arg.At, arg.Key, c.Results, options...)
		if !ok {
			return s, false
		}
		column, before := found.Name, c.Candidates(s)
		s.Where = append(s.Where, experiments.Condition{Column: column, Values: []string{arg.Value}})
		condition := &s.Where[len(s.Where)-1]
		if !c.Is(column, glossary.Input) || len(c.Candidates(s)) == 0 { // a start such as [1, 2] is one value, not a list
			condition.Values = splitList(arg.Value)
		}
		for _, v := range condition.Values {
			one := experiments.Selection{Of: of, Where: append(slices.Clone(s.Where[:len(s.Where)-1]), experiments.Condition{Column: column, Values: []string{v}})}
			if len(c.Candidates(one)) == 0 {
				c.fail(arg.At, c.valuesHint(before, column, v), "no run here has %s=%s", column, v)
				return s, false
			}
		}
	}
	return s, true
}

func splitList(text string) []string {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	values := strings.Split(text, ",")
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	return values
}

func (c *call) valuesHint(runs []*experiments.Run, column, typed string) string {
	values := c.Cells(runs, column)
	switch {
	case len(values) == 0:
		return "these runs do not use " + column
	case c.IsNumeric(column):
		return "they have " + lists.Join(values, "and")
	}
	return diag.Choose(typed, values)
}

// statements expands to sentences that say what the runs show.
func statements(c *call) markdown.Expansion {
	subject, _ := c.arg("")
	of, ok := c.experiment(subject.At, subject.Value)
	if !ok {
		return markdown.Expansion{}
	}
	selection, ok := c.selection(of)
	if !ok {
		return markdown.Expansion{}
	}
	paragraphs := lists.Map(findings.Of(c.Study, c.Pick(selection)), wording.Markdown)
	return markdown.Expansion{Markdown: strings.Join(paragraphs, "\n\n")}
}
