package solver

import "testing"

func TestAcceleratedMethodsConvergeBelowTheRoundingOfF(t *testing.T) {
	for _, f := range []string{convex, convex + " + 1000", separable, "sum(i = 1..n, i/10*(exp(x[i]) - x[i]))"} {
		for _, method := range []string{"momentum", "momentum momentum=0.5", "nesterov", "nesterov momentum=0.9"} {
			if res := solve(t, problem(t, f, 1, 2, 0.5), method+" tol=1e-11 max_iter=5000"); res.Status != Converged {
				t.Errorf("%s on %s: %s after %d steps with ‖g‖ = %g", method, f, res.Status, res.Iterations, res.GradNorm)
			}
		}
	}
}

func TestTheEigenvalueShiftNeedsOnlyProducts(t *testing.T) {
	const settings = "modified-newton shift=eigenvalue delta=0.5 max_iter=3"
	p := problem(t, "sum(i = 2..n, (x[i]^2 - i)^2 + x[i]*x[i-1]) + x1^2", cycle(30, 0.3, -0.2, 1)...)
	formed, free := solve(t, p, settings), solve(t, p, settings+" hessian=matrix-free")
	if !within(free.F, formed.F, 1e-3) {
		t.Errorf("f = %g from products, and %g from the matrix", free.F, formed.F)
	}
	p = problem(t, "sum(i = 1..n, (x[i]^2 - 1)^2) + (sum(i = 1..n, x[i] - 1))^2/n", cycle(5000, 0.3)...)
	if res := solve(t, p, "modified-newton shift=eigenvalue linear_solver=cg tol=1e-6"); res.Status != Converged || res.F > 1e-12 {
		t.Errorf("past the dense limit: %s with f = %g", res.Status, res.F)
	}
}
