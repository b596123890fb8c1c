package listing

import (
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/internal/lists"
	"optreport/plotting/typeset"
)

// A topic is a group of names that a study may use.
type topic struct {
	name, title string
	entries     []entry
}

// An entry explains one name in a few paragraphs.
type entry struct {
	name       string
	usage      string // stands for the name where the entry is explained, if not empty
	choices    string // follows the name in the overview, if not empty
	paragraphs []string
}

func explained(name string, paragraphs ...string) entry {
	return entry{name: name, paragraphs: paragraphs}
}

// topics gathers the definitions that validate a study, so that the list cannot differ from them.
func topics() []topic {
	all := []topic{
		{"methods", "The values of `method`", methods()},
		{"line-searches", "The values of `line_search`", lists.Map(solver.LineSearches(), lineSearch)},
		{"problems", "What `problem` can name without a definition", lists.Map(experiments.NamedProblems(), problem)},
		{"functions", "The functions and constants of formulas", lists.Map(experiments.Builtins(), function)},
	}
	for _, section := range experiments.KeySections() {
		t := topic{section.Name, section.Title, lists.Map(section.Keys, key)}
		if slices.ContainsFunc(all, func(other topic) bool { return other.name == t.name }) {
			t.name = strings.TrimSuffix(t.name, "s") + "-keys"
		}
		all = append(all, t)
	}
	return append(all,
		topic{"columns", "The columns of results.csv, beside settings and parameters", lists.Map(experiments.ResultColumns(), column)},
		topic{"traces", "The columns of a trace", lists.Map(experiments.TraceColumns(), column)},
	)
}

func methods() (entries []entry) {
	all := solver.Methods()
	users := map[string]int{}
	for _, m := range all {
		for _, key := range m.Keys() {
			users[key]++
		}
	}
	// Most methods take the settings of stopping and of the line search.
	isCommon := func(key string) bool { return 2*users[key] > len(all) }
	for _, m := range all {
		e := explained(m.Name, typeset.PlainText(m.Doc))
		if own := slices.DeleteFunc(m.Keys(), isCommon); len(own) > 0 {
			e.paragraphs = append(e.paragraphs, "Special settings: "+strings.Join(own, ", ")+".")
		}
		entries = append(entries, e)
	}
	return entries
}

func lineSearch(d solver.Description) entry { return explained(d.Name, typeset.PlainText(d.Doc)) }

func problem(p *experiments.Problem) entry { return explained(p.Name, p.Title, "f: "+p.Formula) }

func function(b experiments.Builtin) entry {
	return entry{name: b.Name, usage: b.Usage, paragraphs: []string{b.Doc}}
}

func key(k experiments.Key) entry {
	value := "Takes " + k.Accepts + "."
	if k.Default != "" {
		value += " Default: " + k.Default + "."
	}
	e := explained(k.Name, k.Doc, value)
	if k.Name == "type" {
		e.choices = " (" + k.Accepts + ")"
	}
	return e
}

func column(c experiments.Column) entry { return explained(c.Name, c.Doc) }
