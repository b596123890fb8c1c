package studyfile

import (
	"fmt"
	"sync"

	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

type figureKind struct{ name, shows string }

func figureKinds() []figureKind {
	return []figureKind{
		{"contour", "paths over the level sets, for n = 2"},
		{"surface", "the graph of f, for n = 2"},
		{"curve", "f or its derivative with the intervals or steps, for n = 1"},
		{"convergence", "a column of the trace along each run"},
		{"sweep", "a result against a setting"},
		{"bars", "a result by category"},
		{"heatmap", "a result over two settings"},
		{"profile", "the share of cases that each method solves within a factor of the least cost"},
	}
}

func figureTypes() (names []string) {
	for _, k := range figureKinds() {
		names = append(names, k.name)
	}
	return names
}

func figureTypeDoc() string {
	doc := "The kind of figure."
	for _, k := range figureKinds() {
		doc += " `" + k.name + "`: " + k.shows + "."
	}
	return doc
}

var figureKeys = sync.OnceValue(func() []key[Figure] {
	type f = Figure
	width := numberWhere("a number above 0, at most 1", func(v float64) bool { return v > 0 && v <= 1 })
	height := numberWhere("a number from 2 to 25", func(v float64) bool { return v >= 2 && v <= 25 })
	keys := []key[f]{define("type", choice(figureTypes()...), func(f *f) *string { return &f.Type }, figureTypeDoc())}
	keys = append(keys, lift(selectionKeys(), func(f *f) *Selection { return &f.Selection })...)
	return append(keys,
		define("panels", several(column(resultScope)), func(f *f) *[]string { return &f.Panels }, "One panel for each value."),
		define("series", several(column(resultScope)), func(f *f) *[]string { return &f.Series }, "One line, path or bar for each value.").withDefault("what else is swept"),
		define("columns", count(1, 12), func(f *f) *int { return &f.Columns }, "Panels in a row."),
		define("x", column(plottedScope), func(f *f) *string { return &f.X }, "The horizontal axis: a column of the trace for convergence, else of the results.").onlyFor("convergence", "sweep", "bars", "heatmap", "profile"),
		define("y", column(plottedScope), func(f *f) *string { return &f.Y }, "The vertical axis, likewise.").onlyFor("convergence", "sweep", "bars", "heatmap", "profile"),
		define("value", column(resultScope), func(f *f) *string { return &f.Value }, "What colours a heat map, or the cost that a profile compares.").onlyFor("heatmap", "profile"),
		define("aggregate", choice("mean", "median", "min", "max", "mean_success", "success"), func(f *f) *string { return &f.Aggregate }, "How to combine the draws."),
		define("band", band(), func(f *f) *string { return &f.Band }, "The spread of the draws to shade.").onlyFor("convergence", "sweep"),
		define("best", column(resultScope), func(f *f) *string { return &f.Best }, "Of the runs that share a point or series, keep the one with the least of this column."),
		define("slopes", several(plain(number())), func(f *f) *[]float64 { return &f.Slopes }, "Reference slopes.").onlyFor("convergence", "sweep"),
		define("title", text("text"), func(f *f) *string { return &f.Title }, "A title above the figure."),
		define("caption", text("text"), func(f *f) *string { return &f.Caption }, "The caption, in Markdown.").withDefault("the problem and settings"),
		define("xlabel", text("text"), func(f *f) *string { return &f.XLabel }, "The label of the horizontal axis."),
		define("ylabel", text("text"), func(f *f) *string { return &f.YLabel }, "The label of the vertical axis."),
		define("xlim", limits(), func(f *f) *Range { return &f.XLim }, "The ends of the horizontal axis. Either may be auto."),
		define("ylim", limits(), func(f *f) *Range { return &f.YLim }, "The ends of the vertical axis. Either may be auto."),
		define("xscale", choice("linear", "log"), func(f *f) *string { return &f.XScale }, "The scale of the horizontal axis."),
		define("yscale", choice("linear", "log"), func(f *f) *string { return &f.YScale }, "The scale of the vertical axis."),
		define("width", plain(width), func(f *f) *float64 { return &f.Width }, "The width, as a share of the text width."),
		define("height", plain(height), func(f *f) *float64 { return &f.Height }, "The height in centimetres."),
		define("legend", choice("auto", "none", "below"), func(f *f) *string { return &f.Legend }, "Where the legend goes.").withDefault("auto"),
		levelsKey().onlyFor("contour"),
		define("equal", pointer(boolean()), func(f *f) **bool { return &f.Equal }, "Whether both axes have one scale.").withDefault("true").onlyFor("contour"),
		zoomKey().onlyFor("contour"),
		define("path", pointer(boolean()), func(f *f) **bool { return &f.Path }, "Whether to draw the iterates.").onlyFor("surface", "contour"),
		define("view", tuple("[azimuth, elevation]", plain(number())), func(f *f) *[]float64 { return &f.View }, "The direction of view, in degrees.").onlyFor("surface"),
		define("show", choice("f", "derivative"), func(f *f) *string { return &f.Show }, "Whether to draw f or its derivative.").withDefault("f").onlyFor("curve"),
		define("steps", count(1, 100), func(f *f) *int { return &f.Steps }, "How many intervals or tangent steps to draw.").onlyFor("curve"),
	)
})

func band() kind[string] {
	names := choice("range", "quartiles", "none")
	s := &schema{AnyOf: []*schema{names.schema, boolean().schema}}
	return kind[string]{names.accepts, s, func(r *reader, n *node) string {
		switch on, ok := truth(n.Text); {
		case on:
			return "range"
		case ok:
			return "none"
		}
		return names.read(r, n)
	}}
}

func limits() kind[Range] {
	end := kind[*float64]{"a number", &schema{Type: []string{"number", "string", "null"}}, func(r *reader, n *node) *float64 {
		if n.Kind == yamltree.Null || diag.Fold(n.Text) == "auto" {
			return nil
		}
		return pointer(plain(number())).read(r, n)
	}}
	ends := tuple("[min, max]", end)
	return kind[Range]{ends.accepts, ends.schema, func(r *reader, n *node) Range {
		v := ends.read(r, n)
		if v == nil {
			return Range{}
		}
		if v[0] != nil && v[1] != nil && *v[0] >= *v[1] {
			r.Error(n, fmt.Sprintf("%s must rise from its first number to its second", r.key), "write [min, max]")
		}
		return Range{v[0], v[1]}
	}}
}

func levelsKey() key[Figure] {
	const most = 200
	values := several(plain(number()))
	return key[Figure]{Key: Key{Name: "levels", Accepts: "a count, or a list of values", Doc: "The contour levels."}, schema: values.schema,
		read: func(r *reader, n *node, f *Figure) {
			if n.Kind != yamltree.List {
				f.LevelCount = count(1, most).read(r, n)
			} else if f.Levels = values.read(r, n); len(f.Levels) > most {
				r.Error(n, fmt.Sprintf("levels is past the limit of %d", most), "")
			}
		}}
}

func zoomKey() key[Figure] {
	window := tuple("[xmin, xmax, ymin, ymax]", plain(number()))
	return key[Figure]{Key: Key{Name: "zoom", Accepts: "true, or " + window.accepts, Doc: "An inset that enlarges the end of the paths, or this window."},
		schema: &schema{AnyOf: []*schema{boolean().schema, window.schema}},
		read: func(r *reader, n *node, f *Figure) {
			var ok bool
			if f.Zoom, ok = truth(n.Text); ok {
				return
			}
			f.Zoom, f.ZoomWindow = true, window.read(r, n)
			if w := f.ZoomWindow; w != nil && (w[0] >= w[1] || w[2] >= w[3]) {
				r.Error(n, "the zoom window is empty", "write "+window.accepts)
			}
		}}
}

func readFigure(r *reader, e yamltree.Entry) Figure {
	f := Figure{Name: r.fileName(e.Key, "a figure"), Places: Places{e.Key.Position(), e.Value}}
	before := r.Errors()
	r.key, r.kind = "the figure "+yamltree.Brief(f.Name), typeOf(e.Value, figureTypes(), "")
	readKeys(r, e.Value, "figure key", figureKeys(), &f)
	if e.Value.Kind == yamltree.Map && e.Value.Get("type") == nil {
		r.Error(e.Key, r.key+" has no type", diag.Choose("", figureTypes()))
	}
	if r.Errors() > before {
		return f
	}
	for _, axis := range []struct {
		key, scale string
		Range
	}{{"xlim", f.XScale, f.XLim}, {"ylim", f.YScale, f.YLim}} {
		if axis.scale == "log" && (axis.Min != nil && *axis.Min <= 0 || axis.Max != nil && *axis.Max <= 0) {
			r.Error(e.Value.Get(axis.key), axis.key+" must lie above 0 on a log scale", "")
		}
	}
	dimension := 0
	switch f.Type {
	case "contour", "surface":
		dimension = 2
	case "curve":
		dimension = 1
	}
	if r.checkSelection(e.Value, f.Selection) && dimension > 0 {
		narrowed := Selection{f.Of, append([]Condition{{"n", []string{fmt.Sprint(dimension)}}}, f.Where...)}
		if r.scope.Count(narrowed) == 0 {
			r.Error(e.Value.Get("type"), fmt.Sprintf("a %s figure needs runs with n = %d, and this one picks none", f.Type, dimension),
				"for any n there are convergence and sweep figures")
		}
	}
	return f
}

// typeOf looks ahead to the type of a figure or table, on which the meaning of its other keys depends.
func typeOf(n *node, types []string, fallback string) string {
	written := n.Get("type")
	if written == nil {
		return fallback
	}
	if i := diag.Find(written.Text, types); i >= 0 {
		return types[i]
	}
	return ""
}
