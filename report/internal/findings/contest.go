package findings

import (
	"cmp"
	"math"
	"slices"

	"optreport/experiments"
	"optreport/internal/glossary"
	"optreport/internal/lists"
	"optreport/internal/stats"
	"optreport/report/internal/scoring"
	"optreport/report/internal/wording"
)

const (
	mostContests = 3
	// Shorter times say more about the machine than about the method.
	measurableSeconds = 0.01
)

// comparisons says which method and which settings did best.
func (f finder) comparisons() []string {
	var sentences []string
	solvers := lists.Filter(f.varying, func(column string) bool { return !f.IsCase(column) && column != "experiment" })
	steps, others := lists.Partition(solvers, f.IsStep)
	for _, column := range slices.Concat(others[:min(len(others), mostContests)], steps) {
		switch {
		case f.IsStep(column):
			sentences = append(sentences, f.bestSteps(column)...)
		case isSolver(column):
			sentences = append(sentences, f.contest(f.runs, column, "iterations").sentence(""), f.typicalWork(column))
			if times := f.Numbers(lists.Filter(f.runs, scoring.Succeeded), "seconds"); stats.Median.Of(times) >= measurableSeconds {
				sentences = append(sentences, f.contest(f.runs, column, "seconds").sentence(""))
			}
		default:
			sentences = append(sentences, f.contest(f.runs, column, "iterations").sentence(""))
		}
	}
	return sentences
}

func isSolver(column string) bool { return column == "method" || column == "variant" }

// bestSteps finds the most accurate difference step, for each scheme if they are few.
func (f finder) bestSteps(column string) []string {
	runs := lists.Filter(f.runs, func(r *experiments.Run) bool { return f.Value(r, column).IsNumber })
	schemes := lists.Filter(f.Varying(runs), func(c string) bool { return f.Is(c, glossary.Scheme) })
	if f.Count(runs, schemes...) > mostContests {
		schemes = nil
	}
	measure := f.Accuracy(runs)
	var sentences []string
	for _, group := range f.Split(runs, schemes...) {
		_, opening := f.Which(group[0], schemes)
		sentences = append(sentences, f.contest(group, column, measure).sentence(opening))
	}
	return sentences
}

// typicalWork gives the range of iterations of each solver, where a count of wins would hide the margins.
func (f finder) typicalWork(column string) string {
	groups := f.Split(lists.Filter(f.runs, scoring.Succeeded), column)
	if len(groups) < 2 || len(groups) > fewSolvers || f.Count(slices.Concat(groups...), "iterations") == 1 || f.Count(f.runs, column) == len(f.runs) {
		return ""
	}
	var parts []string
	for i, group := range groups {
		unit := ""
		if i == 0 {
			unit = " iterations"
		}
		parts = append(parts, span(f.Numbers(group, "iterations"))+unit+" for "+f.Solver(group[0]))
	}
	return "Convergence took " + lists.Join(parts, "and") + "."
}

// An entry is a contender's score in one case.
type entry struct {
	name  string
	score float64
}

// A contest compares the values of one column, in cases where all else is equal.
type contest struct {
	finder
	column, measure string
	rankings        [][]entry // one for each case that has rivals and a result, the best first
	openings        []string  // name each of those cases, as in " from the start “far”"
	undecided       int       // cases with rivals and no result
	even            int       // cases in which all contenders tie
}

func (f finder) contest(runs []*experiments.Run, column, measure string) contest {
	c := contest{finder: f, column: column, measure: measure}
	if !isSolver(column) {
		runs = lists.Filter(runs, func(r *experiments.Run) bool { return !f.Value(r, column).Empty() })
	}
	// A setting that only some contenders have cannot be held equal, so each enters with its best.
	others := lists.Filter(lists.Without(f.Varying(runs), column), func(other string) bool {
		return !isSolver(column) || f.IsFunction(other) || lists.Every(runs, func(r *experiments.Run) bool { return !f.Value(r, other).Empty() })
	})
	for _, runs := range f.Split(runs, others...) {
		contenders := f.Split(runs, column)
		var ranking []entry
		for _, group := range contenders {
			valid := lists.Filter(group, func(r *experiments.Run) bool {
				return scoring.Succeeded(r) || !f.Is(measure, glossary.Cost) && !scoring.Diverged(r)
			})
			if score := f.Statistic(valid, stats.Min, measure); !math.IsNaN(score) {
				ranking = append(ranking, entry{c.name(group[0]), score})
			}
		}
		slices.SortStableFunc(ranking, func(a, b entry) int { return cmp.Compare(a.score, b.score) })
		if len(contenders) > 1 && len(ranking) > 0 {
			subject, circumstances := f.Which(runs[0], others)
			if subject != "" {
				circumstances = " for " + subject + circumstances
			}
			c.rankings, c.openings = append(c.rankings, ranking), append(c.openings, circumstances)
			if len(leaders(ranking)) == len(contenders) {
				c.even++
			}
		} else if len(contenders) > 1 {
			c.undecided++
		}
	}
	return c
}

func (c contest) name(r *experiments.Run) string {
	if isSolver(c.column) {
		return c.Solver(r)
	}
	return c.Term(r, c.column)
}

// leaders returns the names that share the best score, as it prints.
func leaders(ranking []entry) []string {
	var names []string
	for _, e := range ranking {
		if wording.TeX(e.score) == wording.TeX(ranking[0].score) {
			names = append(names, e.name)
		}
	}
	return names
}

func (c contest) timed() bool { return c.Column(c.measure).Format == glossary.Time }

// claim says that the named contenders did best.
func (c contest) claim(names string) string {
	switch {
	case isSolver(c.column) && c.timed():
		return names + " took the least " + c.Noun(c.measure)
	case isSolver(c.column):
		return names + " needed the fewest " + c.Noun(c.measure)
	case c.Is(c.measure, glossary.Cost):
		return "the fewest " + c.Noun(c.measure) + " were needed with " + names
	}
	return "the " + c.Noun(c.measure) + " was smallest with " + names
}

// runnerUp names a contender in a clause that follows a claim and shares its verb.
func (c contest) runnerUp(names string) string {
	if isSolver(c.column) {
		return names
	}
	return "with " + names
}

func (c contest) preposition() string {
	if isSolver(c.column) {
		return " for "
	}
	return " with "
}

// sentence reports the contest, after an opening such as " with forward differences". It may be empty.
func (c contest) sentence(opening string) string {
	var clause string
	switch {
	case len(c.rankings) == 0:
	case 4*c.even >= 3*len(c.rankings):
		clause = c.noDifference()
		if c.even < len(c.rankings) {
			clause += " in " + share(c.even, len(c.rankings), c.cases())
		}
	case c.even > 0 && c.Is(c.measure, glossary.Cost) && lists.Every(c.rankings, func(r []entry) bool { return len(leaders(r)) == len(r) }):
		clause = "among the runs that converged, " + c.noDifference() // any win is by default
	case len(c.rankings) == 1 && c.undecided == 0:
		clause = c.single(c.rankings[0])
	case len(c.rankings) == 2 && c.undecided == 0 && opening == "" && !slices.Equal(leaders(c.rankings[0]), leaders(c.rankings[1])):
		first, second := c.rankings[0], c.rankings[1]
		clause = c.claim(lists.Join(leaders(first), "and")) + c.openings[0] + " (" + c.amount(first[0].score) + "), and " +
			c.runnerUp(lists.Join(leaders(second), "and")) + c.openings[1] + " (" + c.amount(second[0].score) + ")"
	default:
		clause = c.tally()
	}
	if clause == "" {
		return ""
	}
	if opening != "" {
		clause = opening[1:] + ", " + clause
	}
	return wording.Capital(clause) + "."
}

func (c contest) noDifference() string {
	noun := c.Noun(c.measure)
	if c.Column(c.measure).Format == glossary.Count {
		noun = "number of " + noun
	}
	return "the " + c.choice() + " made no difference to the " + noun
}

func (c contest) single(ranking []entry) string {
	best := leaders(ranking)
	rest := ranking[len(best):]
	if len(rest) == 0 {
		return "" // the outcomes have said all there is
	}
	scored := func(e entry) string { return c.amount(e.score) + c.preposition() + e.name }
	clause := c.claim(lists.Join(best, "and")) + " (" + c.amount(ranking[0].score) + "), against "
	if len(rest) <= 2 {
		return clause + lists.Join(lists.Distinct([]string{scored(rest[0]), scored(rest[len(rest)-1])}), "and")
	}
	return clause + scored(rest[0]) + ", the next best, and up to " + scored(rest[len(rest)-1])
}

func (c contest) amount(score float64) string {
	if c.timed() {
		return wording.SecondsFormat.Numeral(score).String() + "\u00a0s"
	}
	return wording.Numeral(score)
}

// tally counts the cases in which each contender came first.
func (c contest) tally() string {
	var wins []entry
	var bests, worsts []float64
	shared, unopposed := false, true
	for _, ranking := range c.rankings {
		bests, worsts = append(bests, ranking[0].score), append(worsts, ranking[len(ranking)-1].score)
		shared, unopposed = shared || len(leaders(ranking)) > 1, unopposed && len(ranking) == 1
		for _, name := range leaders(ranking) {
			i := slices.IndexFunc(wins, func(e entry) bool { return e.name == name })
			if i < 0 {
				i, wins = len(wins), append(wins, entry{name: name})
			}
			wins[i].score++
		}
	}
	if unopposed && len(wins) == 1 {
		return "" // the outcomes have said all there is
	}
	slices.SortStableFunc(wins, func(a, b entry) int { return cmp.Compare(b.score, a.score) })
	clause := c.claim(wins[0].name) + " in " + share(int(wins[0].score), len(c.rankings), c.cases())
	var runnersUp []string
	for _, e := range wins[1:min(len(wins), mostContests)] {
		runnersUp = append(runnersUp, c.runnerUp(e.name)+" in "+wording.Whole(int(e.score)))
	}
	if len(runnersUp) == 1 {
		clause += ", and " + runnersUp[0]
	} else if len(runnersUp) > 1 {
		clause += ", " + lists.Join(runnersUp, "and")
	}
	if shared {
		clause += " (a tie counts for each)"
	}
	if !c.Is(c.measure, glossary.Cost) {
		clause += "; it is at most " + wording.Numeral(slices.Max(bests)) + " at the best " + c.Head(c.column) + ", and reaches " + wording.Numeral(slices.Max(worsts)) + " at the worst"
	}
	return clause
}

func (c contest) cases() string {
	if c.undecided > 0 {
		return wording.Counted(len(c.rankings), "case") + " in which any run converged"
	}
	return wording.Counted(len(c.rankings), "case")
}

func (c contest) choice() string {
	if c.IsNumeric(c.column) {
		return "value of " + c.Head(c.column)
	}
	return "choice of " + c.Head(c.column)
}

func share(part, total int, cases string) string {
	switch {
	case part < total:
		return wording.Whole(part) + " of the " + cases
	case total == 1:
		return "the " + cases
	case total == 2:
		return "both" + cases[len("two"):]
	}
	return "all " + cases
}
