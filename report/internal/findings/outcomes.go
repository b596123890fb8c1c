package findings

import (
	"math"
	"slices"
	"strings"

	"optreport/experiments/solver"
	"optreport/internal/lists"
	"optreport/report/internal/view"
)

const (
	fewRuns       = 2 // each gets a sentence of its own
	fewSolvers    = 4
	fewGroups     = 5
	shownVariable = 4 // the largest n at which a point is written out
)

// outcomes tells how many runs converged, and which did not and why.
func (f finder) outcomes() []string {
	succeeded, failed := lists.Partition(f.runs, view.Succeeded)
	var sentences []string
	if len(f.runs) <= fewRuns {
		for _, r := range slices.Concat(succeeded, failed) {
			sentences = append(sentences, f.story(r))
		}
		return sentences
	}
	switch all := view.Counted(len(f.runs), "run"); len(succeeded) {
	case len(f.runs):
		sentences = append(sentences, "All "+all+" converged"+f.effort(succeeded)+".")
	case 0:
		sentences = append(sentences, "No run converged.")
	default:
		sentences = append(sentences, "Of the "+all+", "+view.Whole(len(succeeded))+" converged"+f.effort(succeeded)+".")
	}
	others := lists.Filter(f.runs, func(r *view.Run) bool { return r.Result.Status != solver.Converged })
	for _, group := range f.byEnding(others) {
		sentences = append(sentences, view.Opening(f.subset(group))+" "+ending(group)+f.remainder(group)+".")
	}
	return sentences
}

func (f finder) effort(succeeded []*view.Run) string {
	counts := f.Numbers(succeeded, "iterations")
	switch {
	case len(counts) == 1:
		return ": " + f.subset(succeeded) + ", in " + view.Iterations(int(counts[0]))
	case counts[0] == counts[len(counts)-1]:
		return ", each in " + view.Iterations(int(counts[0]))
	}
	return ", in " + span(counts) + " iterations"
}

// story tells how one run went.
func (f finder) story(r *view.Run) string {
	subject, circumstances := f.Which(r, f.varying)
	if subject == "" {
		subject = f.Solver(r)
	}
	result := r.Result
	sentence := view.Capital(subject) + circumstances + " " + view.Ending(r)
	switch result.Status {
	case solver.Converged:
		sentence += " in " + view.Iterations(result.Iterations)
	case solver.MaxIter:
	case solver.Timeout:
		return sentence + "."
	default:
		sentence += " after " + view.Iterations(result.Iterations) + reason([]*view.Run{r})
	}
	if view.Diverged(r) || math.IsNaN(result.F) {
		return sentence + "."
	}
	values := "$f = " + value(result.F) + "$"
	if column := f.gradientColumn([]*view.Run{r}); view.Failed(r) && f.Value(r, column).IsNumber {
		values += " and the " + gradientNoun(column) + " is " + view.Numeral(f.Number(r, column))
	}
	if r.N > shownVariable {
		return sentence + "; at its last iterate " + values + "."
	}
	return sentence + `, ending at $x \approx ` + point(result.X) + "$, where " + values + "."
}

// byEnding groups runs by how they ended, and by their solver too while that keeps the groups few.
func (f finder) byEnding(runs []*view.Run) [][]*view.Run {
	groups := f.Split(runs, "status", "variant", "method")
	if len(groups) > fewGroups {
		groups = f.Split(runs, "status")
	}
	for i, group := range groups { // the iteration limit ends slow runs and diverging ones alike
		if away, slow := lists.Partition(group, view.Diverged); len(away) > 0 && len(slow) > 0 {
			groups[i] = slow
			groups = append(groups, away)
		}
	}
	slices.SortStableFunc(groups, func(a, b []*view.Run) int { return len(b) - len(a) })
	return groups
}

// ending says how runs of one status ended.
func ending(group []*view.Run) string {
	if slices.ContainsFunc(group, func(r *view.Run) bool { return view.Ending(r) != view.Ending(group[0]) }) {
		return map[solver.Status]string{ // their limits or tolerances differ
			solver.MaxIter: "reached the iteration limit", solver.SmallStep: "stopped on a short step", solver.SmallChange: "stopped on a small change in $f$",
		}[group[0].Result.Status]
	}
	return view.Ending(group[0]) + reason(group)
}

// reason gives the solver's own account of a breakdown, if the runs share it.
func reason(group []*view.Run) string {
	result := group[0].Result
	explains := result.Status == solver.Stalled || result.Status == solver.Diverged
	if !explains || result.Reason == "" || slices.ContainsFunc(group, func(r *view.Run) bool { return r.Result.Reason != result.Reason }) {
		return ""
	}
	words := strings.Fields(view.Plain(result.Reason))
	for i, word := range words {
		if word == "x" || word == "f" {
			words[i] = "$" + word + "$"
		}
	}
	return " (" + strings.Join(words, " ") + ")"
}

// remainder tells how far from stationary the runs were left.
func (f finder) remainder(group []*view.Run) string {
	column := f.gradientColumn(group)
	norms := f.Numbers(group, column)
	if view.Diverged(group[0]) || len(norms) < len(group) {
		return ""
	}
	return ", with a " + gradientNoun(column) + " " + extent(norms)
}

func (f finder) gradientColumn(runs []*view.Run) string {
	if f.Has(runs, "projected_grad_norm") {
		return "projected_grad_norm"
	}
	return "grad_norm"
}

func gradientNoun(column string) string {
	if column == "projected_grad_norm" {
		return "projected gradient norm"
	}
	return "gradient norm"
}
