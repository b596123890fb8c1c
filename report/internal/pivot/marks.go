package pivot

import (
	"math"
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/internal/glossary"
	"optreport/internal/lists"
	"optreport/internal/stats"
	"optreport/report/internal/content"
	"optreport/report/internal/scoring"
	"optreport/report/internal/table"
	"optreport/report/internal/wording"
)

// mark puts a note mark on the first measure of each slot whose runs ended in a way that a reader must know.
func (b *builder) mark(l layout, slots []slot) {
	failedAlike := func(r *experiments.Run) bool {
		return scoring.Failed(r) && wording.Ending(r) == wording.Ending(b.selected[0])
	}
	if len(slots) > 2 && scoring.Failed(b.selected[0]) && lists.Every(b.selected, failedAlike) { // a mark on every cell would tell none apart
		b.remark("No run converged: each " + wording.Ending(b.selected[0]) + ".")
		return
	}
	stoppedAlike := func(r *experiments.Run) bool {
		return scoring.Done(r) && r.Result.Status != solver.Converged && endingNote([]*experiments.Run{r}) == wording.Capital(wording.Ending(b.selected[0]))+"."
	}
	if len(slots) > 2 && lists.Every(b.selected, stoppedAlike) {
		b.remark("Every run " + wording.Ending(b.selected[0]) + ".")
		return
	}
	first := max(slices.IndexFunc(l.measures, func(m experiments.Measure) bool { return !b.Is(m.Column, glossary.Input) && !isShare(m) }), 0)
	for _, s := range slots {
		statistic := b.statistic(l.measures[first])
		if len(s.runs) > 1 && statistic.Over != stats.Column && lists.Every(s.runs, scoring.Done) {
			continue // failures are counted or left out, and the table says so
		}
		if note := endingNote(s.runs); note != "" {
			b.table.Rows[s.row].Cells[s.first+first].Mark = b.note(note)
		}
	}
}

// endingNote is empty for runs that converged to what may be a minimum.
func endingNote(runs []*experiments.Run) string {
	r := runs[0]
	switch {
	case r.Result == nil:
		return ""
	case slices.ContainsFunc(runs, (*experiments.Run).Skipped):
		return "Skipped in this draft."
	case len(runs) > 1 && slices.ContainsFunc(runs, scoring.Failed):
		return "Includes runs that did not converge."
	case len(runs) > 1:
		return ""
	case r.Result.Status == solver.Diverged:
		return "Diverged."
	case scoring.Failed(r):
		return "Did not converge: " + wording.Ending(r) + "."
	case r.Result.Class == solver.Saddle:
		return "Converged to a saddle point."
	case r.Result.Class == solver.Maximum:
		return "Converged to a maximum."
	case r.Result.Status != solver.Converged:
		return wording.Capital(wording.Ending(r)) + "."
	}
	return ""
}

// note returns the mark of a note, which it adds to the table if it is new.
func (b *builder) note(sentence string) string {
	text := content.Label(sentence)
	for _, n := range b.table.Notes {
		if n.Text.Equal(text) {
			return n.Mark
		}
	}
	symbols := []string{"†", "‡", "§", "¶", "*"}
	i := len(b.table.Notes)
	mark := strings.Repeat(symbols[i%len(symbols)], 1+i/len(symbols))
	b.table.Notes = append(b.table.Notes, table.Note{Mark: mark, Text: text})
	return mark
}

// embolden sets the best value of each measure in bold, among the slots that solve the same cases.
func (b *builder) embolden(l layout, slots []slot) {
	var contests [][]slot
	index := map[string]int{}
	cases := lists.Without(b.CaseColumns(), l.pooled...)
	for _, s := range slots {
		key := b.Key(s.runs[0], cases...)
		if _, seen := index[key]; !seen {
			index[key], contests = len(contests), append(contests, nil)
		}
		contests[index[key]] = append(contests[index[key]], s)
	}
	used := false
	for _, contest := range contests {
		for i, m := range l.measures {
			if m.Column == "grad_norm" && slices.ContainsFunc(l.measures, func(m experiments.Measure) bool { return m.Column == "f" || b.Is(m.Column, glossary.Error) }) {
				continue // it is the stopping test; the others say more of the point
			}
			used = b.emboldenBest(contest, i, m) || used
		}
	}
	if !used {
		return
	}
	sentence := "Bold marks the best value"
	if shared := lists.Filter(slices.Concat(l.rows, l.columns), b.IsCase); len(shared) > 0 {
		sentence += " for each " + b.Heads(shared)
	}
	var costs []string
	for _, m := range l.measures {
		if b.Is(m.Column, glossary.Cost) && b.statistic(m).Over != stats.Successes {
			costs = append(costs, b.Noun(m.Column))
		}
	}
	failures := slices.ContainsFunc(slots, func(s slot) bool { return slices.ContainsFunc(s.runs, scoring.Failed) })
	if len(costs) > 0 && failures && slices.ContainsFunc(b.selected, scoring.Succeeded) {
		sentence += "; for " + lists.Join(lists.Distinct(costs), "and") + ", among the runs that converged"
	}
	b.remark(sentence + ".")
}

// emboldenBest reports whether it found a best value. Values that print alike share the bold, and where all do there is none.
func (b *builder) emboldenBest(contest []slot, measure int, m experiments.Measure) bool {
	sign := 1.0
	if isShare(m) {
		sign = -1
	} else if !b.Is(m.Column, glossary.Cost) && !b.Is(m.Column, glossary.Accuracy) {
		return false
	}
	var cells []*table.Cell
	best, rivals := math.Inf(1), 0
	for _, s := range contest {
		cell := &b.table.Rows[s.row].Cells[s.first+measure]
		if cell.IsNumber {
			rivals++
		}
		if cell.IsNumber && !math.IsInf(cell.Value, 0) && b.comparable(s.runs, m) {
			cells, best = append(cells, cell), min(best, sign*cell.Value)
		}
	}
	format := b.table.Columns[contest[0].first+measure].Format
	winners := lists.Filter(cells, func(c *table.Cell) bool { return format.Numeral(c.Value) == format.Numeral(sign*best) })
	if len(winners) == rivals {
		return false
	}
	for _, cell := range winners {
		cell.Bold = true
	}
	return len(winners) > 0
}

// comparable reports whether a measure of the runs may be called the best.
func (b *builder) comparable(runs []*experiments.Run, m experiments.Measure) bool {
	switch {
	case isShare(m) || b.statistic(m).Over == stats.Successes && len(runs) > 1:
		return true
	case b.Is(m.Column, glossary.Cost):
		return lists.Every(runs, scoring.Succeeded)
	case m.Column == "grad_norm": // a differenced gradient can vanish by rounding alone
		if scheme := b.Value(runs[0], "gradient").Text; scheme != "" && scheme != "exact" {
			return false
		}
	}
	return !slices.ContainsFunc(runs, scoring.Diverged)
}
