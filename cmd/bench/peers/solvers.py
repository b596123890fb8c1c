"""The NumPy and SciPy side of the solver workloads: prints the solver's seconds and its final f."""
import sys
import time

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import minimize


def rosenbrock(x):
    a, b = x[:-1] * x[:-1], x[:-1] - 1
    a -= x[1:]
    return 100 * (a @ a) + b @ b


def rosenbrock_both(x):
    a, b = x[:-1] * x[:-1], x[:-1] - 1
    a -= x[1:]
    f = 100 * (a @ a) + b @ b
    g = np.empty_like(x)
    a *= 200
    np.multiply(x[:-1], a, out=g[:-1])
    g[:-1] += b
    g[-1] = 0
    g *= 2
    g[1:] -= a
    return f, g


def newton_direction(x, g):
    band = np.empty((3, x.size))
    np.multiply(x[:-1], -400, out=band[0, 1:])
    band[2, :-1] = band[0, 1:]
    band[1, :-1] = 1200 * x[:-1] * x[:-1] - 400 * x[1:] + 2
    band[1, -1] = 0
    band[1, 1:] += 200
    return solve_banded((1, 1), band, -g, overwrite_ab=True, overwrite_b=True, check_finite=False)


def armijo(f, x, fx, d, slope, rho):
    alpha = 1.0
    for _ in range(51):
        trial = alpha * d
        trial += x
        value = f(trial)
        if value <= fx + 1e-4 * alpha * slope:
            break
        alpha *= rho
    return trial, value


def descend(n, iterations, direction, tol):
    x = np.full(n, 1.2)
    fx = rosenbrock(x)
    for _ in range(iterations):
        g = rosenbrock_both(x)[1]
        if g @ g <= tol * tol:
            break
        d = direction(x, g)
        x, fx = armijo(rosenbrock, x, fx, d, g @ d, 0.5)
    return fx


def projected(n, iterations):
    weights, x = np.arange(1.0, n + 1), np.full(n, -5.0)

    def f(y):
        return weights @ (y * y)

    fx = f(x)
    for _ in range(iterations):
        h = 1e-6 * np.sqrt(x @ x)
        ahead = x + h
        g = (weights * (ahead * ahead) - weights * (x * x)) / h
        d = np.clip(x - 0.1 * g, -5.12, 5.12)
        d -= x
        x, fx = armijo(f, x, fx, d, g @ d, 0.8)
    return fx


def lbfgs(n, iterations):
    options = {"maxiter": iterations, "maxcor": 10, "ftol": 0, "gtol": 0}
    return minimize(rosenbrock_both, np.resize([-1.2, 1], n), jac=True, method="L-BFGS-B", options=options).fun


WORKLOADS = {
    "descent-small": lambda: descend(100, 10000, lambda x, g: -g, 1e-12),
    "descent-large": lambda: descend(100000, 300, lambda x, g: -g, 1e-12),
    "newton": lambda: descend(1000000, 100, newton_direction, 1e-8),
    "projected": lambda: projected(100000, 500),
    "lbfgs": lambda: lbfgs(100000, 200),
}

began = time.perf_counter()
final = WORKLOADS[sys.argv[1]]()
print(time.perf_counter() - began, float(final))
