package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// inputs are the vectors that a pass may read, and the two that it may write.
type inputs struct {
	x, y, z, w   []float64
	lower, upper Values
	out, out2    []float64
}

func newInputs(r *rand.Rand, n int, special ...float64) *inputs {
	vector := func() []float64 {
		v := make([]float64, n+1)[1:] // not aligned
		for i := range v {
			v[i] = r.NormFloat64()
			if len(special) > 0 && r.IntN(n/2+2) == 0 {
				v[i] = special[r.IntN(len(special))]
			}
		}
		return v
	}
	bound := func(sign float64) Values {
		if r.IntN(2) == 0 {
			return Values{All: sign * []float64{0, 0.7, math.Inf(1)}[r.IntN(3)]}
		}
		each := make([]float64, n)
		for i := range each {
			each[i] = sign * r.Float64()
		}
		return Values{Each: each}
	}
	return &inputs{vector(), vector(), vector(), vector(), bound(-1), bound(1), make([]float64, n), make([]float64, n)}
}

func two(a, b float64) sums      { return sums{a, b} }
func three(a, b, c float64) sums { return sums{a, b, c} }

// passes pairs each pass with its definition: what element i adds to each sum, and what it stores.
var passes = []struct {
	name    string
	run     func(t *Team, in *inputs) sums
	element func(in *inputs, i int) (terms sums, out, out2 float64)
}{
	{"Dot", func(t *Team, in *inputs) sums { return sums{t.Dot(in.x, in.y)} },
		func(in *inputs, i int) (sums, float64, float64) { return sums{in.x[i] * in.y[i]}, 0, 0 }},
	{"DistanceTo", func(t *Team, in *inputs) sums { return sums{math.Pow(t.DistanceTo(in.x, in.upper), 2)} },
		func(in *inputs, i int) (sums, float64, float64) {
			return sums{math.Pow(in.x[i]-in.upper.At(i), 2)}, 0, 0
		}},
	{"NormInf", func(t *Team, in *inputs) sums { return sums{t.NormInf(in.x)} },
		func(in *inputs, i int) (sums, float64, float64) {
			if i > 0 {
				return sums{}, 0, 0
			}
			return sums{floats.Norm(in.x, math.Inf(1))}, 0, 0
		}},
	{"Combine", func(t *Team, in *inputs) sums { t.Combine(in.out, 0.3, in.x, -1.7, in.y); return sums{} },
		func(in *inputs, i int) (sums, float64, float64) { return sums{}, 0.3*in.x[i] - 1.7*in.y[i], 0 }},
	{"CombineDot", func(t *Team, in *inputs) sums { return two(t.CombineDot(in.out, 0.3, in.x, -1.7, in.y, in.z)) },
		func(in *inputs, i int) (sums, float64, float64) {
			v := 0.3*in.x[i] - 1.7*in.y[i]
			return sums{v * in.z[i], v * v}, v, 0
		}},
	{"AddScaledDot", func(t *Team, in *inputs) sums {
		copy(in.out, in.x)
		return sums{t.AddScaledDot(in.out, 0.3, in.y, in.out)}
	}, func(in *inputs, i int) (sums, float64, float64) {
		v := in.x[i] + 0.3*in.y[i]
		return sums{v * v}, v, 0
	}},
	{"ScaleDot", func(t *Team, in *inputs) sums { return sums{t.ScaleDot(in.out, 0.3, in.x, in.z)} },
		func(in *inputs, i int) (sums, float64, float64) {
			return sums{0.3 * in.x[i] * in.z[i]}, 0.3 * in.x[i], 0
		}},
	{"AddProduct", func(_ *Team, in *inputs) sums { copy(in.out, in.z); AddProduct(in.out, in.x, in.y); return sums{} },
		func(in *inputs, i int) (sums, float64, float64) { return sums{}, in.z[i] + in.x[i]*in.y[i], 0 }},
	{"Step", func(t *Team, in *inputs) sums { return three(t.Step(in.out, in.x, 0.3, in.y, 0.1, 2)) },
		func(in *inputs, i int) (sums, float64, float64) {
			v := in.x[i] + 0.3*in.y[i]
			if -0.1 < v && v < 0.1 {
				v = 0
			}
			return sums{(v - in.x[i]) * (v - in.x[i]), v * v, (v - 2) * (v - 2)}, v, 0
		}},
	{"SecantPair", func(t *Team, in *inputs) sums { return three(t.SecantPair(in.out, in.out2, in.x, in.y, in.z, in.w)) },
		func(in *inputs, i int) (sums, float64, float64) {
			s, y := in.x[i]-in.y[i], in.z[i]-in.w[i]
			return sums{s * y, y * y, s * in.z[i]}, s, y
		}},
	{"Clamp", func(t *Team, in *inputs) sums { t.Clamp(in.out, in.x, in.lower, in.upper); return sums{} },
		func(in *inputs, i int) (sums, float64, float64) { return sums{}, in.project(i, in.x[i]), 0 }},
	{"BoxDirection", func(t *Team, in *inputs) sums {
		return three(t.BoxDirection(in.out, in.x, in.y, 0.3, in.lower, in.upper))
	}, func(in *inputs, i int) (sums, float64, float64) {
		x, g := in.x[i], in.y[i]
		d, unit := in.project(i, x-0.3*g)-x, in.project(i, x-g)-x
		return sums{g * d, unit * unit, g * g}, d, 0
	}},
}

func (in *inputs) project(i int, v float64) float64 {
	return min(max(v, in.lower.At(i)), in.upper.At(i))
}

var lengths = []int{0, 1, 2, 7, 8, 9, 31, 100, chunk, chunk + 1, 17*chunk + 13}

func teamOf(threads int) *Team { return &Team{Threads: func() int { return threads }} }

func near(got, want float64) bool {
	return got == want || math.Abs(got-want) <= 1e-11*(1+math.Abs(want))
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestPassesMatchTheirDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, pass := range passes {
		for _, n := range lengths {
			in := newInputs(r, n)
			got, want := pass.run(nil, in), sums{}
			for i := range n {
				terms, out, out2 := pass.element(in, i)
				want = added(want, terms)
				if !near(in.out[i], out) || !near(in.out2[i], out2) {
					t.Fatalf("%s, n = %d: stored %v and %v at %d, want %v and %v", pass.name, n, in.out[i], in.out2[i], i, out, out2)
				}
			}
			if !slices.EqualFunc(got[:], want[:], near) {
				t.Errorf("%s, n = %d: got %v, want %v", pass.name, n, got, want)
			}
		}
	}
}

func TestEveryPathGivesTheSameBits(t *testing.T) {
	available := useVector
	defer func() { useVector = available }()
	r := rand.New(rand.NewPCG(2, 2))
	specials := [][]float64{nil, nil, {0, math.Copysign(0, -1), 5e-324, 1e-170}, {math.NaN(), math.Inf(1), math.Inf(-1), 1e300}}
	for _, n := range lengths {
		for _, special := range specials {
			in := newInputs(r, n, special...)
			for _, pass := range passes {
				results := func(vector bool, threads int) []float64 {
					useVector = vector
					clear(in.out)
					s := pass.run(teamOf(threads), in)
					return slices.Concat(s[:], in.out, in.out2)
				}
				want := results(false, 1)
				for _, threads := range []int{1, 2, 3, 40} {
					if !slices.EqualFunc(results(available, threads), want, sameBits) {
						t.Errorf("%s, n = %d, %d threads, with %v: differs from the portable path", pass.name, n, threads, special)
					}
				}
			}
		}
	}
}

// The order is part of every stored result, so it is spelled out once more here.
func TestOrderOfSummation(t *testing.T) {
	in := newInputs(rand.New(rand.NewPCG(3, 3)), 10_001)
	var want float64
	for lo := 0; lo < len(in.x); lo += 4096 {
		var s [8]float64
		for i := lo; i < min(lo+4096, len(in.x)); i++ {
			s[i%8] += float64(in.x[i] * in.y[i])
		}
		want += (s[0] + s[1] + (s[2] + s[3])) + (s[4] + s[5] + (s[6] + s[7]))
	}
	if got := Dot(in.x, in.y); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNormsKeepTheirRange(t *testing.T) {
	for _, unit := range []float64{0, 5e-324, 1e-300, 1e-160, 1, 1e160, 1e307, math.Inf(1), math.NaN()} {
		for _, n := range []int{2, 20, 2 * chunk} {
			x := make([]float64, n)
			x[0], x[n-1] = 3*unit, -4*unit
			for _, got := range []float64{Norm(x), Distance(make([]float64, n), x), NormInf(x) / 4 * 5} {
				if !sameBits(got, 5*unit) && !(math.Abs(got/(5*unit)-1) < 1e-15) {
					t.Errorf("n = %d: got %v, want %v", n, got, 5*unit)
				}
			}
			if AllFinite(x) != (unit < math.MaxFloat64) {
				t.Errorf("AllFinite is wrong on %v", unit)
			}
		}
	}
}

func TestStationarityKeepsATinyGradient(t *testing.T) {
	_, stationarity, _ := serial.BoxDirection([]float64{0}, []float64{1}, []float64{1e-20}, 1, Values{All: -5}, Values{All: 5})
	if !near(math.Sqrt(stationarity)/1e-20, 1) {
		t.Errorf("got %v, want 1e-40", stationarity)
	}
}

func TestCompact(t *testing.T) {
	if v := Compact([]float64{2, 2}); v.Each != nil || v.At(1) != 2 {
		t.Errorf("equal elements gave %v", v)
	}
	if v := Compact([]float64{2, 3}); v.At(1) != 3 {
		t.Errorf("unequal elements gave %v", v)
	}
}

func TestPassesDoNotAllocate(t *testing.T) {
	team := teamOf(1)
	for _, n := range []int{2, 100, 10 * chunk} {
		in := newInputs(rand.New(rand.NewPCG(4, 4)), n)
		for _, pass := range passes {
			if count := testing.AllocsPerRun(5, func() { pass.run(team, in) }); count > 0 {
				t.Errorf("%s, n = %d: %v allocations", pass.name, n, count)
			}
		}
	}
}

func BenchmarkPasses(b *testing.B) {
	for _, pass := range passes {
		for _, c := range []struct {
			name       string
			n, threads int
		}{{"2", 2, 1}, {"100", 100, 1}, {"1e5", 1e5, 1}, {"1e5-shared", 1e5, 2}, {"1e6", 1e6, 1}, {"1e6-shared", 1e6, 2}} {
			b.Run(pass.name+"/"+c.name, func(b *testing.B) {
				in, team := newInputs(rand.New(rand.NewPCG(5, 5)), c.n), teamOf(c.threads)
				in.lower, in.upper = Values{All: -1}, Values{All: 1}
				for b.Loop() {
					pass.run(team, in)
				}
			})
		}
	}
}
