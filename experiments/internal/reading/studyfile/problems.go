package studyfile

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"optreport/experiments/internal/formula"
	"optreport/internal/yamltree"
)

var problemKeys = sync.OnceValue(func() []key[Problem] {
	type p = Problem
	return []key[p]{
		define("f", textNode("a formula"), func(p *p) **node { return &p.F }, "The objective."),
		define("from", textNode("a name"), func(p *p) **node { return &p.From }, "A named problem to take the objective from, with every key that is not given here."),
		define("title", text("text"), func(p *p) *string { return &p.Title }, "What the report calls the problem."),
		define("n", sizes(), func(p *p) *[]Number { return &p.N }, "The number of variables.").withDefault("from the formula or the start"),
		define("min_n", count(1, MaxN), func(p *p) *int { return &p.MinN }, "The least n for which the formula makes sense."),
		define("n_multiple", count(1, MaxN), func(p *p) *int { return &p.NMultiple }, "A number that must divide n."),
		define("variables", variables(), func(p *p) *[]*node { return &p.Variables }, "Names for the coordinates, as in [x, y]."),
		define("parameters", parameters(), func(p *p) *[]Parameter { return &p.Parameters }, "Constants of the formula, each a number or a list to sweep."),
		define("let", symbols("helpers by name", scalarSchema(), readLet), func(p *p) *[]yamltree.Entry { return &p.Lets }, "Helper formulas, as in `S:` or `r(i):`."),
		define("data", symbols("data by name", reference("data"), readData), func(p *p) *[]*Data { return &p.Data }, "Vectors and matrices: each a list, a list of rows, a file's name, or a mapping of data keys."),
		define("outside", pointer(number()), func(p *p) **Number { return &p.Outside }, "The value of x[0], x[n+1] and beyond. Without it such an index is an error."),
		define("bounds", bounds(), func(p *p) **Bounds { return &p.Bounds }, "A box. Each side is a point, which may hold inf or -inf."),
		define("ball", ball(), func(p *p) **Ball { return &p.Ball }, "A ball as the feasible set."),
		define("minimizer", point(), func(p *p) **Point { return &p.Minimizer }, "The point that errors are measured against.").withDefault("each run's limit, polished"),
		define("minimum", textNode("a number"), func(p *p) **node { return &p.Minimum }, "The least value of f, which may use n and the parameters."),
		define("starts", starts(), func(p *p) *[]Start { return &p.Starts }, "Starting points that experiments can name."),
	}
})

var dataKeys = sync.OnceValue(func() []key[Data] {
	type d = Data
	size := nodes("a size")
	size.accepts = "rows, or [rows, columns]"
	return []key[d]{
		define("file", textNode("a file's name"), func(d *d) **node { return &d.File }, "A table of numbers, such as a CSV file. A single row or column is a vector."),
		define("columns", nodes(columnName), func(d *d) *[]*node { return &d.Columns }, "The columns of the file to keep.").withDefault("all"),
		define("formula", textNode("a formula"), func(d *d) **node { return &d.Formula }, "The entry in row i and column j. It may use n, the parameters and earlier data."),
		define("random", choice("uniform", "normal", "spd"), func(d *d) *string { return &d.Random }, "Entries uniform on [0, 1) or standard normal; or a symmetric positive definite matrix."),
		define("size", size, func(d *d) *[]*node { return &d.Size }, "The size for `formula` and `random`. It may use n and the parameters.").withDefault("n; [n, n] for spd and for a formula with j"),
		define("condition", textNode("a number"), func(d *d) **node { return &d.Condition }, "The condition number for spd, whose eigenvalues rise geometrically from 1. It may use n and the parameters.").withDefault("10"),
		define("seed", count(0, math.MaxInt32), func(d *d) *int { return &d.Seed }, "With the name and the size, decides the random entries.").withDefault("0"),
	}
})

func readProblem(r *reader, e yamltree.Entry) *Problem {
	p := &Problem{Name: e.Key.Text, At: e.Key}
	if e.Value.Kind == yamltree.Scalar {
		r.Error(e.Value, "a problem is a mapping of keys", "put the formula on an indented line, after `f:`")
		return p
	}
	r.key = "the problem " + yamltree.Brief(p.Name)
	before := r.Errors()
	readKeys(r, e.Value, "problem key", problemKeys(), p)
	if p.F == nil && p.From == nil && r.Errors() == before {
		r.Error(e.Key, r.key+" has no f", "give its formula as `f:`, or take a named problem with `from:`")
	}
	return p
}

// symbols is like named, for names in formulas, where A and a differ.
func symbols[V any](accepts string, values *schema, read func(r *reader, e yamltree.Entry) (V, bool)) kind[[]V] {
	return kind[[]V]{accepts, mapSchema(values), func(r *reader, n *node) []V {
		list := []V{}
		for _, e := range r.mapping(n) {
			r.key = yamltree.Brief(e.Key.Text)
			if v, ok := read(r, e); ok {
				list = append(list, v)
			}
		}
		return list
	}}
}

func readLet(r *reader, e yamltree.Entry) (yamltree.Entry, bool) {
	return e, r.scalar(e.Value, "a formula")
}

func parameters() kind[[]Parameter] {
	values := several(number())
	return symbols("numbers by name", values.schema, func(r *reader, e yamltree.Entry) (Parameter, bool) {
		p := Parameter{e.Key, values.read(r, e.Value)}
		if len(p.Values) == 0 {
			p.Values = []Number{{1, e.Value}}
		}
		return p, true
	})
}

// sizes leaves out a wrong n, whose stand-in would raise errors of its own.
func sizes() kind[[]Number] {
	n := whole(1, MaxN)
	checked := kind[Number]{n.accepts, n.schema, func(r *reader, at *node) Number {
		before := r.Errors()
		if v := n.read(r, at); r.Errors() == before {
			return v
		}
		return Number{}
	}}
	return convert(several(checked), func(list []Number) []Number {
		return append([]Number{}, slices.DeleteFunc(list, func(v Number) bool { return v.At == nil })...)
	})
}

func variables() kind[[]*node] {
	names := nodes("a name")
	return kind[[]*node]{"a list of names", names.schema, func(r *reader, n *node) []*node {
		if list := AsList(n); list != nil {
			n = list
		}
		return names.read(r, n)
	}}
}

func starts() kind[[]Start] {
	s := &schema{AnyOf: []*schema{mapSchema(reference("point")), listSchema(reference("point"))}}
	return kind[[]Start]{"points by name", s, func(r *reader, n *node) []Start { return ReadStarts(r.Log, n) }}
}

func bounds() kind[*Bounds] {
	return convert(tuple("[lower, upper]", point()), func(sides []*Point) *Bounds {
		if sides == nil {
			return nil
		}
		return &Bounds{sides[0], sides[1]}
	})
}

func ball() kind[*Ball] {
	keys := record("ball key", []key[Ball]{
		define("center", point(), func(b *Ball) **Point { return &b.Center }, "The centre. The default is the origin."),
		define("radius", textNode("a number"), func(b *Ball) **node { return &b.Radius }, "The radius."),
	})
	return kind[*Ball]{"{center, radius}", keys.schema, func(r *reader, n *node) *Ball {
		before := r.Errors()
		b := keys.read(r, n)
		if r.Errors() > before {
			return nil
		}
		if b.At = n; b.Radius == nil {
			r.Error(n, "the ball has no radius", "write ball: {center: [0, 0], radius: 1}")
			return nil
		}
		return &b
	}}
}

// readData returns a Data with no source after an error, so that the formula still knows the name.
func readData(r *reader, e yamltree.Entry) (*Data, bool) {
	d, n, before := &Data{Name: e.Key}, e.Value, r.Errors()
	switch {
	case n.Kind == yamltree.Map:
		readKeys(r, n, "data key", dataKeys(), d)
		if r.Errors() == before {
			checkData(r, n, d)
		}
	case n.Kind == yamltree.List:
		d.Rows = readMatrix(r, n)
	case !r.scalar(n, "a list, a file's name or a mapping"):
	case strings.HasPrefix(n.Text, "(") && AsList(n) != nil:
		d.Rows = readMatrix(r, AsList(n))
	default:
		if _, err := Evaluate(n.Text, formula.Env{}); err == nil {
			r.bad(n, "a list, a file's name or a mapping", "a single number belongs under `parameters`")
		}
		d.File = n
	}
	if r.Errors() > before {
		return &Data{Name: e.Key}, true
	}
	return d, true
}

func checkData(r *reader, n *node, d *Data) {
	var sources []string
	for _, name := range []string{"file", "formula", "random"} {
		if n.Get(name) != nil {
			sources = append(sources, name)
		}
	}
	if len(sources) != 1 {
		r.Error(d.Name, fmt.Sprintf("the data %s needs exactly one of file, formula and random", r.key), "for example {random: normal, size: [100, n]}")
		return
	}
	needs := func(key, source string, met bool) {
		if at := n.Entry(key).Key; at != nil && !met {
			r.Error(at, fmt.Sprintf("%s goes only with %s", key, source), "remove it")
		}
	}
	needs("columns", "file", d.File != nil)
	needs("size", "formula or random", d.File == nil)
	needs("seed", "random", d.Random != "")
	needs("condition", "random: spd", d.Random == "spd")
	if len(d.Size) > 2 {
		r.Error(d.Size[2], "size has more than two numbers", "write [rows, columns]")
	}
}
