package problem

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"optreport/experiments/internal/reading/keys"
	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/internal/running/cache"
	"optreport/internal/yamltree"
)

func TestSPDHasItsConditionNumberAndIsFull(t *testing.T) {
	for _, n := range []int{2, 3, 7, 60} {
		a := mat.NewDense(n, n, newStream(cache.NewHasher()).spd(n, 1e4))
		var eigen mat.EigenSym
		if !mat.Equal(a, a.T()) || !eigen.Factorize(mat.NewSymDense(n, a.RawMatrix().Data), false) {
			t.Fatalf("n = %d: not symmetric", n)
		}
		if v := eigen.Values(nil); math.Abs(v[0]-1) > 1e-9 || math.Abs(v[n-1]-1e4) > 1e-9 {
			t.Errorf("n = %d: eigenvalues from %v to %v", n, v[0], v[n-1])
		}
		for _, v := range a.RawMatrix().Data {
			if v == 0 {
				t.Fatalf("n = %d: an entry is zero", n)
			}
		}
	}
}

func TestDistributions(t *testing.T) {
	s := newStream(cache.NewHasher())
	for _, c := range []struct {
		next           func() float64
		mean, variance float64
	}{{s.uniform, 0.5, 1.0 / 12}, {s.normal, 0, 1}} {
		values := make([]float64, 100_000)
		for i := range values {
			values[i] = c.next()
		}
		if mean, variance := stat.MeanVariance(values, nil); math.Abs(mean-c.mean) > 0.01 || math.Abs(variance/c.variance-1) > 0.02 {
			t.Errorf("mean %v and variance %v, want %v and %v", mean, variance, c.mean, c.variance)
		}
	}
}

func TestLibraryHasNoFaults(t *testing.T) {
	var log yamltree.Log
	NewCatalog(studyfile.Read(&keys.Reader{Log: &log, Sections: studyfile.Sections}, yamltree.Parse(libraryFile, libraryText, &log)), nil, &log)
	if faults := log.Diagnostics(); len(faults) > 0 {
		t.Error(faults)
	}
}
