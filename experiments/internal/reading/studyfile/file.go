// Package studyfile defines the keys of a study file that make its problems and runs, each in one row of a table.
package studyfile

import (
	"optreport/experiments/internal/reading/keys"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

// The limits on a study.
const (
	MaxN    = 10_000_000
	MaxRuns = 100_000
	// MaxData bounds the numbers of all the study's data together, at every n.
	MaxData = 50_000_000
)

// Main names the problem and the experiment of the short form.
const Main = "main"

type node = yamltree.Node

// File is a study file whose keys and plain values are right. Formulas and names of problems are still unchecked.
type File struct {
	Title, Date, Abstract, Style, Text string
	Authors                            []string

	Problems []*Problem
	// Overrides holds the problem keys at the top level of a file without f. They apply to the named problems in use.
	Overrides *Problem
	// Defaults holds `defaults`, then the settings at the top level of a file that has `experiments`.
	Defaults    []*Layer
	Experiments []*Experiment

	// The exhibits and expectations depend on the runs, and are read once those are known.
	Figures, Tables, Expect *node
	Version                 *node

	top                Problem
	defaults, topLayer Layer
}

// Problem is an entry of `problems`. A nil field was not given.
type Problem struct {
	Name            string
	At              *node // the name
	Title           string
	From, F         *node
	N               []keys.Number
	MinN, NMultiple int
	Variables       []*node
	Parameters      []Parameter
	Lets            []yamltree.Entry
	Data            []*Data
	Outside         *keys.Number
	Bounds          *Bounds
	Ball            *Ball
	Minimizer       *Point
	Minimum         *node // a formula in n and the parameters
	Starts          []Start
}

// Parameter is a name with the values to sweep.
type Parameter struct {
	Name   *node
	Values []keys.Number
}

// Point is a list of coordinates, or else a formula in i and n.
type Point struct {
	At          *node
	Coordinates []*node // nil for a formula, which is the text of At
}

// Start is a point with its name, which may be empty. After an error the point is nil.
type Start struct {
	Name string
	*Point
}

// Bounds is a box.
type Bounds struct{ Lower, Upper *Point }

// Ball is a feasible set. Its radius is a formula in n and the parameters.
type Ball struct {
	At, Radius *node
	Center     *Point
}

// Data is a vector or matrix. It has one of Rows, File, Formula and Random. Sizes and the condition number are
// formulas in n and the parameters.
type Data struct {
	Name          *node
	Rows          [][]*node
	File, Formula *node
	Columns       []*node
	Random        string
	Size          []*node
	Condition     *node
	Seed          int
}

// Layer holds the keys that make runs, as `defaults`, an experiment or a variant gives them.
type Layer struct {
	Node         *node // the mapping
	Problems     []*node
	N            []keys.Number
	Start        *node
	Parameters   []Parameter
	Settings     []Setting
	Variants     []Variant
	RandomStarts *keys.Number
	Radius, Seed []keys.Number
	Iterates     []*node
	Layout       string
	Coordinates  []*node
}

// Setting is a solver setting with the values to sweep, spelled as the solver spells them.
type Setting struct {
	Key    string
	Values []Word
}

// Word is a text with its place.
type Word struct {
	Text string
	At   *node
}

// Variant is a labelled group of settings.
type Variant struct {
	Label string
	Layer
}

// Experiment is an entry of `experiments`.
type Experiment struct {
	Name, Title string
	At          *node // the name
	Layer
	// Implicit is set for the one experiment of a file that has no `experiments`.
	Implicit bool
}

// Read checks and gathers everything but the figures, tables and expectations, which depend on the runs.
func Read(r *keys.Reader, root *node) *File {
	f := new(File)
	if root.Kind != yamltree.Map {
		message := "a study file must consist of keys with values"
		if root.Kind == yamltree.Null {
			message = "the file is empty"
		}
		r.Error(root, message, "the shortest study has three lines: `f: (x1 - 1)^2 + x2^2`, `start: [0, 1]` and `method: newton`")
		return f
	}
	keys.Read(r, root, "key", topKeys(), f)
	f.topLayer.Node, f.top.At = root, root
	if f.top.F != nil || f.top.From != nil {
		f.top.Name, f.top.At = Main, root.Entry("f").Key
		if f.top.At == nil {
			f.top.At = f.top.From
		}
		f.top.Parameters = f.topLayer.Parameters
		for _, p := range f.Problems {
			if diag.Fold(p.Name) == Main {
				r.Error(p.At, "the problem at the top level is named main already", "give this one another name")
			}
		}
		f.Problems = append([]*Problem{&f.top}, f.Problems...)
	} else {
		f.Overrides = &f.top
	}
	if f.Defaults = []*Layer{&f.defaults}; root.Get("experiments") == nil {
		f.Experiments = []*Experiment{{Name: Main, At: root, Layer: f.topLayer, Implicit: true}}
	} else {
		f.Defaults = append(f.Defaults, &f.topLayer)
	}
	return f
}
