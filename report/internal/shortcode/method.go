package shortcode

import (
	"optreport/experiments/solver"
	"optreport/report/internal/doc"
	"optreport/report/internal/markdown"
	"optreport/report/internal/view"
)

// description returns the method or line search that the subject names.
func (c *call) description() (solver.Description, bool) {
	var all []solver.Description
	for _, m := range solver.Methods() {
		all = append(all, m.Description)
	}
	all = append(all, solver.LineSearches()...)
	var names []string
	for _, d := range all {
		names = append(names, d.Name)
	}
	i := c.choose("method or line search", names)
	if i < 0 {
		return solver.Description{}, false
	}
	return all[i], true
}

// method expands to an account of a method or a line search, and its defining formula.
func method(c *call) markdown.Expansion {
	d, ok := c.description()
	if !ok {
		return markdown.Expansion{}
	}
	text := doc.Label(view.Capital(view.Title(d.Title)) + ".")
	for i := range text {
		text[i].Bold = true
	}
	text = append(text, doc.Label(" "+view.Title(d.Doc))...)
	blocks := []doc.Block{&doc.Paragraph{At: c.code.At, Text: text.From(c.code.At)}}
	if d.Formula != "" {
		blocks = append(blocks, &doc.Equation{At: c.code.At, TeX: d.Formula, Numbered: true, Label: c.label("eq-" + d.Name)})
	}
	return markdown.Expansion{Blocks: blocks}
}

// algorithm expands to a box of pseudocode.
func algorithm(c *call) markdown.Expansion {
	d, ok := c.description()
	if !ok {
		return markdown.Expansion{}
	}
	if len(d.Pseudocode) == 0 {
		c.fail(c.code.At, "give its Description a Pseudocode", "the method %s has no pseudocode", d.Name)
		return markdown.Expansion{}
	}
	steps, problems := markdown.Steps(c.code.At, d.Pseudocode)
	c.problems = append(c.problems, problems...)
	caption := c.caption(doc.Label(view.Capital(view.Title(d.Title))))
	return markdown.Expansion{Blocks: []doc.Block{&doc.Algorithm{At: c.code.At, Label: c.label("alg-" + d.Name), Caption: caption, Steps: steps}}}
}
