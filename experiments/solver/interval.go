package solver

import (
	"fmt"
	"math"

	"optreport/internal/glossary"
)

// interval is what golden-section and bisection share. Their iterate is the midpoint of [a, b].
type interval struct{ a, b float64 }

var (
	lowerEnd = traced(glossary.Column{Name: "lower", Label: "$a_k$", Format: glossary.Position, Doc: "The lower end of the interval."})
	upperEnd = traced(glossary.Column{Name: "upper", Label: "$b_k$", Format: glossary.Position, Doc: "The upper end of the interval."})
)

const shortInterval = `its interval is shorter than $\varepsilon$`

func checkInterval(p Problem, n int, s Settings) error {
	name := s.word("method")
	if n != 1 {
		return &Error{
			Key: "method", Message: fmt.Sprintf("%s needs n = 1, but n is %d", name, n),
			Hint: "for a search along each direction, use line_search: exact",
		}
	}
	if b, ok := boundsOf(p.Set); !ok || !finite(b.b-b.a) {
		return &Error{Key: "method", Message: name + " needs finite bounds", Hint: "add bounds: [lower, upper] to the problem"}
	}
	return nil
}

// boundsOf returns a set in one dimension as an interval.
func boundsOf(set Set) (interval, bool) {
	switch s := set.(type) {
	case Box:
		return interval{s.Lower[0], s.Upper[0]}, true
	case *Box:
		return boundsOf(*s)
	case Ball:
		return interval{s.Center[0] - s.Radius, s.Center[0] + s.Radius}, true
	case *Ball:
		return boundsOf(*s)
	}
	return interval{}, false
}

func (v interval) midpoint() float64 { return v.a + (v.b-v.a)/2 }

// visit makes the midpoint the iterate. Its value is taken for the trace alone, and so is not counted.
func (v interval) visit(r *run) {
	if r.at.x == nil {
		r.at = point{x: r.vector(), g: r.vector()}
	} else {
		r.last.length = math.Abs(v.midpoint() - r.at.x[0])
	}
	r.note(lowerEnd, v.a)
	r.note(upperEnd, v.b)
	r.at.x[0] = v.midpoint()
	r.at.f = r.problem.Objective.Value(r.at.x)
	r.at.forgetSums()
}

func (v interval) test(r *run) Status {
	switch short := v.b-v.a < r.stop.tol || v.a == v.b; {
	case short && !finite(r.at.f):
		return r.end(Diverged, "f is not finite in the last interval")
	case short:
		return r.end(Converged, "the interval is shorter than tol")
	case v.midpoint() == v.a || v.midpoint() == v.b:
		return r.stalled()
	}
	return running
}

// observeGradient gives the trace of a method without derivatives the exact gradient's norm, uncounted, if there is one.
func (r *run) observeGradient() {
	r.gradNorm = math.NaN()
	if f, ok := r.problem.Objective.(Gradienter); ok && finite(r.at.f) {
		f.Gradient(r.at.g, r.at.x)
		r.gradNorm = r.team.Norm(r.at.g)
	}
}
