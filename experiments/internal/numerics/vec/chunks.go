package vec

const (
	// chunk is the length of the pieces that are summed apart. Changing it changes the last bits of results.
	chunk = 4096
	// chunksPerThread is the least work that repays the microsecond that it takes to share a pass.
	chunksPerThread = 4
)

// operands are the arguments of a pass. They travel as a value, since a closure over them would be allocated.
type operands struct {
	dst, dst2, x, y, z, w []float64
	a, b, c               float64
}

// piece returns the operands of chunk k.
func (o *operands) piece(k int) operands {
	lo, hi := k*chunk, min((k+1)*chunk, len(o.x))
	cut := func(v []float64) []float64 {
		if v == nil {
			return nil
		}
		return v[lo:hi]
	}
	return operands{cut(o.dst), cut(o.dst2), cut(o.x), cut(o.y), cut(o.z), cut(o.w), o.a, o.b, o.c}
}

// sums are the results of a pass.
type sums [3]float64

func added(s, t sums) sums   { return sums{s[0] + t[0], s[1] + t[1], s[2] + t[2]} }
func largest(s, t sums) sums { return sums{max(s[0], t[0])} }

// sharedPass is a pass that a crew is working on.
type sharedPass struct {
	operands operands
	kernel   func(operands) sums
	results  []sums
}

func (p *sharedPass) do(_, k int) { p.results[k] = p.kernel(p.operands.piece(k)) }

// run applies kernel to every chunk, and merges the results in the order of the chunks.
func (t *Team) run(o operands, merge func(s, t sums) sums, kernel func(operands) sums) (total sums) {
	chunks := (len(o.x) + chunk - 1) / chunk
	threads := t.threadsFor(chunks / chunksPerThread)
	if threads == 1 {
		for k := range chunks {
			total = merge(total, kernel(o.piece(k)))
		}
		return total
	}
	c := borrowCrew()
	p := &c.pass
	if len(p.results) < chunks {
		p.results = make([]sums, chunks)
	}
	p.operands, p.kernel = o, kernel
	c.share(threads, chunks, c.doPass)
	for _, s := range p.results[:chunks] {
		total = merge(total, s)
	}
	p.operands = operands{}
	c.giveBack()
	return total
}
