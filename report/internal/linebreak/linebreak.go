// Package linebreak breaks a paragraph into lines by the method of Knuth and
// Plass, which weighs all the lines together.
package linebreak

import (
	"cmp"
	"math"
	"slices"
)

// An Item is something unbreakable, and what follows it: a space, a place where
// a word may break, or nothing.
type Item struct {
	Width                  float64
	Space, Stretch, Shrink float64 // the space vanishes if the line ends here
	Penalty                float64 // the cost of ending the line here
	Hyphen                 float64 // the width that is added if it does
}

const (
	// Never is the Penalty of a break that is taken only if nothing else fits.
	Never = 1e6
	// Always is the Penalty of a forced break. Its line is not stretched.
	Always = -1e6
)

// Options describe the lines.
type Options struct {
	Width  float64
	Indent float64 // of the first line
	// Slack is stretch that every line has without its spaces: a little keeps
	// bad lines comparable, and much gives an even ragged edge.
	Slack float64
	// Balance counts a short last line as loose, as suits a centred title.
	Balance bool
}

// Demerits, on TeX's scale. A runt is a last line of one short word.
const (
	linePenalty   = 10
	doubleHyphen  = 30000
	finalHyphen   = 100000
	unevenFitness = 10000
	runtLine      = 3000
)

type node struct {
	end      int // the index after the line's last item
	fitness  int
	demerits float64
	badness  float64
	previous *node
}

// Break returns the index after the last item of each line, and the badness of
// the worst line; 100 is a line that uses all its stretch. No line is too wide,
// unless a single item is.
func Break(items []Item, o Options) (ends []int, worst float64) {
	type sum struct{ width, stretch, shrink float64 }
	sums := make([]sum, len(items)+1)
	for i, item := range items {
		sums[i+1] = sum{sums[i].width + item.Width + item.Space, sums[i].stretch + item.Stretch, sums[i].shrink + item.Shrink}
	}
	sums[0].width = -o.Indent

	active := []*node{{fitness: 1}}
	for i, item := range items {
		last := i == len(items)-1
		forced := last || item.Penalty <= Always
		var best [4]node
		kept := active[:0]
		for _, from := range active {
			start := sums[from.end]
			gap := o.Width - (sums[i].width + item.Width - start.width)
			shrink := sums[i].shrink - start.shrink
			if gap+shrink < -1e-9 && from.end < i {
				continue
			}
			kept = append(kept, from)
			if gap -= item.Hyphen; gap+shrink < -1e-9 && from.end < i {
				continue
			}
			n := node{end: i + 1, fitness: 1, previous: from}
			if gap < 0 || !forced || o.Balance {
				n.badness, n.fitness = rate(gap, sums[i].stretch-start.stretch+o.Slack, shrink)
			}
			n.demerits = from.demerits + demerits(items, from, n, forced)
			if last && from.end > 0 && gap > 0.92*o.Width {
				n.demerits += runtLine
			}
			if b := &best[n.fitness]; b.previous == nil || n.demerits < b.demerits {
				*b = n
			}
		}
		if active = kept; forced {
			active = active[:0]
		}
		least := math.Inf(1)
		for _, n := range best {
			if n.previous != nil {
				least = min(least, n.demerits)
			}
		}
		for f := range best {
			if best[f].previous != nil && best[f].demerits <= least+unevenFitness {
				n := best[f]
				active = append(active, &n)
			}
		}
		active = active[max(0, len(active)-maxActive):]
	}
	final := slices.MinFunc(active, func(a, b *node) int { return cmp.Compare(a.demerits, b.demerits) })
	for n := final; n.previous != nil; n = n.previous {
		ends, worst = append(ends, n.end), max(worst, n.badness)
		if n != final && items[n.end-1].Penalty >= Never {
			worst = math.Inf(1)
		}
	}
	slices.Reverse(ends)
	return ends, worst
}

// maxActive keeps the time linear when items have no width.
const maxActive = 1000

func rate(gap, stretch, shrink float64) (badness float64, fitness int) {
	ratio := gap / max(stretch, 1e-3)
	if gap < 0 {
		ratio = max(-1, gap/max(shrink, 1e-9))
	}
	badness = min(100*math.Abs(ratio*ratio*ratio), Never/10)
	switch {
	case ratio < -0.5:
		return badness, 0
	case ratio <= 0.5:
		return badness, 1
	case ratio <= 1:
		return badness, 2
	}
	return badness, 3
}

func demerits(items []Item, from *node, to node, forced bool) float64 {
	d := (linePenalty + to.badness) * (linePenalty + to.badness)
	item := items[to.end-1]
	if !forced {
		d += item.Penalty * item.Penalty
	}
	if from.end > 0 && items[from.end-1].Hyphen > 0 {
		if forced {
			d += finalHyphen
		} else if item.Hyphen > 0 {
			d += doubleHyphen
		}
	}
	if to.fitness-from.fitness > 1 || from.fitness-to.fitness > 1 {
		d += unevenFitness
	}
	return d
}
