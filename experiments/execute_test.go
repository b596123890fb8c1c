package experiments

import (
	"context"
	"errors"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"optreport/experiments/solver"
)

const sweptStudy = `
f: sum(i = 1..n, a*(x[i] - b[1])^4 + x[i]^2)
data: {b: b.csv}
parameters: {a: 2}
n: [2, 30]
start: 3
method: [newton, bfgs]
gradient: forward
h: [1e-4, 1e-6]
max_iter: 20
`

func loadSwept(t *testing.T, edits ...string) *Study {
	r := strings.NewReplacer(edits...)
	return mustLoad(t, r.Replace(sweptStudy), "b.csv", r.Replace("0.125\n7\n"))
}

func TestCacheDependsOnWhatDecidesARunAndNothingElse(t *testing.T) {
	options := ExecuteOptions{CacheDir: t.TempDir()}
	cold, warm := loadSwept(t), loadSwept(t)
	if computed, _ := execute(t, options, cold); computed != 8 {
		t.Fatalf("computed %d runs", computed)
	}
	if _, cached := execute(t, options, warm); cached != 8 || output(t, cold) != output(t, warm) {
		t.Errorf("%d runs were cached, or their output differs", cached)
	}
	for _, c := range []struct {
		old, new string
		computed int
	}{
		{"start: 3", "start: 3\ntitle: New\ntables: {t: {rows: h}}", 0},
		{"[newton, bfgs]", "[BFGS, newton]", 0},
		{"a*(x[i] - b[1])^4", "a * (x[i]-b[1])**4", 0},
		{"start: 3", "starts: {named: 6/2}", 0},
		{"start: 3", "start: 3\nrho: 0.5\nmemory: 7", 0},
		{"{a: 2}", "{a: 2, unused: 1}", 0},
		{"{b: b.csv}", "{b: [0.125, 7], c: [1]}", 0},
		{"1e-6]", "1e-6, 1e-8]", 4},
		{"start: 3", "start: 3\nlinear_solver: cg", 4},
		{"start: 3", "start: 3\nrandom_starts: 1", 8},
		{"start: 3", "start: 3\nrandom_starts: 1\nseed: 1", 8},
		{"start: 3", "start: i", 8},
		{"start: 3", "start: 3\nminimizer: 0", 8},
		{"{a: 2}", "{a: 3}", 8},
		{"0.125", "0.25", 8},
		{"^4", "^6", 8},
	} {
		if computed, _ := execute(t, options, loadSwept(t, c.old, c.new)); computed != c.computed {
			t.Errorf("%q computed %d runs, want %d", c.new, computed, c.computed)
		}
	}
	options.NoCache = true
	if computed, _ := execute(t, options, warm); computed != 8 {
		t.Errorf("NoCache computed %d runs", computed)
	}
}

func TestDamagedEntriesAreRecomputed(t *testing.T) {
	options, s := ExecuteOptions{CacheDir: t.TempDir()}, loadSwept(t)
	execute(t, options, s)
	want := output(t, s)
	entries, _ := filepath.Glob(filepath.Join(options.CacheDir, "*", "*"))
	data, _ := os.ReadFile(entries[0])
	flipped := slices.Clone(data)
	flipped[len(data)/2] ^= 1
	for i, content := range [][]byte{flipped, data, data[:len(data)/2], nil} {
		if err := os.WriteFile(entries[i], content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if computed, _ := execute(t, options, s); computed != 4 || output(t, s) != want {
		t.Errorf("computed %d runs, or the output differs", computed)
	}
}

func TestBuildsShareACache(t *testing.T) {
	options, studies := ExecuteOptions{CacheDir: t.TempDir()}, []*Study{loadSwept(t), loadSwept(t), loadSwept(t)}
	var wg sync.WaitGroup
	for _, s := range studies {
		wg.Go(func() {
			if err := Execute(t.Context(), []*Study{s}, options); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	entries, _ := filepath.Glob(filepath.Join(options.CacheDir, "*", "*"))
	if len(entries) != 8 || output(t, studies[0]) != output(t, studies[2]) {
		t.Errorf("the cache holds %v, or the outputs differ", entries)
	}
}

func TestUnwritableCacheOnlyWarns(t *testing.T) {
	s, file := mustLoad(t, plane), write(t, "")
	if err := s.Runs[0].WriteTrace(io.Discard, true); err == nil {
		t.Error("a run has a trace before it is executed")
	}
	var warning error
	err := Execute(t.Context(), []*Study{s}, ExecuteOptions{CacheDir: file, OnRun: func(p Progress) { warning = p.CacheError }})
	if err != nil || warning == nil || !strings.Contains(warning.Error(), "cannot store a run") {
		t.Errorf("error %v, warning %v", err, warning)
	}
	for want, options := range map[string]ExecuteOptions{
		"cannot store a run": {CacheDir: file, Shard: 1, Shards: 1}, "needs a cache": {Shard: 1, Shards: 2}, "count from 1": {CacheDir: file, Shards: 2},
	} {
		if err := Execute(t.Context(), []*Study{s}, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestShardsMakeTheWhole(t *testing.T) {
	whole, dir, total := loadSwept(t), t.TempDir(), 0
	execute(t, ExecuteOptions{Jobs: 1}, whole)
	for shard := 1; shard <= 3; shard++ {
		computed, cached := execute(t, ExecuteOptions{CacheDir: dir, Shard: shard, Shards: 3}, loadSwept(t))
		if total += computed; computed == 0 || cached > 0 {
			t.Errorf("shard %d computed %d runs and found %d", shard, computed, cached)
		}
	}
	assembled := loadSwept(t)
	if computed, _ := execute(t, ExecuteOptions{CacheDir: dir, Jobs: 5}, assembled); computed > 0 || total != 8 || output(t, assembled) != output(t, whole) {
		t.Errorf("the shards computed %d runs and left %d, or the output differs", total, computed)
	}
}

func TestInterruptedSweepResumes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := ExecuteOptions{CacheDir: t.TempDir(), Jobs: 1, OnStudy: func(*Study) { t.Error("an unfinished study was announced") }, OnRun: func(p Progress) {
		if p.Done == 3 {
			cancel()
		}
	}}
	if err := Execute(ctx, []*Study{loadSwept(t)}, options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if computed, cached := execute(t, ExecuteOptions{CacheDir: options.CacheDir}, loadSwept(t)); computed != 5 || cached != 3 {
		t.Errorf("computed %d, cached %d", computed, cached)
	}
}

func TestMarkedRows(t *testing.T) {
	s := mustLoad(t, `
experiments:
  slow: {problem: chained-rosenbrock, n: 2000, start: far, max_iter: 1e7, tol: 0, timeout: 1ms}
  away: {problem: rosenbrock, start: far, line_search: fixed}
  long: {problem: sphere, n: [1500, 5000], method: newton}
  same: {problem: sphere, n: 1500, method: newton}
`)
	options := ExecuteOptions{CacheDir: t.TempDir(), MaxN: 2000}
	computed, _ := execute(t, options, s)
	if got := cells(s.Runs, "status"); got != "timeout diverged converged skipped converged" || computed != 3 {
		t.Errorf("computed %d runs: %s", computed, got)
	}
	if got := cells(s.Runs[3:4], "n iterations f trace"); got != "5000|||" || !s.Runs[3].Skipped() {
		t.Errorf("the skipped row is %s", got)
	}
	if x := s.Runs[2].Result.X; len(x) != 10 {
		t.Errorf("%d coordinates were kept", len(x))
	}
	if computed, _ := execute(t, options, s); computed != 1 {
		t.Errorf("computed %d runs again; only the timeout should be", computed)
	}
}

var registerObjectives = sync.OnceValue(func() error {
	return errors.Join(
		RegisterObjective("black-box", func(int) solver.Objective {
			return solver.Func(func(x []float64) float64 { return math.Cosh(x[0]-1) + x[1]*x[1] })
		}),
		RegisterObjective("faulty", func(n int) solver.Objective {
			switch n {
			case 3:
				return nil
			case 4:
				panic("no")
			}
			return solver.Func(func(x []float64) float64 { return x[99] })
		}))
})

func TestObjectivesWrittenInGo(t *testing.T) {
	if err := registerObjectives(); err != nil {
		t.Fatal(err)
	}
	build := func(int) solver.Objective { return nil }
	if RegisterObjective("Rosenbrock", build) == nil || RegisterObjective("a/b", build) == nil {
		t.Error("a taken or odd name was accepted")
	}
	if got := faults(t, "problem: faulty\nstart: 1\nn: 3").Error(); !strings.Contains(got, "no form with n = 3") {
		t.Error(got)
	}
	if got := faults(t, "problem: faulty\nstart: 1\nn: 4").Error(); !strings.Contains(got, "panicked") {
		t.Error(got)
	}
	good := mustLoad(t, "problem: black-box\nstart: [3, 2]\nminimizer: [1, 0]\nmethod: bfgs\nh: [1e-4, 1e-5]\ntol: 1e-6")
	var announced []*Study
	err := Execute(t.Context(), []*Study{mustLoad(t, "problem: faulty\nstart: [1, 2]"), good}, ExecuteOptions{OnStudy: func(s *Study) { announced = append(announced, s) }})
	if err == nil || !strings.Contains(err.Error(), "the run main failed") || !slices.Equal(announced, []*Study{good}) {
		t.Errorf("got %v, and %d studies were announced", err, len(announced))
	}
	if got := cells(good.Runs, "gradient status"); got != "central|converged central|converged" || good.Runs[0].Result.Error > 1e-5 {
		t.Errorf("got %s", got)
	}
}

// A numerical package that is not embedded could change without changing the keys of the cache.
func TestCodeHashCoversEveryNumericalPackage(t *testing.T) {
	err := fs.WalkDir(numericalSource, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "optreport/")
			if ours && !strings.HasPrefix(dir, "internal/") { // HashSource adds the shared packages
				if _, err := fs.Stat(numericalSource, strings.TrimPrefix(dir, "experiments/")); err != nil {
					t.Errorf("%s imports %s, which numericalSource lacks", name, dir)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func BenchmarkLoadBundled(b *testing.B) {
	for b.Loop() {
		if _, err := Bundled(); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkWarmCache loads 700 runs, of which 100 have traces of 10,000 rows.
func BenchmarkWarmCache(b *testing.B) {
	s := mustLoad(b, `
defaults: {problem: rosenbrock, start: far, radius: 0.1}
experiments:
  long: {max_iter: 10000, tol: 0, random_starts: 99}
  short: {method: newton, random_starts: 599}
`)
	options := ExecuteOptions{CacheDir: b.TempDir()}
	execute(b, options, s)
	for b.Loop() {
		if _, cached := execute(b, options, s); cached != 700 {
			b.Fatal(cached)
		}
	}
}
