package solver

import "slices"

// lineSearch defines a value of the setting line_search.
type lineSearch struct {
	Description
	keys  []string
	start func(r *run) searcher
}

// searcher chooses step lengths during one run.
type searcher interface {
	// search leaves the run's trial at the step that it chose, with f evaluated there.
	search(l *line) outcome
}

type outcome struct {
	alpha    float64
	rejected int  // trials other than the one chosen
	failed   bool // the step does not meet the search's conditions
}

var lineSearches []*lineSearch // each search's file adds to it

func defineSearch(s *lineSearch) { lineSearches = append(lineSearches, s) }

// LineSearches describes the values of the setting "line_search".
func LineSearches() []Description {
	descriptions := make([]Description, len(lineSearches))
	for i, search := range lineSearches {
		descriptions[i] = search.Description
	}
	return descriptions
}

func searchOf(s Settings) *lineSearch {
	name := s.word("line_search")
	if searchesArc(s) {
		name = "armijo" // whose settings the arc shares
	}
	return lineSearches[slices.IndexFunc(lineSearches, func(search *lineSearch) bool { return search.Name == name })]
}

// conditions holds the settings that the inexact searches share.
type conditions struct {
	alpha0, c1, c2 float64
	maxRejected    int
}

func newConditions(s Settings) conditions {
	return conditions{s.Number("alpha0"), s.Number("c1"), s.Number("c2"), s.integer("max_backtracks")}
}

// halve serves the two-sided searches along a direction that does not descend, where no step need meet their
// conditions. It asks only for sufficient decrease, and counts as a failure.
func (c conditions) halve(l *line) outcome {
	found := outcome{alpha: min(c.alpha0, l.longest()), failed: true}
	for l.value(found.alpha) > l.ceiling(c.c1, found.alpha) && found.rejected < c.maxRejected {
		found.alpha /= 2
		found.rejected++
	}
	return found
}

// giveUp ends a two-sided search at the longest step known to decrease f enough, or else at the last trial.
func giveUp(l *line, sufficient float64, rejected int) outcome {
	if sufficient > 0 {
		l.settle(sufficient)
	}
	return outcome{alpha: l.alpha, rejected: rejected, failed: true}
}

// bracket holds a step that is too short and one that is too long, which is 0 until one is found.
type bracket struct{ short, long float64 }

// next doubles the step until one is too long, and bisects from then on.
func (b bracket) next(l *line) float64 {
	if b.long == 0 {
		return min(2*b.short, l.longest())
	}
	return (b.short + b.long) / 2
}
