// Package wording says in English what runs and their columns are. It knows settings, methods and measures only from
// the study's glossary. What it names itself is what every run has: its problem, start, method, variant and experiment.
//
// A label here is text with TeX between dollar signs, as typeset.Label and content.Label read it.
package wording

import (
	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/report/internal/grouping"
	"optreport/report/internal/scoring"
)

// A Study is a study that can be put into words.
type Study struct {
	*scoring.Scorer
	descriptions map[*experiments.Problem]experiments.ProblemTeX
}

// New returns the study as figures, tables and prose see it. With noTimes, every measured time is hidden.
func New(study *experiments.Study, noTimes bool) *Study {
	return &Study{&scoring.Scorer{Grouper: grouping.New(study, noTimes)}, map[*experiments.Problem]experiments.ProblemTeX{}}
}

// Describe returns a problem in TeX.
func (s *Study) Describe(p *experiments.Problem) experiments.ProblemTeX {
	d, ok := s.descriptions[p]
	if !ok {
		d = p.Describe()
		s.descriptions[p] = d
	}
	return d
}

// Ending says how a run ended, as a predicate in the past tense.
func Ending(r *experiments.Run) string {
	switch r.Result.Status {
	case solver.Converged:
		return "converged"
	case solver.SmallStep:
		return "stopped on a step shorter than $" + Short(r.Settings.Number("tol_x"), 6) + "$"
	case solver.SmallChange:
		return "stopped on a change in $f$ below $" + Short(r.Settings.Number("tol_f"), 6) + "$"
	case solver.MaxIter:
		if scoring.Diverged(r) {
			return "kept diverging up to the limit of " + Iterations(r.Result.Iterations)
		}
		return "reached the limit of " + Iterations(r.Result.Iterations)
	case solver.Stalled:
		return "stalled"
	case solver.Diverged:
		return "diverged"
	case solver.Singular:
		return "broke down on a singular linear system"
	case solver.Timeout:
		return "ran out of time"
	case solver.Ended:
		return "ended without meeting a stopping test"
	}
	return Plain(string(r.Result.Status))
}

// PolishedNote explains the errors of a run for which scoring.Polished holds.
const PolishedNote = "No minimizer is given, so $x^*$ is each run’s own limit, polished by Newton’s method."
