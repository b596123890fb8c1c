package page

import "slices"

// A sheet is the text area of one page.
type sheet struct {
	frame
	filled   float64 // the share of its height that is not left empty at the foot
	final    bool    // it ends a chapter, or a break was asked for
	stranded bool    // it ends with a heading
	plain    bool    // it has a title, and so no running head
	cover    bool    // it has no number either
	title    string
	floats   []*float
}

// A table taller than this share of a page may break, to avoid a sparse page.
const (
	breakableHeight = 0.3
	sparsePage      = 0.62
)

// paginate cuts a chapter's strips into sheets.
func paginate(style *Style, strips []strip) []sheet {
	strips = attachFootnotes(style, strips)
	var sheets []sheet
	for len(strips) > 0 {
		end := 1 + slices.IndexFunc(strips[1:], func(s strip) bool { return s.newPage })
		if end == 0 {
			end = len(strips)
		}
		sheets = append(sheets, paginatePart(style, strips[:end])...)
		strips = strips[end:]
	}
	return sheets
}

// paginatePart first keeps every table whole. Where one then leaves a sparse
// page before it, it lets that table break, and tries again.
func paginatePart(style *Style, strips []strip) []sheet {
	for try := 0; ; try++ {
		p := newPager(style, strips)
		cuts := p.cuts()
		sheets := make([]sheet, len(cuts)-1)
		var blocking []*float
		for i := range sheets {
			sheets[i] = p.compose(cuts[i], cuts[i+1])
			if i == 0 || sheets[i-1].filled >= sparsePage {
				continue
			}
			if j := slices.IndexFunc(sheets[i].floats, func(f *float) bool {
				return f.strips != nil && f.height() > breakableHeight*style.TextHeight()
			}); j >= 0 {
				blocking = append(blocking, sheets[i].floats[j])
			}
		}
		if len(blocking) == 0 || try == 4 {
			return sheets
		}
		strips = unfloat(strips, blocking, p.gap)
	}
}

func unfloat(strips []strip, floats []*float, gap float64) []strip {
	var out []strip
	after := false
	for _, s := range strips {
		if s.float != nil && slices.Contains(floats, s.float) {
			first := len(out)
			out = append(out, s.float.strips...)
			out[first].space, out[first].stretch, after = gap, gap/2, true
			continue
		}
		if after && s.float == nil {
			s.space, after = max(s.space, gap), false
		}
		out = append(out, s)
	}
	return out
}

// attachFootnotes gives each strip the notes that it cites. Long notes run on
// with the strips that follow. It also shrinks whatever no page could hold.
func attachFootnotes(style *Style, strips []strip) []strip {
	width, height := style.TextWidth(), style.TextHeight()
	var queue []strip
	for i := 0; i < len(strips) || len(queue) > 0; i++ {
		if i == len(strips) {
			strips = append(strips, strip{})
		}
		s := &strips[i]
		if s.float != nil {
			continue
		}
		if s.sequel != nil && s.height+s.sequel.extra > 0.9*height {
			s.sequel = nil
		}
		queue = append(queue, takeFootnotes(s.notes)...)
		room := 0.9 * height
		if len(queue) > 0 {
			room = (0.9 - maxNotesHeight) * height
			if s.sequel != nil && s.height+s.sequel.extra > room {
				s.sequel = nil
			}
		}
		s.frame = s.within(width, room)
		for left := maxNotesHeight * height; len(queue) > 0; queue = queue[1:] {
			note := queue[0]
			note.frame = note.within(width, 0.9*maxNotesHeight*height)
			if left -= note.space + note.height; left < 0 && len(s.footnotes) > 0 {
				break
			}
			s.footnotes = append(s.footnotes, note)
		}
	}
	return strips
}

// compose sets the page between two cuts.
func (p *pager) compose(from, to cut) sheet {
	type thing struct {
		spring
		frame frame
		float *float
	}
	var (
		f      fill
		things []thing
		notes  []strip
		out    = sheet{final: to == p.end()}
	)
	for _, w := range p.topFloats(from, to.placed) {
		things = append(things, thing{spring: p.putFloat(&f, w.float), float: w.float})
	}
	for i := from.strips; i < to.strips; i++ {
		s := &p.strips[i]
		if s.float != nil {
			if p.isPlaced(i, to.placed) {
				things = append(things, thing{spring: p.putFloat(&f, s.float), float: s.float})
			}
			continue
		}
		content := s.frame
		if f.strips == 0 && s.sequel != nil {
			content = s.sequel.opened()
		}
		things, notes = append(things, thing{spring: p.putStrip(&f, s), frame: content}), append(notes, s.footnotes...)
	}
	if to.strips < len(p.strips) && p.strips[to.strips].sequel != nil && f.strips > 0 {
		things = append(things, thing{frame: p.strips[to.strips].sequel.foot})
	}

	spare, stretch, shrink, scale := p.spare(&f, to.strips), 0.0, 0.0, 1.0
	switch {
	case spare < 0:
		shrink = min(1, -spare/max(f.shrink, 1e-9))
		scale = max(minScale, 1-max(0, -spare-f.shrink)/max(f.art, 1e-9))
	case out.final:
	case spare <= maxSpread*f.stretch+p.gap/2:
		stretch = min(maxSpread+0.5, spare/max(f.stretch, 1e-9))
	default:
		stretch = 1 // the foot is ragged in any case
	}
	for _, t := range things {
		if t.float != nil {
			t.frame, out.floats = t.float.frame(scale), append(out.floats, t.float)
		}
		out.below(t.frame, 0, t.space+stretch*t.stretch-shrink*t.shrink)
	}
	out.filled, out.stranded = (out.height+f.notes)/p.TextHeight(), f.afterHeading && !out.final
	if len(notes) > 0 {
		top := p.TextHeight() - f.notes
		out.rule(0, top+0.8*p.notesRule, 0.3*p.TextWidth(), thinRule, p.colors.text)
		out.put(stack(notes), 0, top+p.notesRule+notes[0].space)
	}
	return out
}
