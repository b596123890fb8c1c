package linalg

import (
	"slices"
)

// minimumDegree finds an elimination order with little fill: the approximate minimum degree method of Amestoy, Davis
// and Duff. An eliminated vertex becomes an element, which stands for the clique of its neighbours, so the graph never
// grows. Variables with the same neighbours are merged, and eliminated together.
type minimumDegree struct {
	vertices []vertex
	buckets  []int32 // by degree: the first variable, or none
	lowest   int32   // no bucket below this has a variable
	hashed   []int32 // by hash: the first variable of the front, or none
	front    []int32 // the neighbours of the pivot
	round    int32   // how many pivots have been taken
	left     int32   // how many vertices are not yet in order
	order    []int32
	compared int
}

const none = -1

type vertex struct {
	// list holds a variable's elements and then its adjacent variables; or an element's variables.
	list     []int32
	elements int32
	weight   int32 // how many vertices a variable stands for; 0 for anything else
	degree   int32 // a bound on the weight of a variable's neighbours; the weight of an element's variables
	outside  int32 // the weight of an element's variables that are not in the front
	round    int32 // when a variable was last in the front, or an element's outside was last set
	absorbed bool  // an element that lies within a later one

	previous, next int32 // in a bucket, or in a chain of equal hashes
	hash           int32
	merged, last   int32 // the chain of vertices that a variable stands for
	compared       int
}

// isDense tells the rows that are left out of the search and put last, where they cause no fill.
func (g *graph) isDense(v int32) bool {
	d := g.degree(v)
	return d > 16 && d*d > 100*g.size()
}

// fillReducingOrder orders the vertices of g, with those that are dense last.
func fillReducingOrder(g *graph, dense func(v int32) bool) ([]int32, error) {
	n := g.size()
	m := &minimumDegree{
		vertices: make([]vertex, n),
		buckets:  slices.Repeat([]int32{none}, n),
		hashed:   slices.Repeat([]int32{none}, n),
		order:    make([]int32, 0, n),
	}
	var last []int32
	lists := slices.Clone(g.adjacent)
	for i := int32(n) - 1; i >= 0; i-- {
		if dense(i) {
			last = append(last, i)
			continue
		}
		list := lists[g.start[i]:g.start[i+1]:g.start[i+1]]
		list = slices.DeleteFunc(list, dense)
		m.vertices[i] = vertex{list: list, weight: 1, degree: int32(len(list)), merged: none, last: i}
		m.insert(i)
		m.left++
	}
	var work float64
	for m.left > 0 {
		for m.buckets[m.lowest] == none {
			m.lowest++
		}
		pivot, before := m.buckets[m.lowest], m.left
		m.eliminate(pivot)
		// The front is a clique that has yet to be factored, so a hopeless case shows long before the end.
		size := float64(m.vertices[pivot].degree)
		work += float64(float64(before-m.left) * size * size / 2)
		if err := checkCost(0, work+size*size*size/6); err != nil {
			return nil, err
		}
	}
	return append(m.order, last...), nil
}

func (m *minimumDegree) insert(i int32) {
	v := &m.vertices[i]
	v.previous, v.next = none, m.buckets[v.degree]
	if v.next != none {
		m.vertices[v.next].previous = i
	}
	m.buckets[v.degree], m.lowest = i, min(m.lowest, v.degree)
}

func (m *minimumDegree) remove(i int32) {
	v := &m.vertices[i]
	if v.next != none {
		m.vertices[v.next].previous = v.previous
	}
	if v.previous != none {
		m.vertices[v.previous].next = v.next
	} else {
		m.buckets[v.degree] = v.next
	}
}

// emit puts next in the order all the vertices that variable i stands for.
func (m *minimumDegree) emit(i int32) {
	m.left -= m.vertices[i].weight
	m.vertices[i].weight = 0
	for ; i != none; i = m.vertices[i].merged {
		m.order = append(m.order, i)
	}
}

func (m *minimumDegree) eliminate(pivot int32) {
	m.round++
	m.remove(pivot)
	m.emit(pivot)
	m.gatherFront(pivot)
	m.measureElements()
	for _, i := range m.front {
		m.update(i, pivot)
	}
	for _, i := range m.front {
		m.mergeAlike(m.vertices[i].hash)
	}
	p := &m.vertices[pivot]
	p.list, p.degree = p.list[:0], 0
	for _, i := range m.front {
		if weight := m.vertices[i].weight; weight > 0 {
			p.list, p.degree = append(p.list, i), p.degree+weight
		}
	}
	for _, i := range p.list {
		v := &m.vertices[i]
		v.degree = min(v.degree+p.degree, m.left) - v.weight
		m.insert(i)
	}
}

// gatherFront collects the variables next to the pivot, and absorbs its elements.
func (m *minimumDegree) gatherFront(pivot int32) {
	m.front = m.front[:0]
	gather := func(variables []int32) {
		for _, i := range variables {
			if v := &m.vertices[i]; v.weight > 0 && v.round != m.round {
				v.round = m.round
				m.remove(i)
				m.front = append(m.front, i)
			}
		}
	}
	p := &m.vertices[pivot]
	for _, k := range p.list[:p.elements] {
		e := &m.vertices[k]
		gather(e.list)
		e.list, e.absorbed = nil, true
	}
	gather(p.list[p.elements:])
}

// measureElements sets outside for every element that meets the front.
func (m *minimumDegree) measureElements() {
	for _, i := range m.front {
		v := &m.vertices[i]
		for _, k := range v.list[:v.elements] {
			e := &m.vertices[k]
			if e.round != m.round {
				e.round, e.outside = m.round, e.degree
			}
			e.outside -= v.weight
		}
	}
}

// update drops from variable i's list all that the pivot's element now covers, and bounds its degree beyond the front.
func (m *minimumDegree) update(i, pivot int32) {
	v := &m.vertices[i]
	kept, degree, hash := v.list[:0], 0, 0
	for _, k := range v.list[:v.elements] {
		if e := &m.vertices[k]; !e.absorbed && e.outside > 0 {
			kept, degree, hash = append(kept, k), degree+int(e.outside), hash+int(k)
		} else {
			e.list, e.absorbed = nil, true
		}
	}
	elements := len(kept)
	for _, j := range v.list[v.elements:] {
		if u := &m.vertices[j]; u.weight > 0 && u.round != m.round {
			kept, degree, hash = append(kept, j), degree+int(u.weight), hash+int(j)
		}
	}
	if len(kept) == 0 {
		m.emit(i) // it has no neighbour beyond the front, so it follows the pivot with no fill
		return
	}
	v.list, v.elements = append(kept, kept[min(elements, len(kept)-1)]), int32(elements+1)
	v.list[elements] = pivot
	v.degree, v.hash = int32(min(int(v.degree), degree)), int32(hash%len(m.hashed))
	v.next, m.hashed[v.hash] = m.hashed[v.hash], i
}

// mergeAlike empties one chain of equal hashes, and merges those of its variables whose lists are equal.
func (m *minimumDegree) mergeAlike(hash int32) {
	for i := m.hashed[hash]; i != none; i = m.vertices[i].next {
		v := &m.vertices[i]
		if v.weight == 0 || v.next == none {
			continue
		}
		m.compared++
		for _, k := range v.list {
			m.vertices[k].compared = m.compared
		}
		unseen := func(k int32) bool { return m.vertices[k].compared != m.compared }
		for j := v.next; j != none; j = m.vertices[j].next {
			u := &m.vertices[j]
			if u.weight > 0 && len(u.list) == len(v.list) && !slices.ContainsFunc(u.list, unseen) {
				v.weight, u.weight, u.list = v.weight+u.weight, 0, nil
				m.vertices[v.last].merged, v.last = j, u.last
			}
		}
	}
	m.hashed[hash] = none
}
