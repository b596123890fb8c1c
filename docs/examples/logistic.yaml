# Ridge-penalized logistic regression. Each row of logistic.csv is a sample,
# with four features and a label of ±1. The matrix decides n.
title: A logistic fit from a CSV file

f: sum(i = 1..rows(A), log(1 + exp(-y[i]*(A*x)[i]))) + lambda/2*dot(x, x)
data:
  A: {file: logistic.csv, columns: [a1, a2, a3, a4]}
  y: {file: logistic.csv, columns: label}
parameters: {lambda: 1}
start: 0

method: [conjugate-gradient, bfgs, newton]
line_search: strong-wolfe

tables:
  summary: {rows: method, values: [iterations, f, grad_norm, f_evals, order, seconds]}
  weights: {type: iterates, where: {method: newton}, values: [x1, x2, x3, x4, f]}
figures:
  gradient: {type: convergence, y: grad_norm, series: method}

expect:    # the build fails if Newton's method gets worse
  - {where: {method: newton}, status: converged, at_most: {iterations: 10}}
