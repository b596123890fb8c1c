package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestBuilderPicksTheStructure(t *testing.T) {
	for _, c := range []struct {
		shape shape
		n     int
		want  string
	}{
		{band(0), 1, "diagonal"}, {band(0), 50, "diagonal"}, {band(1), 2, "dense"}, {band(1), 3, "band"},
		{band(10), 100, "band"}, {band(300), 4100, "band"}, {band(90), 100, "dense"}, {band(2100), MaxDense + 1, "dense"}, {periodic(1), 100, "sparse"},
		{arrowhead(0), 1e5, "sparse"}, {halves(1), 100, "sparse"}, {grid, 900, "sparse"},
	} {
		if got := c.shape.pattern(c.n).Structure().String(); got != c.want {
			t.Errorf("n = %d: got %s, want %s", c.n, got, c.want)
		}
	}
	if !DensePattern(MaxDense).Storable() || DensePattern(MaxDense+1).Storable() || BandPattern(1e6, 200).Storable() {
		t.Error("Storable does not follow the limits")
	}
}

func TestBuilderKeepsEachEntryOnce(t *testing.T) {
	for _, n := range []int{300, 3 * MaxDense} {
		b, want := NewPatternBuilder(n), map[[2]int]bool{}
		for range 3 {
			scatter(seeded(2), 4)(n, func(i, j int) {
				b.Add(i, j)
				want[[2]int{max(i, j), min(i, j)}] = true
			})
		}
		for i := range n {
			want[[2]int{i, i}] = true
		}
		p := b.Pattern()
		if p.Entries() != len(want) {
			t.Errorf("n = %d: %d entries, want %d", n, p.Entries(), len(want))
		}
		p.Each(func(i, j, at int) {
			if !want[[2]int{i, j}] || p.position(j, i) != at {
				t.Fatalf("n = %d: entry (%d, %d) was not added, or is misplaced", n, i, j)
			}
		})
	}
}

func TestBuilderGivesUpOnAHugeDensePattern(t *testing.T) {
	const n = 100_000
	b := NewPatternBuilder(n)
	for j := 0; !b.Full(); j++ {
		if j > 200 {
			t.Fatal("the builder is still collecting")
		}
		for i := j; i < n; i++ {
			b.Add(i, j)
		}
	}
	if p := b.Pattern(); p.Structure() != Full || p.Storable() {
		t.Errorf("got a %v pattern; storable: %v", p.Structure(), p.Storable())
	}
}

func TestProductsMatchGonum(t *testing.T) {
	try := func(r *rand.Rand, p *Pattern) {
		m, v, got := randomMatrix(r, p), randomVector(r, p.n), randomVector(r, p.n)
		var want mat.VecDense
		a := toGonum(m, 0)
		want.MulVec(a, mat.NewVecDense(p.n, v))
		if m.MulVec(got, v); !floats.EqualApprox(got, want.RawVector().Data, 1e-12) {
			t.Error("the product differs")
		}
		if m.Diagonal(got); got[p.n-1] != a.At(p.n-1, p.n-1) {
			t.Error("the diagonal differs")
		}
		if math.Abs(Norm(m)-mat.Norm(a, math.Inf(1))) > 1e-12 {
			t.Error("the norm differs")
		}
	}
	eachSmallPattern(t, try)
	try(seeded(3), BandPattern(1026, 3))
}

func probed(h Matrix, scale func(int) float64) (Matrix, int) {
	p := h.Pattern()
	got, probe := randomMatrix(seeded(4), p), NewProbe(p)
	probe.Fill(got, func(dst []float64, columns []int) {
		v := make([]float64, p.n)
		for _, j := range columns {
			if v[j] = 1; scale != nil {
				v[j] = scale(j)
			}
		}
		h.MulVec(dst, v)
	}, scale)
	return got, len(probe.colours)
}

func TestProbeRecoversTheMatrix(t *testing.T) {
	eachSmallPattern(t, func(r *rand.Rand, p *Pattern) {
		h := randomMatrix(r, p)
		for _, scale := range []func(int) float64{nil, func(j int) float64 { return 1e-3 * float64(j+1) }} {
			if got, _ := probed(h, scale); !floats.EqualApprox(got.Values(), h.Values(), 1e-14) {
				t.Error("the recovered matrix differs")
			}
		}
	})
}

func TestProbeTakesFewColours(t *testing.T) {
	stars := func(n int, add func(i, j int)) {
		for i := range n {
			add(i, i/500*500)
		}
	}
	for k, c := range []struct {
		shape shape
		most  int
	}{{band(0), 1}, {band(1), 3}, {band(4), 9}, {arrowhead(0), 3}, {arrowhead(1), 6}, {stars, 2}, {halves(0), 2}, {periodic(1), 5}, {grid, 8}} {
		h := randomMatrix(seeded(5), c.shape.pattern(20_000))
		got, colours := probed(h, nil)
		if colours > c.most || !slices.Equal(got.Values(), h.Values()) {
			t.Errorf("case %d: %d colours, want at most %d and the exact matrix", k, colours, c.most)
		}
	}
}

func TestProbeAveragesTheTwoTriangles(t *testing.T) {
	for _, p := range fullPatterns(2) {
		m := NewMatrix(p)
		NewProbe(p).Fill(m, func(dst []float64, columns []int) {
			copy(dst, [][]float64{{1, 2}, {4, 5}}[columns[0]])
		}, nil)
		if entry(m, 0, 1) != 3 {
			t.Errorf("%v: got %v, want 3", p.Structure(), entry(m, 0, 1))
		}
	}
}
