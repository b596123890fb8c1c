package solver

import (
	"fmt"
	"math"

	"optreport/experiments/internal/numerics/vec"
)

// Ball is the set of points within Radius of Center, which has n numbers, or one for every coordinate.
type Ball struct {
	Center []float64
	Radius float64
}

func (b Ball) check(n int) error {
	if err := checkPoint("ball", "the center", b.Center, n); err != nil {
		return err
	}
	if !vec.AllFinite(b.Center) {
		return &Error{Key: "ball", Message: "the center of the ball is not finite"}
	}
	if !(b.Radius > 0 && finite(b.Radius)) {
		return &Error{Key: "ball", Message: fmt.Sprintf("the radius of the ball cannot be %g", b.Radius), Hint: "use a number above 0"}
	}
	return nil
}

func (b Ball) region(team *vec.Team) region { return &ball{team, vec.Compact(b.Center), b.Radius} }

type ball struct {
	team   *vec.Team
	center vec.Values
	radius float64
}

func (b *ball) project(x []float64) {
	if distance := b.team.DistanceTo(x, b.center); distance > b.radius {
		b.toSphere(x, distance)
	}
}

func (b *ball) toSphere(x []float64, distance float64) {
	for i := range x {
		c := b.center.At(i)
		x[i] = c + float64((x[i]-c)*(b.radius/distance))
	}
}

func (b *ball) endsNearZero() bool { return b.radius < ordinaryNorm }

func (b *ball) direction(d, x, g []float64, gamma float64) (slope, stationarity, gradSquared float64) {
	b.offset(d, x, g, 1)
	stationarity = b.team.Norm(d)
	if gamma != 1 {
		b.offset(d, x, g, gamma)
	}
	return b.team.Dot(g, d), stationarity, b.team.Dot(g, g)
}

// offset sets d to P(x − gamma·g) − x, and reports whether the projection acted. Inside the ball it does not form the
// difference, which would round a small gradient away.
func (b *ball) offset(d, x, g []float64, gamma float64) bool {
	b.team.AddScaledTo(d, x, -gamma, g)
	distance := b.team.DistanceTo(d, b.center)
	if distance < b.radius || math.IsNaN(distance) {
		b.team.Scale(d, -gamma, g)
		return false
	}
	b.toSphere(d, distance)
	b.team.Sub(d, d, x)
	return true
}

func (b *ball) face(x, g []float64) face {
	if !b.offset(make([]float64, len(x)), x, g, 1) {
		return nil
	}
	if distance := b.team.DistanceTo(x, b.center); distance > 0 {
		b.toSphere(x, distance)
	}
	return b
}

// outward returns vᵀ(x − center)/radius².
func (b *ball) outward(v, x []float64) float64 {
	var sum float64
	for i := range x {
		sum += float64(v[i] * (x[i] - b.center.At(i)))
	}
	return sum / (b.radius * b.radius)
}

func (b *ball) tangent(v, x []float64) {
	share := b.outward(v, x)
	for i := range v {
		v[i] -= float64(share * (x[i] - b.center.At(i)))
	}
}

func (b *ball) bending(x, g []float64) float64 { return -b.outward(g, x) }
