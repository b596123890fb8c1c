package solver

import "math"

// row is what the loop records of one iterate.
type row struct {
	f, gradNorm, projectedNorm, error float64
	alpha, length, seconds            float64
	extra                             [2]float64
	rejected                          int
	fEvals, gEvals, hEvals            int
}

// history collects rows in blocks that are never copied, and turns them into columns once the clock has stopped.
type history struct {
	full    [][]row
	current []row
	points  []float64 // the iterates one after another, for a small n
}

const firstBlock, largestBlock = 32, 4096

func (r *run) record() {
	h := &r.history
	if len(h.current) == cap(h.current) {
		h.full = append(h.full, h.current)
		h.current = make([]row, 0, min(max(2*len(h.current), firstBlock), largestBlock))
	}
	h.current = h.current[:len(h.current)+1]
	w := &h.current[len(h.current)-1]
	w.f, w.gradNorm, w.projectedNorm = r.at.f, r.gradNorm, r.projectedNorm
	w.alpha, w.length, w.rejected, w.extra = r.last.alpha, r.last.length, r.last.rejected, r.extra
	w.fEvals, w.gEvals, w.hEvals = r.evaluations()
	if r.target != nil {
		w.error = r.distanceToMinimizer()
	}
	if r.n <= MaxTracedDim {
		h.points = append(h.points, r.at.x...)
	}
	w.seconds = r.clock.tick()
}

// column returns one number of every row, or nil if it is not wanted.
func (h *history) column(wanted bool, of func(*row) float64) []float64 {
	if !wanted {
		return nil
	}
	rows := len(h.current)
	for _, block := range h.full {
		rows += len(block)
	}
	values := make([]float64, 0, rows)
	for _, block := range append(h.full, h.current) {
		for i := range block {
			values = append(values, of(&block[i]))
		}
	}
	return values
}

// applicable tells which counts and columns mean something for a run.
type applicable struct {
	solves, searches, rejects, interval, trustRegion bool
}

func (r *run) applicable() applicable {
	s := r.settings
	a := applicable{solves: s.uses("max_iter"), searches: s.uses("line_search") || searchesArc(s), trustRegion: s.uses("trust_radius")}
	a.rejects = a.searches || a.trustRegion
	a.interval = a.solves && r.method.needsNoStart
	return a
}

func (r *run) trace(has applicable, seconds float64) Trace {
	h := &r.history
	t := Trace{
		F:                 h.column(true, func(w *row) float64 { return w.f }),
		GradNorm:          h.column(true, func(w *row) float64 { return w.gradNorm }),
		ProjectedGradNorm: h.column(r.region != nil && !has.interval, func(w *row) float64 { return w.projectedNorm }),
		Error:             h.column(r.target != nil, func(w *row) float64 { return w.error }),
		Alpha:             h.column(has.searches, func(w *row) float64 { return w.alpha }),
		Backtracks:        h.column(has.rejects, func(w *row) float64 { return float64(w.rejected) }),
		Step:              h.column(true, func(w *row) float64 { return w.length }),
		FEvals:            h.column(has.solves, func(w *row) float64 { return float64(w.fEvals) }),
		GEvals:            h.column(has.solves, func(w *row) float64 { return float64(w.gEvals) }),
		HEvals:            h.column(has.solves, func(w *row) float64 { return float64(w.hEvals) }),
		Seconds:           h.column(has.solves, func(w *row) float64 { return w.seconds }),
		Lower:             h.column(has.interval, func(w *row) float64 { return w.extra[0] }),
		Upper:             h.column(has.interval, func(w *row) float64 { return w.extra[1] }),
		TrustRadius:       h.column(has.trustRegion, func(w *row) float64 { return w.extra[0] }),
		Shift:             h.column(r.settings.uses("shift"), func(w *row) float64 { return w.extra[0] }),
	}
	for _, ofStep := range [][]float64{t.Backtracks, t.Shift} {
		if ofStep != nil {
			ofStep[0] = math.NaN()
		}
	}
	if t.Seconds != nil {
		if math.IsNaN(t.Seconds[r.k]) {
			t.Seconds[r.k] = seconds
		}
		interpolate(t.Seconds)
	}
	if r.n <= MaxTracedDim {
		t.X = make([][]float64, r.n)
		for i := range t.X {
			t.X[i] = make([]float64, r.k+1)
			for k := range t.X[i] {
				t.X[i][k] = h.points[k*r.n+i]
			}
		}
	}
	return t
}

// result reports the run as it stands, before any analysis.
func (r *run) result(status Status, seconds float64) *Result {
	has, none := r.applicable(), math.NaN()
	count := func(applies bool, value int) int {
		if applies {
			return value
		}
		return NotCounted
	}
	fEvals, gEvals, hEvals := r.evaluations()
	res := &Result{
		Status: status, Reason: r.reason, Iterations: r.k,
		X: r.at.x, F: r.at.f, GradNorm: r.gradNorm, ProjectedGradNorm: r.projectedNorm,
		TrueGradNorm: none, Error: none, RelError: none, Order: none, Rate: none, Seconds: none,
		FEvals: count(has.solves, fEvals), GEvals: count(has.solves, gEvals), HEvals: count(has.solves, hEvals),
		Backtracks:      count(has.rejects, r.counts.backtracks),
		FailedSearches:  count(has.searches, r.counts.failedSearches),
		FullSteps:       count(has.rejects && (has.trustRegion || r.settings.uses("alpha0")), r.counts.fullSteps),
		Fallbacks:       count(r.method.canFallBack || r.counts.fallbacks > 0, r.counts.fallbacks),
		InnerIterations: count(r.settings.uses("cg_max_iter"), r.counts.innerIterations),
		Trace:           r.trace(has, seconds),
	}
	if has.solves {
		res.Seconds = seconds
	}
	r.history = history{}
	return res
}
