package solver

import (
	"fmt"

	"optreport/experiments/internal/numerics/vec"
)

// Set is a closed convex set of feasible points: a [Box] or a [Ball].
type Set interface {
	// check tells what is wrong with the set as one of dimension n.
	check(n int) error
	region(team *vec.Team) region
}

// region is a Set at work.
type region interface {
	// project moves x to the nearest feasible point, P(x).
	project(x []float64)
	// direction sets d to P(x − gamma·g) − x, and returns gᵀd, ‖P(x − g) − x‖ and ‖g‖².
	direction(d, x, g []float64, gamma float64) (slope, stationarity, gradSquared float64)
	// endsNearZero tells whether setting a negligible coordinate to zero could leave the set.
	endsNearZero() bool
	// face returns the part of the boundary that x lies on or that −g pushes it against, and moves x onto it.
	// It returns nil in the interior.
	face(x, g []float64) face
}

// face is a smooth piece of a set's boundary, on which Newton's method can polish a limit.
type face interface {
	// tangent removes from v what would lead off the face at x.
	tangent(v, x []float64)
	// bending is what the face's curvature adds to each eigenvalue of the Hessian: the Lagrange multiplier.
	bending(x, g []float64) float64
}

// checkPoint refuses a point that has neither one number nor n of them.
func checkPoint(key, name string, point []float64, n int) error {
	if len(point) == n || len(point) == 1 {
		return nil
	}
	return &Error{
		Key: key, Message: fmt.Sprintf("%s has %d coordinates, but n is %d", name, len(point), n),
		Hint: "give n numbers, or one for every coordinate",
	}
}
