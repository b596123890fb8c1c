package linalg

import "slices"

// Probe recovers a symmetric matrix from few products with it. Columns of one colour are probed together, and no
// entry that is read from their sum has a share from two of them. A band takes 2b+1 colours, and an arrowhead two.
type Probe struct {
	pattern *Pattern
	colours [][]int
	sum     []float64 // the latest product
	// A hub is a column of a Scattered pattern with far more entries than most. Its entries are read from its own
	// product alone, so the other columns may collide in its row.
	hub []bool
}

// NewProbe colours the columns of a pattern.
func NewProbe(p *Pattern) *Probe {
	probe := &Probe{pattern: p}
	if p.structure == Scattered {
		probe.colourGraph(p.graph())
		return probe
	}
	count := min(2*p.bandwidth+1, p.n)
	for c := range count {
		columns := make([]int, 0, (p.n-c+count-1)/count)
		for j := c; j < p.n; j += count {
			columns = append(columns, j)
		}
		probe.colours = append(probe.colours, columns)
	}
	return probe
}

// colourGraph colours greedily: first the hubs, so that no two of a colour meet in any row, then the other columns,
// which may meet in the rows of hubs.
func (p *Probe) colourGraph(g *graph) {
	n := g.size()
	degrees := make([]int, n)
	for v := range degrees {
		degrees[v] = g.degree(int32(v))
	}
	slices.Sort(degrees)
	p.hub = make([]bool, n)
	for v := range p.hub {
		p.hub[v] = g.degree(int32(v)) > 2*max(degrees[n/2], 1)
	}

	colour := slices.Repeat([]int32{-1}, n)
	var takenFor []int32 // by colour: the last vertex that could not have it
	budget := int(1e9)   // edges to look at; past that, each column gets a colour of its own
	for _, hubs := range []bool{true, false} {
		first := len(p.colours)
		for v := range int32(n) {
			if p.hub[v] != hubs {
				continue
			}
			c := len(p.colours)
			if budget > 0 {
				budget -= p.markTaken(g, v, colour, takenFor)
				for c = first; c < len(p.colours) && takenFor[c] == v; {
					c++
				}
			}
			if c == len(p.colours) {
				p.colours, takenFor = append(p.colours, nil), append(takenFor, -1)
			}
			colour[v], p.colours[c] = int32(c), append(p.colours[c], int(v))
		}
	}
}

// markTaken marks the colours of the columns that v must not be probed with, and returns how many edges it looked at.
func (p *Probe) markTaken(g *graph, v int32, colour, takenFor []int32) (edges int) {
	for _, row := range g.neighbours(v) {
		if p.hub[row] && !p.hub[v] {
			continue
		}
		if c := colour[row]; c >= 0 {
			takenFor[c] = v
		}
		for _, other := range g.neighbours(row) {
			if c := colour[other]; c >= 0 {
				takenFor[c] = v
			}
		}
		edges += g.degree(row)
	}
	return edges
}

// Fill overwrites m, which has the probe's pattern, with the matrix H. product must store H·(Σ scale(j)·eⱼ) in dst,
// summed over the ascending columns, which it must not change. A nil scale is 1; scale(j) is asked after the product
// that holds column j. An entry that is seen from both its row and its column gets the mean of the two.
func (p *Probe) Fill(m Matrix, product func(dst []float64, columns []int), scale func(column int) float64) {
	values := m.Values()
	if p.pattern.structure == Diagonal {
		for _, columns := range p.colours {
			product(values, columns)
		}
		if scale != nil {
			for j := range values {
				values[j] /= scale(j)
			}
		}
		return
	}
	if scale == nil {
		scale = func(int) float64 { return 1 }
	}
	m.Zero()
	p.sum = resize(p.sum, p.pattern.n)
	for _, columns := range p.colours {
		product(p.sum, columns)
		if p.pattern.structure == Scattered {
			p.readSparse(values, columns, scale)
		} else {
			p.readBand(values, columns, scale)
		}
	}
}

// readBand also serves a dense pattern, which is a band with other strides.
func (p *Probe) readBand(values []float64, columns []int, scale func(int) float64) {
	n, b, sum := p.pattern.n, p.pattern.bandwidth, p.sum
	alongDiagonal, downColumn := 1, n
	if p.pattern.structure == Full {
		alongDiagonal, downColumn = n+1, 1
	}
	for _, j := range columns {
		s := scale(j)
		half := 0.5 / s
		values[j*alongDiagonal] = sum[j] / s
		for k := 1; k <= min(b, n-1-j); k++ {
			values[j*alongDiagonal+k*downColumn] += float64(half * sum[j+k])
		}
		for k := 1; k <= min(b, j); k++ {
			values[(j-k)*alongDiagonal+k*downColumn] += float64(half * sum[j-k])
		}
	}
}

func (p *Probe) readSparse(values []float64, columns []int, scale func(int) float64) {
	g := p.pattern.graph()
	for _, j := range columns {
		s := scale(j)
		values[p.pattern.start[j]] = p.sum[j] / s
		for at := g.start[j]; at < g.start[j+1]; at++ {
			switch i := g.adjacent[at]; {
			case p.hub[i] == p.hub[j]:
				values[g.positions[at]] += p.sum[i] / (2 * s)
			case p.hub[j]:
				values[g.positions[at]] = p.sum[i] / s
			}
		}
	}
}
