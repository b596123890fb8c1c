package linalg

import "slices"

// analysis is all that the factorizations of a Scattered pattern know before they see a number.
type analysis struct {
	order  []int32 // the vertex that is eliminated at each step
	step   []int32 // the inverse of order
	parent []int32 // by step: the elimination tree, in which a root has the parent none
	start  []int32 // by step: where each column of L begins, without its diagonal
}

func analyse(p *Pattern) (*analysis, error) {
	g := p.graph()
	order, err := fillReducingOrder(g, g.isDense)
	if err != nil {
		return nil, err
	}
	a := &analysis{order, make([]int32, p.n), slices.Repeat([]int32{none}, p.n), make([]int32, p.n+1)}
	for k, v := range order {
		a.step[v] = int32(k)
	}
	// Row k of L has an entry in each column on the tree's paths from the entries of row k of the matrix up to k.
	visited := make([]int32, p.n)
	entries, work := p.n, 0
	for k := range int32(p.n) {
		visited[k] = k
		for _, v := range g.neighbours(order[k]) {
			for j := a.step[v]; j < k && visited[j] != k; j = a.parent[j] {
				if a.parent[j] == none {
					a.parent[j] = k
				}
				visited[j] = k
				a.start[j+1]++
				entries, work = entries+1, work+int(a.start[j+1])
			}
		}
		if err := checkCost(float64(entries), float64(work)); err != nil {
			return nil, err
		}
	}
	accumulate(a.start)
	return a, nil
}

// pivotingOrder returns an order of the columns that keeps LU sparse whichever rows become pivots: the fill-reducing
// order of AᵀA without the dense rows, whose Cholesky factor bounds both L and U (George and Ng). It returns nil
// if that factor is past the limits.
func pivotingOrder(g *graph) []int32 {
	n := g.size()
	square := &graph{start: make([]int32, n+1)}
	seen := slices.Repeat([]int32{none}, n)
	budget := MaxEntries
	for v := range int32(n) {
		link := func(vertices []int32) {
			for _, u := range vertices {
				if u != v && seen[u] != v {
					seen[u], square.adjacent = v, append(square.adjacent, u)
				}
			}
			budget -= len(vertices)
		}
		if !g.isDense(v) {
			link(g.neighbours(v))
			for _, row := range g.neighbours(v) {
				if !g.isDense(row) {
					link(g.neighbours(row))
				}
			}
		}
		if budget < 0 {
			return nil
		}
		square.start[v+1] = int32(len(square.adjacent))
	}
	order, _ := fillReducingOrder(square, g.isDense)
	return order
}
