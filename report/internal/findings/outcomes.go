package findings

import (
	"math"
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/internal/lists"
	"optreport/report/internal/scoring"
	"optreport/report/internal/wording"
)

const (
	fewRuns       = 2 // each gets a sentence of its own
	fewSolvers    = 4
	fewGroups     = 5
	shownVariable = 4 // the largest n at which a point is written out
)

// outcomes tells how many runs converged, and which did not and why.
func (f finder) outcomes() []string {
	succeeded, failed := lists.Partition(f.runs, scoring.Succeeded)
	var sentences []string
	if len(f.runs) <= fewRuns {
		return lists.Map(slices.Concat(succeeded, failed), f.story)
	}
	switch all := wording.Counted(len(f.runs), "run"); len(succeeded) {
	case len(f.runs):
		sentences = append(sentences, "All "+all+" converged"+f.effort(succeeded)+".")
	case 0:
		sentences = append(sentences, "No run converged.")
	default:
		sentences = append(sentences, "Of the "+all+", "+wording.Whole(len(succeeded))+" converged"+f.effort(succeeded)+".")
	}
	others := lists.Filter(f.runs, func(r *experiments.Run) bool { return r.Result.Status != solver.Converged })
	for _, group := range f.byEnding(others) {
		sentences = append(sentences, wording.Opening(f.subset(group))+" "+ending(group)+f.remainder(group)+".")
	}
	return sentences
}

func (f finder) effort(succeeded []*experiments.Run) string {
	counts := f.Numbers(succeeded, "iterations")
	switch {
	case len(counts) == 1:
		return ": " + f.subset(succeeded) + ", in " + wording.Iterations(int(counts[0]))
	case counts[0] == counts[len(counts)-1]:
		return ", each in " + wording.Iterations(int(counts[0]))
	}
	return ", in " + span(counts) + " iterations"
}

// story tells how one run went.
func (f finder) story(r *experiments.Run) string {
	subject, circumstances := f.Which(r, f.varying)
	if subject == "" {
		subject = f.Solver(r)
	}
	result := r.Result
	sentence := wording.Capital(subject) + circumstances + " " + wording.Ending(r)
	switch result.Status {
	case solver.Converged:
		sentence += " in " + wording.Iterations(result.Iterations)
	case solver.MaxIter:
	case solver.Timeout:
		return sentence + "."
	default:
		sentence += " after " + wording.Iterations(result.Iterations) + reason([]*experiments.Run{r})
	}
	if scoring.Diverged(r) || math.IsNaN(result.F) {
		return sentence + "."
	}
	values := "$f = " + value(result.F) + "$"
	if column := f.Stationarity([]*experiments.Run{r}); scoring.Failed(r) && f.Value(r, column).IsNumber {
		values += " and the " + f.Column(column).Brief + " is " + wording.Numeral(f.Number(r, column))
	}
	if r.N > shownVariable {
		return sentence + "; at its last iterate " + values + "."
	}
	return sentence + `, ending at $x \approx ` + point(result.X) + "$, where " + values + "."
}

// byEnding groups runs by how they ended, and by their solver too while that keeps the groups few.
func (f finder) byEnding(runs []*experiments.Run) [][]*experiments.Run {
	groups := f.Split(runs, "status", "variant", "method")
	if len(groups) > fewGroups {
		groups = f.Split(runs, "status")
	}
	for i, group := range groups { // the iteration limit ends slow runs and diverging ones alike
		if away, slow := lists.Partition(group, scoring.Diverged); len(away) > 0 && len(slow) > 0 {
			groups[i] = slow
			groups = append(groups, away)
		}
	}
	slices.SortStableFunc(groups, func(a, b []*experiments.Run) int { return len(b) - len(a) })
	return groups
}

// ending says how runs of one status ended.
func ending(group []*experiments.Run) string {
	if slices.ContainsFunc(group, func(r *experiments.Run) bool { return wording.Ending(r) != wording.Ending(group[0]) }) {
		return map[solver.Status]string{ // their limits or tolerances differ
			solver.MaxIter: "reached the iteration limit", solver.SmallStep: "stopped on a short step", solver.SmallChange: "stopped on a small change in $f$",
		}[group[0].Result.Status]
	}
	return wording.Ending(group[0]) + reason(group)
}

// reason gives the solver's own account of a breakdown, if the runs share it.
func reason(group []*experiments.Run) string {
	result := group[0].Result
	explains := result.Status == solver.Stalled || result.Status == solver.Diverged
	if !explains || result.Reason == "" || slices.ContainsFunc(group, func(r *experiments.Run) bool { return r.Result.Reason != result.Reason }) {
		return ""
	}
	words := strings.Fields(wording.Plain(result.Reason))
	for i, word := range words {
		if word == "x" || word == "f" {
			words[i] = "$" + word + "$"
		}
	}
	return " (" + strings.Join(words, " ") + ")"
}

// remainder tells how far from stationary the runs were left.
func (f finder) remainder(group []*experiments.Run) string {
	column := f.Stationarity(group)
	norms := f.Numbers(group, column)
	if scoring.Diverged(group[0]) || len(norms) < len(group) {
		return ""
	}
	return ", with a " + f.Column(column).Brief + " " + extent(norms)
}
