# Two Newton methods on two named problems, with exact and differenced
# derivatives: 672 runs. For a draft in seconds, add --max-n 1000.
title: Modified and truncated Newton at large scale

defaults:             # every list is a sweep, and lists multiply
  problem: [broyden-tridiagonal, banded-trigonometric]
  method: [modified-newton, truncated-newton]
  n: [2, 1e3, 1e4, 1e5]
  random_starts: 5    # beside the usual start, within 1 of it in each coordinate
  seed: 1
  tol_rel: 1e-7       # relative, since the first gradient grows with n
  max_iter: 40
  max_backtracks: 10
  beta: 1             # a smaller shift would jump many periods of the sines

experiments:
  exact:
    title: Exact derivatives
  differenced:
    title: Finite differences
    gradient: central
    hessian: second-difference
    h: [1e-4, 1e-8, 1e-12]
    h_scale: [absolute, component]    # the step is h, or h·|x_i|

tables:
  exact:
    of: exact
    rows: [problem, method, n]
    values: &means    # an anchor, used again below
      - success
      - mean_success(iterations)
      - mean_success(grad_norm)
      - mean_success(order)
      - mean_success(seconds)
  modified:
    of: differenced
    where: {method: modified-newton}
    rows: [problem, h_scale, h, n]
    values: *means
  truncated:
    of: differenced
    where: {method: truncated-newton}
    rows: [problem, h_scale, h, n]
    values: *means

figures:
  paths:
    type: contour
    of: exact
    where: {n: 2, draw: 0}    # draw 0 is the usual start
    panels: problem
    series: method
  rates:
    type: convergence
    of: exact
    where: {draw: 0}
    y: grad_norm
    panels: [problem, method]
    series: n
