package scoring

import (
	"math"

	"optreport/experiments"
	"optreport/experiments/solver"
)

// Done reports whether the run was computed.
func Done(r *experiments.Run) bool { return r.Result != nil && !r.Skipped() }

// Succeeded reports whether the run met a stopping test. A short step or a small change does not count after a failed
// line search, which brings both about far from any solution.
func Succeeded(r *experiments.Run) bool {
	if r.Result == nil {
		return false
	}
	switch r.Result.Status {
	case solver.Converged:
		return true
	case solver.SmallStep, solver.SmallChange:
		return r.Result.FailedSearches <= 0
	}
	return false
}

// Failed reports whether the run was computed and met no stopping test.
func Failed(r *experiments.Run) bool { return Done(r) && !Succeeded(r) }

// Diverged reports whether the run diverged, or was well on its way when it reached the iteration limit.
func Diverged(r *experiments.Run) bool {
	const growth = 1e6
	if r.Result == nil || r.Result.Status != solver.MaxIter {
		return r.Result != nil && r.Result.Status == solver.Diverged
	}
	f := r.Trace("f")
	return len(f) > 0 && r.Result.F > growth*max(1, math.Abs(f[0]))
}

// Polished reports whether the run's errors are measured against its own limit.
func Polished(r *experiments.Run) bool {
	return r.Result != nil && r.Result.Reference == solver.PolishedLimit
}
