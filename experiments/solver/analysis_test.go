package solver

import (
	"math"
	"slices"
	"testing"
)

func TestMeasuredOrder(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		f, settings  string
		start        []float64
		order, slack float64
	}{
		{rosenbrock, "steepest-descent max_iter=5000", []float64{-1.2, 1}, 1, 0.02},
		{"(x1^2 + 10*x2^2)/2", "steepest-descent", []float64{10, 1}, 1, 0.02},
		{powell, "newton tol=1e-12", []float64{3, -1, 0, 1}, 1, 0.02},
		{rosenbrock, "newton tol=1e-12", []float64{-1.2, 1}, 2, 0.1},
		{rosenbrock, "newton tol=1e-12", []float64{1.2, 1.2}, 2, 0.1},
		{rosenbrock, "newton rho=0.3 tol=1e-5", []float64{-1.2, 1}, 2, 0.1},
		{separable, "newton", cycle(1000, 1), 2, 0.1},
		{separable, "newton gradient=forward h=1e-6", cycle(100, 1), 2, 0.2},
		{softAbs, "newton line_search=fixed", []float64{1.08}, 3, 0.1},
		{convex, "newton", []float64{0, 0, 0}, none, 0},
		{convex, "conjugate-gradient", []float64{0, 0, 0}, none, 0},
		{rosenbrock, "newton", cycle(4, -1.2, 1), none, 0},
		{softAbs, "newton line_search=fixed", []float64{1.1}, none, 0},
	} {
		res := solve(t, problem(t, c.f, c.start...), c.settings)
		if math.IsNaN(res.Order) != math.IsNaN(c.order) || math.Abs(res.Order-c.order) > c.slack {
			t.Errorf("%s on %s from %g: order %g, want %g", c.settings, c.f, c.start[0], res.Order, c.order)
		}
	}
	if res := solve(t, problem(t, "x1^4", 1), "newton"); !within(res.Rate, 2.0/3, 1e-4) {
		t.Errorf("Newton's rate on x⁴ is %g", res.Rate)
	}
}

func TestOrderIgnoresErrorsThatLevelOff(t *testing.T) {
	if order, _ := measureOrder([]float64{1e-1, 1e-2, 1e-4, 1e-8, 3e-16, 1e-16, 0, 2e-16}, 1e-13); !within(order, 2, 1e-9) {
		t.Errorf("order %g above the floor", order)
	}
	if order, _ := measureOrder([]float64{1, 0.999, 1e-9}, 1e-13); !math.IsNaN(order) {
		t.Errorf("order %g from one lucky step", order)
	}
	// A minimizer that is given to four digits, or is not the one that the run finds, is no measure of the last steps.
	p := problem(t, separable, -0.5)
	p.Minimizer = []float64{-0.6823}
	if res := solve(t, p, "newton tol=1e-14"); math.Abs(res.Order-2) > 0.4 {
		t.Errorf("order %g against a rounded minimizer", res.Order)
	}
	p = problem(t, "(x1^2 - 1)^2", -3)
	p.Minimizer = []float64{1}
	if res := solve(t, p, "newton"); !math.IsNaN(res.Order) || !within(res.Error, 2, 1e-8) {
		t.Errorf("order %g and error %g against the other minimizer", res.Order, res.Error)
	}
}

func TestClassOfTheFinalPoint(t *testing.T) {
	const corners = " tol=1e-5 c1=0.1 max_iter=100000"
	for _, c := range []struct {
		f, settings string
		start       []float64
		set         Set
		class       Class
	}{
		{quartic, "steepest-descent" + corners, []float64{3, 3}, nil, Minimum},
		{quartic, "steepest-descent" + corners, []float64{-3, 3}, nil, Degenerate},
		{quartic, "globalized-newton" + corners, []float64{-3, 3}, nil, Degenerate},
		{quartic, "newton tol=1e-15", []float64{-3, 3}, nil, Degenerate},
		{powell, "newton tol=1e-12", []float64{3, -1, 0, 1}, nil, Degenerate},
		{"x1^4", "newton", []float64{1}, nil, Degenerate},
		{"x1^4", "newton", []float64{0}, nil, Degenerate},
		{"x1^3 - 3*x1^2 + 3*x1", "newton line_search=fixed tol=0", []float64{2}, nil, Degenerate},
		{"(x1 + x2 - 1)^2", "bfgs", []float64{3, 1}, nil, Degenerate},
		{"-x1^2 - x2^4", "newton line_search=fixed", []float64{1, 1}, nil, Degenerate},
		{"x1^2 + 1e10*(x2 - 1)^2 + x1^4", "newton", []float64{1, 2}, nil, Minimum},
		{"x1^4 + 1e-6*x1^2", "newton tol=1e-5", []float64{1}, nil, Minimum},
		{rosenbrock, "newton", cycle(5000, 1.2), nil, Minimum},
		{"-cos(x1) + (x2 - 1e7)^2", "newton", []float64{0.5, 0}, nil, Minimum},
		{"x1^2 - x2^2", "steepest-descent", []float64{1, 0}, nil, Saddle},
		{"x1^2 - x2^2 + x3^4", "newton line_search=fixed", []float64{1, 1, 1}, nil, Saddle},
		{"cos(x1) + cos(x2)", "newton line_search=fixed", []float64{0.3, 0.2}, nil, Maximum},
		{"x1 + x2", "projected-gradient", []float64{0, 0}, cube(-1, 1), Boundary},
		{"x1 + x2", "projected-gradient", []float64{0, 0}, Ball{[]float64{1, 2}, 3}, Boundary},
		{"x1^2", "golden-section", []float64{0}, cube(1, 2), Boundary},
		{"x1^2 + x2^2", "projected-gradient", []float64{1, 1}, cube(-1, 1), Minimum},
		{rosenbrock, "steepest-descent", []float64{-1.2, 1}, nil, ""},
		{rosenbrock, "newton", cycle(10, -1.2, 1), nil, ""},
		{"exp(-x1)", "newton", []float64{0}, nil, ""},
	} {
		p := problem(t, c.f, c.start...)
		p.Set = c.set
		if res := solve(t, p, c.settings); res.Class != c.class {
			t.Errorf("%s on %s: %s at a %q, want %q", c.settings, c.f, res.Status, res.Class, c.class)
		}
	}
}

func TestErrorsAgainstThePolishedLimitAreTheTrueErrors(t *testing.T) {
	for _, c := range []struct {
		f, settings      string
		start, minimizer []float64
		set              Set
	}{
		{rosenbrock, "steepest-descent", []float64{-1.2, 1}, []float64{1}, nil},
		{rosenbrock, "lbfgs tol=1e-4", cycle(300, 1.2), []float64{1}, nil},
		{separable, "newton gradient=forward h=1e-3", cycle(50, 0), []float64{separableMinimizer}, nil},
		{"(x1 - 3)^2 + (x2 - 4)^2", "projected-gradient tol=1e-4", []float64{-1, 0}, []float64{0.6, 0.8}, Ball{[]float64{0}, 1}},
		{"(x1 - 3)^2 + (x2 - x1/2)^2", "projected-gradient gamma=0.1 tol=1e-4", []float64{0, 0}, []float64{1, 0.5}, cube(-1, 1)},
	} {
		p := problem(t, c.f, c.start...)
		p.Set = c.set
		polished := solve(t, p, c.settings)
		p.Minimizer = c.minimizer
		known := solve(t, p, c.settings)
		if polished.Reference != PolishedLimit || known.Reference != KnownMinimizer || polished.FEvals != known.FEvals ||
			!slices.EqualFunc(polished.Trace.RelError, known.Trace.RelError, func(a, b float64) bool { return within(a, b, 1e-6) }) {
			t.Errorf("%s: error %g against %q, and %g against %q", c.settings, polished.Error, polished.Reference, known.Error, known.Reference)
		}
	}
}

func TestNoErrorsWithoutASoundLimit(t *testing.T) {
	skipped := problem(t, rosenbrock, -1.2, 1)
	skipped.SkipAnalysis = true
	for name, p := range map[string]Problem{
		"no minimizer exists": problem(t, "exp(-x1)", 0),
		"unbounded":           problem(t, "x1 + x2^2", 0, 1),
		"stuck":               problem(t, rosenbrock, cycle(50, -1.2, 1)...),
		"turned off":          skipped,
	} {
		if res := solve(t, p, "newton"); res.Reference != "" || !math.IsNaN(res.Error) || res.Trace.Error != nil {
			t.Errorf("%s: error %g against %q", name, res.Error, res.Reference)
		}
	}
}

func TestTrueGradientNorm(t *testing.T) {
	p := problem(t, "x1^2", 1) // forward differences are 2x + h
	if res := solve(t, p, "newton line_search=fixed gradient=forward h=1e-3"); res.Status != Converged || !within(res.TrueGradNorm, 1e-3, 1e-6) {
		t.Errorf("%s with a true norm of %g", res.Status, res.TrueGradNorm)
	}
	if res := solve(t, p, "newton"); !math.IsNaN(res.TrueGradNorm) {
		t.Errorf("an exact run reports %g", res.TrueGradNorm)
	}
}

func TestBlackBoxes(t *testing.T) {
	f := compile(t, rosenbrock, 2)
	for name, objective := range map[string]Objective{"values": Func(f.Value), "gradient": withGradient{f, f}} {
		for _, method := range []string{"bfgs", "modified-newton", "trust-region", "nelder-mead"} {
			res := solve(t, Problem{Objective: objective, Start: []float64{-1.2, 1}}, method+" tol=1e-5")
			if res.Status != Converged || res.Class != Minimum || res.Reference != PolishedLimit || math.Abs(res.Limit[0]-1) > 1e-6 {
				t.Errorf("%s with %s: %s at a %q near %v", method, name, res.Status, res.Class, res.Limit)
			}
		}
	}
}
