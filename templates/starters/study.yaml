# A study: what to minimize, with which methods, and what to show.
# `report check FILE` finds mistakes, and `report list` shows every method, setting and key.

title: Steepest descent, Newton and BFGS on Rosenbrock's function
authors: [Your Name]
date: today
text: study.md                  # without this line the report writes itself

# The problem. Its derivatives are worked out from the formula.
f: 100(x2 - x1^2)^2 + (1 - x1)^2
starts:
  far: [-1.2, 1]
  near: [1.2, 1.2]
# minimizer: [1, 1]             # without it, errors are measured against each run's own limit

# For any number of variables, use lines like these instead.
# f: sum(i = 2..n, 100(x[i] - x[i-1]^2)^2 + (1 - x[i-1])^2)
# n: [2, 10, 100]
# starts:
#   far: repeat(-1.2, 1)
#   near: 1.2

# The methods and their settings. A list is a sweep: each value gets a run from each start.
method: [steepest-descent, newton, bfgs]
tol: 1e-6                       # stop when the norm of the gradient is this small
max_iter: 20000
# line_search: [armijo, wolfe]
# rho: 0.5                      # the factor by which backtracking shrinks a step
# gradient: [exact, forward]    # forward takes finite differences, with the step h
# random_starts: 5              # more starts, drawn around each of those above

# The text places these by name. A study with no `figures` or `tables` gets some chosen for it.
figures:
  paths:  {type: contour, panels: start}        # shows the runs with n = 2; for n = 1 there is curve
  errors: {type: convergence, y: error, panels: method}
tables:
  summary: {values: [iterations, f, grad_norm, order, seconds]}
  # steps: {type: iterates, where: {method: newton, start: far}, k: [0..5, last]}

# Conditions that fail the build when the results break them.
# expect:
#   - {where: {method: newton}, status: converged, at_most: {iterations: 30}}
