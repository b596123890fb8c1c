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
		{"line-searches", "The values of `line_search`", lineSearches()},
		{"problems", "What `problem` can name without a definition", problems()},
		{"functions", "The functions and constants of formulas", functions()},
	}
	for _, section := range experiments.KeySections() {
		t := topic{section.Name, section.Title, keys(section.Keys)}
		if slices.ContainsFunc(all, func(other topic) bool { return other.name == t.name }) {
			t.name = strings.TrimSuffix(t.name, "s") + "-keys"
		}
		all = append(all, t)
	}
	return append(all,
		topic{"columns", "The columns of results.csv, beside settings and parameters", columns(experiments.ResultColumns())},
		topic{"traces", "The columns of a trace", columns(experiments.TraceColumns())},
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

func lineSearches() (entries []entry) {
	for _, d := range solver.LineSearches() {
		entries = append(entries, explained(d.Name, typeset.PlainText(d.Doc)))
	}
	return entries
}

func problems() (entries []entry) {
	for _, p := range experiments.NamedProblems() {
		entries = append(entries, explained(p.Name, p.Title, "f: "+p.Formula))
	}
	return entries
}

func functions() (entries []entry) {
	for _, b := range experiments.Builtins() {
		entries = append(entries, entry{name: b.Name, usage: b.Usage, paragraphs: []string{b.Doc}})
	}
	return entries
}

func keys(keys []experiments.Key) (entries []entry) {
	for _, key := range keys {
		value := "Takes " + key.Accepts + "."
		if key.Default != "" {
			value += " Default: " + key.Default + "."
		}
		e := explained(key.Name, key.Doc, value)
		if key.Name == "type" {
			e.choices = " (" + key.Accepts + ")"
		}
		entries = append(entries, e)
	}
	return entries
}

func columns(columns []experiments.Column) (entries []entry) {
	return lists.Map(columns, func(column experiments.Column) entry { return explained(column.Name, column.Doc) })
}
