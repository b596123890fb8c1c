# Iterates saved by your own program get the same figures and tables as a
# built-in method. The file holds one point in each row.
title: My solver beside Newton's method

problem: rosenbrock
start: far    # (-1.2, 1), the first point of the file
tol: 1e-6

variants:     # the labels name the runs in legends and tables
  my Levenberg–Marquardt: {method: imported, iterates: imported.csv}
  Newton: {method: newton}
