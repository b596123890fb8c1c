package findings

import (
	"cmp"
	"math"
	"slices"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/internal/lists"
	"optreport/report/internal/scoring"
	"optreport/report/internal/wording"
)

// apart is the distance, relative to their size, from which two limits count as different points.
const apart = 0.05

// limits tells at what kind of point the converged runs ended, and whether they agree.
func (f finder) limits() []string {
	succeeded := lists.Filter(f.runs, scoring.Succeeded)
	if len(succeeded) == 0 {
		return nil
	}
	sentences := f.disagreements(succeeded)
	of := func(class solver.Class) []*experiments.Run {
		return lists.Filter(succeeded, func(r *experiments.Run) bool { return r.Result.Class == class })
	}
	deceived, every := f.falseConvergence(succeeded), "Each run"
	if len(succeeded) < len(f.runs) {
		every += " that converged"
	}
	switch minima := len(of(solver.Minimum)); {
	case deceived != "":
	case minima == 1 && len(succeeded) == 1 && (len(f.runs) == 1 || len(sentences) > 0):
		sentences = append(sentences, "The Hessian is positive definite there, so the point is a strict local minimum.")
	case minima == 1 && len(succeeded) == 1:
		sentences = append(sentences, "The run that converged found a strict local minimum: the Hessian is positive definite at its limit.")
	case minima == len(succeeded):
		sentences = append(sentences, every+" found a strict local minimum: the Hessian is positive definite at its limit.")
	}
	for _, kind := range []struct {
		class solver.Class
		text  string
	}{
		{solver.Saddle, "a saddle point, which is no minimum: the Hessian there is indefinite"},
		{solver.Maximum, "a local maximum: the Hessian there is negative definite"},
		{solver.Degenerate, "a degenerate stationary point: the Hessian there is singular, so second derivatives cannot tell whether it is a minimum"},
		{solver.Boundary, "a point on the boundary of the feasible set"},
	} {
		if runs := of(kind.class); len(runs) > 0 {
			opening := wording.Opening(f.subset(runs)) + " converged to "
			if len(f.runs) == 1 {
				opening = "Its limit is "
			}
			sentences = append(sentences, opening+kind.text+".")
		}
	}
	return append(sentences, deceived)
}

// disagreements names the functions on which the runs reach more than one point.
func (f finder) disagreements(succeeded []*experiments.Run) []string {
	functions := lists.Filter(f.varying, f.IsFunction)
	var sentences []string
	for _, group := range f.Split(succeeded, f.FunctionColumns()...) {
		clusters := cluster(group)
		if len(clusters) < 2 {
			if len(functions) == 0 && len(f.runs) > fewRuns {
				return []string{f.agreement(clusters[0])}
			}
			continue
		}
		_, where := f.Which(group[0], functions)
		sentence := "The runs that converged" + where + " reached " + wording.Counted(len(clusters), "different point")
		if len(clusters) > 3 {
			sentences = append(sentences, sentence+", with "+valueExtent(f.Numbers(group, "f"))+".")
			continue
		}
		var places []string
		for _, c := range clusters {
			place := "one with"
			if c[0].N <= shownVariable {
				place = "$" + point(limit(c[0])) + "$ with"
			}
			places = append(places, place+` $f \approx `+rough(c[0].Result.F)+"$ ("+wording.Counted(len(c), "run")+")")
		}
		sentences = append(sentences, sentence+": "+lists.Join(places, "and")+".")
	}
	if len(sentences) > 2 {
		return []string{"In " + wording.Whole(len(sentences)) + " cases, runs that converged on one function and size did not all reach the same point."}
	}
	return sentences
}

// agreement gives the limit of runs that share one, the lowest first.
func (f finder) agreement(runs []*experiments.Run) string {
	best, subject := runs[0], "The runs that converged all"
	if len(runs) == len(f.runs) {
		subject = "They all"
	} else if len(runs) == 1 {
		subject = "The run that converged"
	}
	if best.N > shownVariable {
		return subject + " ended with " + valueExtent(f.Numbers(runs, "f")) + "."
	}
	return subject + ` reached $x \approx ` + point(limit(best)) + `$, where $f \approx ` + rough(best.Result.F) + "$."
}

// cluster groups runs by their limits, the lowest first.
func cluster(runs []*experiments.Run) [][]*experiments.Run {
	var clusters [][]*experiments.Run
	for _, r := range slices.SortedStableFunc(slices.Values(runs), func(a, b *experiments.Run) int { return cmp.Compare(a.Result.F, b.Result.F) }) {
		i := slices.IndexFunc(clusters, func(c []*experiments.Run) bool { return near(limit(c[0]), limit(r)) })
		if i < 0 {
			i, clusters = len(clusters), append(clusters, nil)
		}
		clusters[i] = append(clusters[i], r)
	}
	return clusters
}

func limit(r *experiments.Run) []float64 {
	if len(r.Result.Limit) == len(r.Result.X) {
		return r.Result.Limit
	}
	return r.Result.X
}

func near(a, b []float64) bool {
	for i := range min(len(a), len(b)) {
		if math.Abs(a[i]-b[i]) > apart*max(1, math.Abs(a[i])) {
			return false
		}
	}
	return true
}

// falseConvergence points out runs whose differenced gradient met the test that the true one does not.
func (f finder) falseConvergence(succeeded []*experiments.Run) string {
	deceived := lists.Filter(succeeded, func(r *experiments.Run) bool {
		result := r.Result
		return result.Status == solver.Converged && math.IsNaN(result.ProjectedGradNorm) &&
			result.TrueGradNorm > 10*max(result.GradNorm, r.Settings.Number("tol"))
	})
	if len(deceived) == 0 {
		return ""
	}
	return "In " + f.Subset(deceived, f.runs) + " only the differenced gradient met the test: the exact one has a norm " +
		extent(f.Numbers(deceived, "true_grad_norm")) + "."
}
