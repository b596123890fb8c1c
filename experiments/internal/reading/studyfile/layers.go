package studyfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"optreport/experiments/internal/formula"
	"optreport/experiments/solver"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

// sweepKeys are the keys of a layer other than the solver's settings and `variants`.
var sweepKeys = sync.OnceValue(func() []key[Layer] {
	type l = Layer
	problems := nodes("a name")
	problems.schema = severalSchema(reference("problem-name"))
	start := kind[*node]{"a name or point, or a list", reference("start"), func(r *reader, n *node) *node {
		if n.Kind == yamltree.Null {
			r.scalar(n, "a name or a point")
		}
		return n
	}}
	return []key[l]{
		define("problem", problems, func(l *l) *[]*node { return &l.Problems }, "A problem of this file, or a named problem.").withDefault("the only problem"),
		define("n", sizes(), func(l *l) *[]Number { return &l.N }, "The number of variables, for problems that allow any.").withDefault("the problem's"),
		define("start", start, func(l *l) **node { return &l.Start }, "Where to start. A flat list of numbers is one point.").withDefault("all the problem's starts"),
		define("parameters", parameters(), func(l *l) *[]Parameter { return &l.Parameters }, "Values for the problem's parameters, each a number or a list."),
		define("random_starts", pointer(whole(0, MaxRuns)), func(l *l) **Number { return &l.RandomStarts }, "How many random starts to add around each start.").withDefault("0"),
		define("radius", several(positive()), func(l *l) *[]Number { return &l.Radius }, "Each coordinate of a random start is uniform within this distance of the start's.").withDefault("1"),
		define("seed", several(whole(0, math.MaxInt32)), func(l *l) *[]Number { return &l.Seed }, "With the start, n and the draw, decides a random start.").withDefault("0"),
		define("iterates", nodes("a file's name"), func(l *l) *[]*node { return &l.Iterates }, "For `method: imported`, the points that another program saved."),
		define("layout", choice("rows", "columns"), func(l *l) *string { return &l.Layout }, "Whether the points of `iterates` are its rows or its columns.").withDefault("from its shape"),
		define("coordinates", nodes(columnName), func(l *l) *[]*node { return &l.Coordinates }, "Which columns of `iterates` hold x; which rows, with `layout: columns`.").withDefault("from its header or shape"),
	}
})

// settingKeys is not kept, since a program can register methods at any time.
func settingKeys() []key[Layer] {
	var keys []key[Layer]
	for _, o := range solver.Options() {
		values := several(settingValue(o))
		accepts, fallback := o.Accepts(), o.Default
		if o.DefaultNote != "" {
			fallback = strings.TrimPrefix(fallback+"; "+o.DefaultNote, "; ")
		}
		keys = append(keys, key[Layer]{Key: Key{o.Key, accepts, fallback, o.Doc}, schema: values.schema, read: func(r *reader, n *node, l *Layer) {
			seen := map[string]bool{}
			words := slices.DeleteFunc(values.read(r, n), func(w Word) bool {
				repeated := seen[w.Text]
				seen[w.Text] = true
				return w.At == nil || repeated
			})
			l.Settings = append(l.Settings, Setting{o.Key, words})
		}})
	}
	return keys
}

// settingValue reads the study file's forms of a value, and leaves the judgement to the solver. It gives a zero Word
// after an error.
func settingValue(o solver.Option) kind[Word] {
	s := &schema{Enum: o.Choices}
	if o.Kind != solver.Choice {
		s = numberSchema(o.Range)
	}
	return kind[Word]{o.Accepts(), s, func(r *reader, n *node) Word {
		if !r.scalar(n, o.Accepts()) {
			return Word{}
		}
		value := n.Text
		if o.Kind == solver.Choice || diag.Find(value, o.Choices) >= 0 {
			var settings solver.Settings
			if diag.Find(value, o.Choices) >= 0 || settings.Set(o.Key, value) != nil {
				if value = r.word(n, o.Key, o.Choices); value == "" {
					return Word{}
				}
			}
		} else if err := countError(value); err != nil && o.Kind == solver.Integer {
			Report(r.Log, n, err)
			return Word{}
		} else if v, err := Evaluate(value, formula.Env{}); err == nil {
			value = strconv.FormatFloat(v, 'g', -1, 64)
		} else if o.Kind != solver.Duration && strings.ContainsAny(value, "0123456789") || spellingError(value) != nil {
			Report(r.Log, n, err)
			return Word{}
		}
		var settings solver.Settings
		if err := settings.Set(o.Key, value); err != nil {
			ReportRefusal(r.Log, n, err, "")
			return Word{}
		}
		value, _ = settings.Get(o.Key)
		return Word{value, n}
	}}
}

// ReportRefusal records an error of package solver at n, with some words after its message.
func ReportRefusal(log *yamltree.Log, n *node, err error, suffix string) {
	if e, ok := errors.AsType[*solver.Error](err); ok {
		log.Error(n, e.Message+suffix, e.Hint)
	} else {
		log.Error(n, err.Error()+suffix, "")
	}
}

func layerKeys(withVariants bool) []key[Layer] {
	keys := slices.Concat(sweepKeys(), settingKeys())
	if withVariants {
		keys = append(keys, variantsKey(keys))
	}
	return keys
}

func variantsKey(inner []key[Layer]) key[Layer] {
	variants := named("settings by label", reference("variant"), func(r *reader, e yamltree.Entry) Variant {
		v := Variant{e.Key.Text, Layer{Node: e.Value}}
		if r.key = "the variant " + yamltree.Brief(v.Label); e.Value.Kind != yamltree.Null {
			readKeys(r, e.Value, "key", inner, &v.Layer)
		}
		return v
	})
	return define("variants", variants, func(l *Layer) *[]Variant { return &l.Variants }, "Labelled groups of keys that go together. Each overrides the experiment's.")
}

func experimentKeys() []key[Experiment] {
	title := define("title", text("text"), func(e *Experiment) *string { return &e.Title }, "What the report calls the experiment.")
	return append(lift(layerKeys(true), func(e *Experiment) *Layer { return &e.Layer }), title)
}

func experiments() kind[[]*Experiment] {
	keys := experimentKeys()
	list := named("experiments by name", reference("experiment"), func(r *reader, e yamltree.Entry) *Experiment {
		x := &Experiment{Name: r.fileName(e.Key, "an experiment"), At: e.Key, Layer: Layer{Node: e.Value}}
		if r.key = "the experiment " + yamltree.Brief(x.Name); e.Value.Kind != yamltree.Null {
			readKeys(r, e.Value, "key", keys, x)
		}
		return x
	})
	return kind[[]*Experiment]{list.accepts, list.schema, func(r *reader, n *node) []*Experiment {
		if n.Kind == yamltree.Map && len(n.Entries) == 0 {
			r.Error(n, "there are no experiments", "add one, or remove the key")
		}
		return list.read(r, n)
	}}
}

// documentKeys are the keys that only the top level has.
func documentKeys() []key[File] {
	type f = File
	later := func(accepts string, s *schema) kind[*node] {
		return kind[*node]{accepts, s, func(_ *reader, n *node) *node { return n }}
	}
	exhibits := func(name string) *schema {
		return &schema{AnyOf: []*schema{mapSchema(reference(name)), {Enum: []string{"none", "auto"}}}}
	}
	inner := layerKeys(true)
	defaults := kind[Layer]{"experiment keys", reference("defaults"), func(r *reader, n *node) Layer {
		l := Layer{Node: n}
		readKeys(r, n, "key", inner, &l)
		return l
	}}
	version := key[f]{Key: Key{"version", "1", "1", "The version of this format."}, schema: scalarSchema(), read: func(r *reader, n *node, _ *f) {
		if v, ok := r.number(n, "1"); ok && v != 1 {
			r.Error(n, fmt.Sprintf("this program reads version 1 of the study file, not %s", n.Text), "update the program, or write `version: 1`")
		}
	}}
	return []key[f]{
		version,
		define("title", text("text"), func(f *f) *string { return &f.Title }, "The report's title."),
		define("authors", several(text("a name")), func(f *f) *[]string { return &f.Authors }, "The report's authors."),
		define("date", text("text"), func(f *f) *string { return &f.Date }, "The date under the title."),
		define("abstract", text("text"), func(f *f) *string { return &f.Abstract }, "The abstract, in Markdown."),
		define("text", text("a file's name"), func(f *f) *string { return &f.Text }, "The report's text, in Markdown.").withDefault("the automatic report"),
		define("style", text("a name or file"), func(f *f) *string { return &f.Style }, "The page style."),
		define("problems", named("problems by name", reference("problem"), readProblem), func(f *f) *[]*Problem { return &f.Problems }, "The objectives, with their constraints and starts."),
		define("defaults", defaults, func(f *f) *Layer { return &f.defaults }, "Keys for every experiment that does not give its own."),
		define("experiments", experiments(), func(f *f) *[]*Experiment { return &f.Experiments }, "The sweeps to run.").withDefault("one, named main"),
		define("figures", later("figures by name, or none", exhibits("figure")), func(f *f) **node { return &f.figures }, "The figures.").withDefault("chosen from what is swept"),
		define("tables", later("tables by name, or none", exhibits("table")), func(f *f) **node { return &f.tables }, "The tables.").withDefault("chosen from what is swept"),
		define("expect", later("a list of conditions", severalSchema(reference("expectation"))), func(f *f) **node { return &f.expect }, "Conditions on the results that fail the build when broken."),
	}
}

// topKeys adds the short form: the keys of one problem and one experiment.
func topKeys() []key[File] {
	return slices.Concat(documentKeys(),
		lift(problemKeys(), func(f *File) *Problem { return &f.top }, "title", "n", "parameters"),
		lift(layerKeys(true), func(f *File) *Layer { return &f.topLayer }))
}
