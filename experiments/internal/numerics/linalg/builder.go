package linalg

import (
	"math/bits"
	"slices"
)

const (
	// nearDiagonals is how many diagonals of a large matrix are recorded as bit sets, where repeats cost nothing.
	nearDiagonals = 256
	// farPerRow bounds the mean number of entries beyond those diagonals. A pattern with more, and with more than the
	// largest dense matrix has, counts as dense.
	farPerRow = 32
)

// PatternBuilder collects the entries of a pattern, in any order and with any repeats.
type PatternBuilder struct {
	n, bandwidth int
	near         [][]uint64 // bit j of near[k] is entry (j+k, j)
	far          []uint64   // column<<32 | row
	distinct     int        // the length of far when its repeats were last removed
	full         bool
}

// NewPatternBuilder returns a builder that holds the diagonal of an n × n matrix.
func NewPatternBuilder(n int) *PatternBuilder {
	diagonals := nearDiagonals
	if n <= MaxDense {
		diagonals = n
	}
	return &PatternBuilder{n: n, near: make([][]uint64, diagonals)}
}

// Add includes entry (i, j) and its mirror.
func (b *PatternBuilder) Add(i, j int) {
	if i < j {
		i, j = j, i
	}
	k := i - j
	if k == 0 || b.full {
		return
	}
	b.bandwidth = max(b.bandwidth, k)
	if k < len(b.near) {
		if b.near[k] == nil {
			b.near[k] = make([]uint64, (b.n-k+63)/64)
		}
		b.near[k][j/64] |= 1 << (j % 64)
		return
	}
	b.far = append(b.far, uint64(j)<<32|uint64(i))
	if len(b.far) >= 2*b.distinct+1<<16 {
		b.removeRepeats()
	}
}

// Full reports whether so many scattered entries have come that the pattern is dense whatever follows.
func (b *PatternBuilder) Full() bool { return b.full }

func (b *PatternBuilder) removeRepeats() {
	slices.Sort(b.far)
	b.far = slices.Compact(b.far)
	b.distinct = len(b.far)
	if b.distinct > max(MaxDense*MaxDense/2, farPerRow*b.n) {
		b.full, b.far = true, nil
	}
}

// Pattern returns the cheapest structure that holds the entries. A band or dense pattern may hold others too.
func (b *PatternBuilder) Pattern() *Pattern {
	b.removeRepeats()
	entries := b.n + len(b.far)
	for _, diagonal := range b.near {
		for _, word := range diagonal {
			entries += bits.OnesCount64(word)
		}
	}
	narrow := 2*b.bandwidth <= b.n && b.bandwidth < b.n-1
	switch {
	case b.full:
		return DensePattern(b.n)
	case b.bandwidth == 0, narrow && bandEntries(b.n, b.bandwidth) <= 3*entries:
		return BandPattern(b.n, b.bandwidth)
	case entries > MaxEntries, 2*entries > bandEntries(b.n, b.n-1):
		return DensePattern(b.n)
	}
	start, rows := make([]int32, b.n+1), make([]int32, entries)
	b.each(func(_, j int) { start[j+1]++ })
	next := accumulate(start)
	b.each(func(i, j int) {
		rows[next[j]] = int32(i)
		next[j]++
	})
	return sparsePattern(b.n, b.bandwidth, start, rows)
}

// each visits the entries so that the rows of each column ascend.
func (b *PatternBuilder) each(visit func(i, j int)) {
	for j := range b.n {
		visit(j, j)
	}
	for k, diagonal := range b.near {
		for w, word := range diagonal {
			for ; word != 0; word &= word - 1 {
				j := 64*w + bits.TrailingZeros64(word)
				visit(j+k, j)
			}
		}
	}
	for _, key := range b.far {
		visit(int(uint32(key)), int(key>>32))
	}
}
