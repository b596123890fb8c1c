package vec

import "math"

// Dot returns x·y.
func (t *Team) Dot(x, y []float64) float64 {
	if len(x) <= chunk {
		return dot(x, y)
	}
	return t.run(operands{x: x, y: y}, added, func(o operands) sums { return sums{dot(o.x, o.y)} })[0]
}

// Norm returns ‖x‖₂, without overflow or underflow.
func (t *Team) Norm(x []float64) float64 { return t.Root(t.Dot(x, x), x) }

// Root returns ‖x‖₂, given x·x from a fused pass. It reads x only if that sum is not Accurate.
func (t *Team) Root(sumSquares float64, x []float64) float64 {
	if Accurate(sumSquares) {
		return math.Sqrt(sumSquares)
	}
	return rescaledDistance(sumSquares, x, Values{})
}

// NormInf returns the largest magnitude in x, or NaN if x holds one.
func (t *Team) NormInf(x []float64) float64 {
	if len(x) <= chunk {
		return maxAbs(x)
	}
	return t.run(operands{x: x}, largest, func(o operands) sums { return sums{maxAbs(o.x)} })[0]
}

// AllFinite reports whether x holds neither NaN nor an infinity.
func (t *Team) AllFinite(x []float64) bool { return t.NormInf(x) <= math.MaxFloat64 }

// Distance returns ‖x − y‖₂, without overflow or underflow.
func (t *Team) Distance(x, y []float64) float64 { return t.DistanceTo(x, Values{Each: y}) }

// DistanceTo is Distance to a point whose coordinates may all be one constant.
func (t *Team) DistanceTo(x []float64, to Values) float64 {
	var sum float64
	if len(x) <= chunk {
		sum = squaredDistance(x, to)
	} else {
		sum = t.run(operands{x: x, y: to.Each, a: to.All}, added, func(o operands) sums {
			return sums{squaredDistance(o.x, Values{o.a, o.y})}
		})[0]
	}
	if Accurate(sum) {
		return math.Sqrt(sum)
	}
	return rescaledDistance(sum, x, to)
}

// rescaledDistance repeats a sum of squares that left the safe range, scaled by a power of two that brings it back.
func rescaledDistance(sum float64, x []float64, to Values) float64 {
	if math.IsNaN(sum) {
		return sum
	}
	scale := 0x1p600
	if sum > 1 {
		scale = 0x1p-600
	}
	sum = 0
	for i, v := range x {
		d := float64((v - to.At(i)) * scale)
		sum += float64(d * d)
	}
	return math.Sqrt(sum) / scale
}

// AddScaled adds alpha·d to x.
func (t *Team) AddScaled(x []float64, alpha float64, d []float64) { t.Combine(x, 1, x, alpha, d) }

// AddScaledTo sets dst to x + alpha·d.
func (t *Team) AddScaledTo(dst, x []float64, alpha float64, d []float64) {
	t.Combine(dst, 1, x, alpha, d)
}

// Sub sets dst to x − y.
func (t *Team) Sub(dst, x, y []float64) { t.Combine(dst, 1, x, -1, y) }

// Combine sets dst to a·x + b·y.
func (t *Team) Combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	if len(x) <= chunk {
		combine(dst, a, x, b, y)
		return
	}
	t.run(operands{dst: dst, a: a, x: x, b: b, y: y}, added, func(o operands) sums {
		combine(o.dst, o.a, o.x, o.b, o.y)
		return sums{}
	})
}

// CombineDot sets dst to a·x + b·y, then returns dst·z and dst·dst. z may be dst.
func (t *Team) CombineDot(dst []float64, a float64, x []float64, b float64, y, z []float64) (withZ, squared float64) {
	if len(x) <= chunk {
		return combineDot(dst, a, x, b, y, z)
	}
	s := t.run(operands{dst: dst, a: a, x: x, b: b, y: y, z: z}, added, func(o operands) (s sums) {
		s[0], s[1] = combineDot(o.dst, o.a, o.x, o.b, o.y, o.z)
		return s
	})
	return s[0], s[1]
}

// AddScaledDot adds alpha·d to x, then returns x·z: one step of the two-loop recursion, or of CG. z may be x.
func (t *Team) AddScaledDot(x []float64, alpha float64, d, z []float64) float64 {
	withZ, _ := t.CombineDot(x, 1, x, alpha, d, z)
	return withZ
}

// Scale sets dst to alpha·x.
func (t *Team) Scale(dst []float64, alpha float64, x []float64) { t.ScaleDot(dst, alpha, x, x) }

// ScaleDot sets dst to alpha·x, then returns dst·z. z may be dst.
func (t *Team) ScaleDot(dst []float64, alpha float64, x, z []float64) float64 {
	if len(x) <= chunk {
		return scaleDot(dst, alpha, x, z)
	}
	return t.run(operands{dst: dst, a: alpha, x: x, z: z}, added, func(o operands) sums {
		return sums{scaleDot(o.dst, o.a, o.x, o.z)}
	})[0]
}

// Step sets dst to x + alpha·d, with zero for each coordinate whose magnitude is below floor, which keeps a decaying
// point clear of slow subnormal arithmetic. It returns the squared distances of dst from x, from the origin, and from
// the point whose coordinates all equal centre; see Accurate.
func (t *Team) Step(dst, x []float64, alpha float64, d []float64, floor, centre float64) (change, length, distance float64) {
	if len(x) <= chunk {
		return step(dst, x, alpha, d, floor, centre)
	}
	s := t.run(operands{dst: dst, x: x, a: alpha, y: d, b: floor, c: centre}, added, func(o operands) (s sums) {
		s[0], s[1], s[2] = step(o.dst, o.x, o.a, o.y, o.b, o.c)
		return s
	})
	return s[0], s[1], s[2]
}

// SecantPair sets s to x1 − x0 and y to g1 − g0, and returns s·y, y·y and s·g1.
func (t *Team) SecantPair(s, y, x1, x0, g1, g0 []float64) (sy, yy, sg float64) {
	if len(x1) <= chunk {
		return secant(s, y, x1, x0, g1, g0)
	}
	r := t.run(operands{dst: s, dst2: y, x: x1, y: x0, z: g1, w: g0}, added, func(o operands) (r sums) {
		r[0], r[1], r[2] = secant(o.dst, o.dst2, o.x, o.y, o.z, o.w)
		return r
	})
	return r[0], r[1], r[2]
}

// Clamp sets dst to the point of the box that is nearest to x. NaN stays NaN.
func (t *Team) Clamp(dst, x []float64, lower, upper Values) {
	if len(x) <= chunk {
		clampAll(dst, x, lower, upper)
		return
	}
	t.run(operands{dst: dst, x: x, b: lower.All, z: lower.Each, c: upper.All, w: upper.Each}, added,
		func(o operands) sums {
			clampAll(o.dst, o.x, Values{o.b, o.z}, Values{o.c, o.w})
			return sums{}
		})
}

// BoxDirection sets d to P(x − gamma·g) − x, where P projects on the box. It returns the slope g·d, the squared
// stationarity measure ‖P(x − g) − x‖², and ‖g‖²; see Accurate. The measure is formed as −g clamped to the room that
// x has in the box, so a gradient far smaller than x is not rounded away.
func (t *Team) BoxDirection(d, x, g []float64, gamma float64, lower, upper Values) (slope, stationarity, gradient float64) {
	if len(x) <= chunk {
		return boxDirection(d, x, g, gamma, lower, upper)
	}
	s := t.run(operands{dst: d, x: x, y: g, a: gamma, b: lower.All, z: lower.Each, c: upper.All, w: upper.Each}, added,
		func(o operands) (s sums) {
			s[0], s[1], s[2] = boxDirection(o.dst, o.x, o.y, o.a, Values{o.b, o.z}, Values{o.c, o.w})
			return s
		})
	return s[0], s[1], s[2]
}
