package page

import (
	"math"
	"slices"
)

// Pages are cut as lines are: of all the ways to break the strips and to place
// the floats, the one of least total cost is found by dynamic programming.

const (
	floatGap   = 1.15 // around a float, in lines
	minScale   = 0.78 // of a figure that shrinks to fit its page
	maxSpread  = 2    // times their stretch, that spaces grow to reach the foot of the page
	maxWaiting = 4    // floats of one queue, at the end of a page
	// The most of a page that the footnotes of one strip take; the rest run on.
	maxNotesHeight = 0.4
)

// The costs of a page, beside those of its break and its empty space.
const (
	perPage        = 40
	waitingFloat   = 45 // for each page that it waits, times its urgency
	pastSubsection = 50 // for each heading that it falls behind
	pastSection    = 125
	passedFloat    = 90   // a float is placed while an earlier one waits
	splitByFloat   = 700  // it comes between the parts of a table or a listing
	heldBack       = 4000 // times the empty share of a page that the next line of text would have fitted
	scrapPage      = 300  // a last page of a few lines
)

// A cut is a place between pages: so many strips and floats lie before it.
type cut struct {
	strips int
	placed [queues]int
}

// A pager breaks strips that have no forced break among them.
type pager struct {
	*Style
	strips    []strip
	floats    [queues][]waiting
	met       [][queues]int // how many floats stand before each strip
	headings  []float64     // the cost of falling behind the headings before each strip
	gap       float64
	notesRule float64 // the room that the rule above footnotes takes
}

type waiting struct {
	*float
	index    int // of its strip
	deadline int // the strip before which it must be placed
}

func newPager(style *Style, strips []strip) *pager {
	p := &pager{
		Style: style, strips: strips,
		met: make([][queues]int, len(strips)+1), headings: make([]float64, len(strips)+1),
		gap: floatGap * min(style.sizes.leading, 1.3*style.sizes.text), notesRule: 1.2 * style.sizes.text,
	}
	// A float stays before the end of the next section, and a table before any
	// later table.
	sections, table := [2]int{len(strips), len(strips)}, len(strips)
	for i, s := range slices.Backward(strips) {
		switch {
		case s.float != nil:
			w := waiting{s.float, i, sections[1]}
			if w.queue == tableQueue {
				w.deadline = min(w.deadline, table)
			}
			p.floats[w.queue] = append(p.floats[w.queue], w)
		case s.heading != nil && s.heading.depth == 0:
			sections = [2]int{i, sections[0]}
		case s.opensTable:
			table = i
		}
	}
	for q := range p.floats {
		slices.Reverse(p.floats[q])
	}
	for i, s := range strips {
		p.met[i+1], p.headings[i+1] = p.met[i], p.headings[i]
		switch {
		case s.float != nil:
			p.met[i+1][s.float.queue]++
		case s.heading != nil && s.heading.depth == 0:
			p.headings[i+1] += pastSection
		case s.heading != nil:
			p.headings[i+1] += pastSubsection
		}
	}
	return p
}

// A fill measures a page as things are put on it.
type fill struct {
	height, stretch, shrink float64
	art                     float64 // the height of what can be scaled
	notes                   float64
	things, strips          int
	afterFloat              bool
	afterHeading            bool
}

// A spring is a space that gives.
type spring struct{ space, stretch, shrink float64 }

func (f *fill) put(height, space, stretch float64) spring {
	var s spring
	if f.things > 0 {
		s = spring{space, stretch, max(0, min(0.15*space, stretch))}
	}
	f.height, f.stretch, f.shrink = f.height+height+s.space, f.stretch+s.stretch, f.shrink+s.shrink
	f.things++
	return s
}

func (p *pager) putFloat(f *fill, x *float) spring {
	space, stretch := p.gap, 0.5*p.gap
	if f.afterHeading {
		space, stretch = 0.6*p.gap, 0
	}
	f.art += x.art.height
	f.afterFloat, f.afterHeading = true, false
	return f.put(x.height(), space, stretch)
}

func (p *pager) putStrip(f *fill, s *strip) spring {
	height, space, stretch := s.height, s.space, s.stretch
	if f.afterFloat {
		space, stretch = max(space, p.gap), 0.5*p.gap
	}
	if f.strips == 0 && s.sequel != nil {
		height += s.sequel.extra
	}
	for _, note := range s.footnotes {
		if f.notes == 0 {
			f.notes = p.notesRule
		}
		f.notes += note.space + note.height
	}
	f.strips++
	f.afterFloat, f.afterHeading = false, s.heading != nil
	return f.put(height, space, stretch)
}

// topFloats returns the floats that waited at from and are placed on its page.
func (p *pager) topFloats(from cut, placed [queues]int) (top []waiting) {
	for q, floats := range p.floats {
		top = append(top, floats[from.placed[q]:min(placed[q], p.met[from.strips][q])]...)
	}
	slices.SortFunc(top, func(a, b waiting) int { return a.index - b.index })
	return top
}

// isPlaced reports whether the float at a strip is among the placed ones.
func (p *pager) isPlaced(index int, placed [queues]int) bool {
	q := p.strips[index].float.queue
	return p.met[index][q] < placed[q]
}

// spare returns the height left on a page that ends before a strip.
func (p *pager) spare(f *fill, end int) float64 {
	spare := p.TextHeight() - f.height - f.notes
	if end < len(p.strips) && p.strips[end].sequel != nil && f.strips > 0 {
		spare -= p.strips[end].sequel.foot.height
	}
	return spare
}

// offerPages offers each page that starts at from and brings the count of
// placed floats to placed.
func (p *pager) offerPages(from cut, placed [queues]int, offer func(to cut, cost float64)) {
	var f fill
	for _, w := range p.topFloats(from, placed) {
		p.putFloat(&f, w.float)
	}
	base := float64(perPage)
	if f.things > 0 && from.strips < len(p.strips) && (p.strips[from.strips].inBlock || p.strips[from.strips].sequel != nil) {
		base += splitByFloat
	}
	last := len(p.strips)
	for q, floats := range p.floats {
		if placed[q] < len(floats) {
			last = min(last, floats[placed[q]].deadline)
		}
		if placed[q]+maxWaiting < len(floats) {
			last = min(last, floats[placed[q]+maxWaiting].index)
		}
	}
	for end := from.strips; ; end++ {
		give := f.shrink + (1-minScale)*f.art
		if f.things > 1 && f.height+f.notes-give > p.TextHeight() {
			return
		}
		if met := p.met[end]; met[0] >= placed[0] && met[1] >= placed[1] {
			to, spare := cut{end, placed}, p.spare(&f, end)
			if f.things == 1 || f.things > 1 && spare >= -give {
				offer(to, base+p.cost(&f, spare, to))
			}
		}
		if end >= last {
			return
		}
		if s := &p.strips[end]; s.float == nil {
			p.putStrip(&f, s)
		} else if p.isPlaced(end, placed) {
			p.putFloat(&f, s.float)
		}
	}
}

func (p *pager) cost(f *fill, spare float64, to cut) (cost float64) {
	switch final := to == p.end(); {
	case spare < -f.shrink:
		loss := min(1, (-spare-f.shrink)/max(f.art, 1))
		cost = 10 + 300*loss + 12000*loss*loss
	case spare < 0:
		cost = 10 * -spare / f.shrink
	case final:
		if spare > 0.88*p.TextHeight() {
			cost = scrapPage
		}
	default:
		// A foot that stays ragged by a few lines must cost more than a float that waits, or text that fits is held back.
		taken := min(spare, maxSpread*f.stretch)
		empty := (spare - taken) / p.TextHeight()
		cost = 12*math.Pow(taken/max(f.stretch, p.gap), 2) + 1800*empty + 2500*empty*empty
		if next := to.strips; next < len(p.strips) && p.strips[next].float == nil && p.strips[next].heading == nil &&
			p.strips[next].height < spare-taken {
			cost += heldBack * empty
		}
		if over := spare/p.TextHeight() - 0.35; over > 0 {
			cost += 1.5e5 * over * over
		}
	}
	if to.strips < len(p.strips) && f.strips > 0 {
		cost += p.strips[to.strips].penalty
	}
	if f.afterHeading && to != p.end() {
		cost += forbidden
	}
	for q, floats := range p.floats {
		for _, w := range floats[to.placed[q]:p.met[to.strips][q]] {
			cost += waitingFloat*w.urgency + p.headings[to.strips] - p.headings[w.index]
			if other := to.placed[1-q]; other > 0 && p.floats[1-q][other-1].index > w.index {
				cost += passedFloat
			}
		}
	}
	return cost
}

func (p *pager) end() cut { return cut{len(p.strips), p.met[len(p.strips)]} }

// cuts returns the best cuts, from the start to the end.
func (p *pager) cuts() []cut {
	type way struct {
		cost    float64
		from    cut
		reached bool
	}
	// The ways to each strip, by how many floats of each queue wait there.
	ways := make([][maxWaiting + 1][maxWaiting + 1]way, len(p.strips)+1)
	at := func(c cut) *way {
		met := p.met[c.strips]
		return &ways[c.strips][met[0]-c.placed[0]][met[1]-c.placed[1]]
	}
	at(cut{}).reached = true
	var from cut
	var sofar float64
	offer := func(to cut, cost float64) {
		if w := at(to); !w.reached || sofar+cost < w.cost {
			*w = way{sofar + cost, from, true}
		}
	}
	for i, met := range p.met {
		for figures := min(maxWaiting, met[0]); figures >= 0; figures-- {
			for tables := min(maxWaiting, met[1]); tables >= 0; tables-- {
				from = cut{i, [queues]int{met[0] - figures, met[1] - tables}}
				if w := at(from); w.reached {
					sofar = w.cost
					p.offerAll(from, offer)
				}
			}
		}
	}
	cuts := []cut{p.end()}
	for cuts[0] != (cut{}) {
		cuts = slices.Insert(cuts, 0, at(cuts[0]).from)
	}
	return cuts
}

// offerAll tries each number of floats that the page from a cut could hold.
func (p *pager) offerAll(from cut, offer func(cut, float64)) {
	// No page reaches past this strip, whatever floats it leaves out.
	reach, height := from.strips, 0.0
	for ; reach < len(p.strips) && height <= 1.1*p.TextHeight(); reach++ {
		height += p.strips[reach].height
	}
	room := func(q, placed int) (height float64) {
		for _, w := range p.floats[q][from.placed[q]:placed] {
			height += w.fixed.height + minScale*w.art.height
		}
		return height
	}
	for a := from.placed[0]; a <= p.met[reach][0] && room(0, a) <= p.TextHeight(); a++ {
		for b := from.placed[1]; b <= p.met[reach][1] && room(0, a)+room(1, b) <= p.TextHeight(); b++ {
			p.offerPages(from, [queues]int{a, b}, offer)
		}
	}
}
