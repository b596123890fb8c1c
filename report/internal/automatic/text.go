package automatic

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"optreport/experiments"
	"optreport/internal/lists"
	"optreport/report/internal/view"
	"optreport/templates"
)

// longestSource is the most lines of a study file that its report reprints.
const longestSource = 70

// outline is what the template knows. Its texts are Markdown, and its names are ready to be a shortcode's argument.
type outline struct {
	Runs, MethodNames, Subject string
	Compares                   bool
	BlackBox                   bool // the only problem has no formula
	Problems                   []section
	Searches                   bool     // some run uses a line search
	Gradients, Hessians        []string // the schemes of differences in use
	Scales                     []string
	Stops                      string
	Polished, Measured         bool
	Experiments                []section
	Shared                     section // the exhibits that draw on several experiments
	Settings                   string  // the label of the table of settings
	Source                     bool
}

type section struct {
	Name, Title, Design string
	Guide               string // a sentence that points to the exhibits
	Tables, Figures     []string
	BlackBox            bool // a problem with no formula
}

// Text returns the Markdown of the automatic report, which places the given exhibits.
func Text(study *view.Study, figures []experiments.Figure, tables []experiments.Table) (string, error) {
	t, err := template.New("automatic.md").Delims("[[", "]]").ParseFS(templates.FS, "automatic.md")
	if err != nil {
		return "", fmt.Errorf("the template of the automatic report: %w", err)
	}
	var text strings.Builder
	if err := t.Execute(&text, newOutline(study, figures, tables)); err != nil {
		return "", fmt.Errorf("the template of the automatic report: %w", err)
	}
	return text.String(), nil
}

// Title returns a label that names a study with no title of its own.
func Title(study *view.Study) string {
	switch methods := study.Split(study.Runs, "method"); len(methods) {
	case 0:
		return view.Plain(study.Study.Name)
	case 1:
		return "Minimization by " + study.MethodName(methods[0][0])
	case 2:
		return view.Capital(strings.Replace(study.Methods(study.Runs), " and ", " against ", 1))
	}
	return "A comparison of " + view.Counted(study.Count(study.Runs, "method"), "method") + " of minimization"
}

func newOutline(s *view.Study, figures []experiments.Figure, tables []experiments.Table) outline {
	o := outline{
		Runs: view.Markdown(view.Counted(len(s.Runs), "run")), MethodNames: view.Markdown(s.Methods(s.Runs)),
		Compares: s.Count(s.Runs, "method") > 1, Stops: view.Markdown(stops(s)),
		Gradients: schemes(s, "gradient"), Hessians: schemes(s, "hessian"), Scales: schemes(s, "h_scale"),
		Polished: slices.ContainsFunc(s.Runs, view.Polished), Measured: s.Has(s.Runs, "order"),
		Searches: s.Has(s.Runs, "line_search"), Settings: "tbl-settings", Source: strings.Count(s.Source, "\n") <= longestSource,
	}
	for slices.ContainsFunc(tables, func(t experiments.Table) bool { return "tbl-"+t.Name == o.Settings }) {
		o.Settings += "-used"
	}
	for _, group := range s.Split(s.Runs, "problem") {
		p := group[0].Problem
		o.BlackBox = s.Describe(p).Function == ""
		o.Problems = append(o.Problems, section{Name: argument(p.Name), Title: heading(p.Title, "Problem", p.Name), BlackBox: o.BlackBox})
		if !s.Nameless(p) {
			o.Subject = view.Markdown(s.ProblemName(p))
		}
	}
	if len(o.Problems) > 1 {
		o.Subject = view.Markdown(view.Counted(len(o.Problems), "problem"))
	}
	for _, e := range s.Experiments {
		part := exhibitsOf(s, e.Name, figures, tables)
		part.Name, part.Title = argument(e.Name), heading(e.Title, "Experiment", e.Name)
		part.Design = view.Markdown(design(s, e))
		o.Experiments = append(o.Experiments, part)
	}
	o.Shared = exhibitsOf(s, "", figures, tables)
	return o
}

// argument quotes a name for a shortcode.
func argument(name string) string { return `"` + strings.ReplaceAll(name, `"`, `\"`) + `"` }

func reference(label string) string { return "{{< ref " + argument(label) + " >}}" }

func schemes(s *view.Study, column string) []string {
	var names []string
	for _, group := range s.Split(s.Runs, column) {
		names = append(names, s.Value(group[0], column).Text)
	}
	return lists.Without(lists.Distinct(names), "exact")
}

// stops lists the stopping tests that any run uses.
func stops(s *view.Study) string {
	some := func(test func(*view.Run) bool) bool { return slices.ContainsFunc(s.Runs, test) }
	positive := func(column string) bool { return some(func(r *view.Run) bool { return s.Number(r, column) > 0 }) }
	bySize := func(r *view.Run) bool {
		return slices.Contains([]string{"golden-section", "bisection", "nelder-mead"}, r.Method)
	}
	var tests []string
	add := func(used bool, test string) {
		if used {
			tests = append(tests, test)
		}
	}
	add(!lists.Every(s.Runs, bySize), `$\|\nabla f(x_k)\| \le \varepsilon$`)
	add(s.Has(s.Runs, "projected_grad_norm"), `$\|P(x_k - \nabla f(x_k)) - x_k\| \le \varepsilon$ on a feasible set`)
	add(some(func(r *view.Run) bool { return bySize(r) && r.Method != "nelder-mead" }), `its interval is shorter than $\varepsilon$`)
	add(some(func(r *view.Run) bool { return r.Method == "nelder-mead" }), `the simplex of Nelder–Mead is smaller than $\varepsilon$`)
	add(positive("tol_rel"), `$\|\nabla f(x_k)\| \le \varepsilon_{\mathrm{rel}} \|\nabla f(x_0)\|$`)
	add(positive("tol_x"), `$\|x_{k+1} - x_k\| < \varepsilon_x$`)
	add(positive("tol_f"), `$|f(x_{k+1}) - f(x_k)| < \varepsilon_f$`)
	return "when " + strings.Join(tests, ", or when ")
}

// design says what an experiment holds fixed and what it sweeps.
func design(s *view.Study, e *experiments.Experiment) string {
	var swept, settings []string
	for _, column := range s.Varying(e.Runs) {
		count := s.Count(lists.Filter(e.Runs, func(r *view.Run) bool { return !s.Value(r, column).Empty() }), column)
		switch column {
		case "method", "problem", "iterates":
		case "variant":
			swept = append(swept, "in "+view.Counted(count, column))
		case "start":
			if all := s.Count(e.Runs, "problem", column); all < count*s.Count(e.Runs, "problem") { // each problem has its own
				count = all
			}
			swept = append(swept, "from "+view.Counted(count, column))
		case "draw":
			if s.Count(e.Runs, "start") > 1 {
				swept = append(swept, "from "+view.Counted(count-1, "random point")+" around each")
			} else if len(s.Experiments) == 1 {
				swept = append(swept, "from the start and "+view.Counted(count-1, "random point")+" around it")
			}
		default:
			settings = append(settings, "with "+s.Values(e.Runs, column))
		}
	}
	var sentences []string
	if len(s.Experiments) > 1 {
		sentences = append(sentences, "This experiment runs "+s.Methods(e.Runs)+s.Task(e.Runs)+".")
	}
	list := view.List(slices.Concat(swept, settings), "and")
	if last := len(settings) - 1; last > 0 { // each is a list itself
		list = strings.Join(slices.Concat(swept, settings[:last]), "; ") + "; and " + settings[last]
	}
	if list != "" {
		sentences = append(sentences, "The "+view.Counted(len(e.Runs), "run")+" are made "+list+".")
	}
	var files []string
	for _, group := range s.Split(e.Runs, "iterates") {
		files = append(files, s.Name(group[0], "iterates"))
	}
	if files = lists.Distinct(files); len(files) > 0 {
		sentences = append(sentences, "The imported iterates come from "+view.List(files, "and")+".")
	}
	return view.Sentences(sentences...)
}

// heading returns the Markdown of a title, or else of what names the thing.
func heading(title, kind, name string) string {
	if title != "" {
		return view.Markdown(view.Capital(view.UserLabel(title)))
	}
	return view.Markdown(kind + " “" + view.UserLabel(name) + "”")
}

// exhibitsOf gathers the exhibits that draw on one experiment alone; for no name, those that draw on several.
func exhibitsOf(s *view.Study, experiment string, figures []experiments.Figure, tables []experiments.Table) section {
	belongs := func(selection experiments.Selection) bool {
		if r, ok := s.Constant(s.Candidates(selection), "experiment"); ok {
			return r.Experiment == experiment
		}
		return experiment == ""
	}
	var part section
	var lists, shows []string
	for _, t := range tables {
		if belongs(t.Selection) {
			what := "the results"
			if methods := s.Methods(s.Candidates(t.Selection)); t.Type != "iterates" && methods != s.Methods(s.Candidates(experiments.Selection{Of: t.Of})) {
				what += " of " + view.Markdown(methods)
			}
			if t.Type == "iterates" {
				what = "the iterates of " + view.Markdown(s.Methods(s.Candidates(t.Selection)))
			} else if t.Best != "" {
				what = "the results at the best settings"
			} else if len(t.Values) == 1 && t.Values[0].Statistic == "" && !s.Hidden(t.Values[0].Column) {
				what = "the " + view.Markdown(s.Noun(t.Values[0].Column))
			}
			part.Tables, lists = append(part.Tables, argument(t.Name)), append(lists, reference("tbl-"+t.Name)+verb(lists, " lists ")+what)
		}
	}
	for _, f := range figures {
		if belongs(f.Selection) {
			part.Figures, shows = append(part.Figures, argument(f.Name)), append(shows, reference("fig-"+f.Name)+verb(shows, " shows ")+view.Markdown(subject(s, f)))
		}
	}
	for _, clauses := range [][]string{lists, shows} {
		if len(clauses) == 2 {
			clauses = []string{clauses[0] + ", and " + clauses[1]}
		}
		if len(clauses) > 0 {
			part.Guide = view.Sentences(part.Guide, view.List(clauses, "and")+".")
		}
	}
	return part
}

// verb is said once, for the first of several clauses.
func verb(before []string, word string) string {
	if len(before) > 0 {
		return " "
	}
	return word
}

func subject(s *view.Study, f experiments.Figure) string {
	on := ""
	if r, ok := s.Constant(s.Candidates(f.Selection), "problem"); ok && s.Count(s.Candidates(experiments.Selection{Of: f.Of}), "problem") > 1 {
		on = " on " + s.ShortProblemName(r.Problem)
	}
	switch {
	case f.Type == "contour":
		return "the paths" + on
	case f.Type == "surface":
		return "the surface"
	case f.Type == "curve":
		return "the steps" + on
	case f.Type == "convergence":
		return "the convergence" + on
	case f.Type == "profile":
		if cost := cmp.Or(f.Value, f.Y, f.X); cost != "" && !s.Hidden(cost) {
			return "the performance profiles of " + s.Noun(cost)
		}
		return "the performance profiles"
	case f.Type == "heatmap" && f.X != "" && f.Y != "":
		return "the joint effect of " + s.Heads([]string{f.X, f.Y})
	case f.X != "":
		return "the effect of " + s.Head(f.X)
	}
	return "a comparison of the runs"
}
