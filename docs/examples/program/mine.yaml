# main.go registers black-box and unit-descent, so that program builds this study, and the report command cannot.
title: My method on my objective

problem: black-box
start: [-1, 2]
method: [unit-descent, bfgs]
tol: 1e-6

expect:
  - {status: converged, near: {x1: 1, x2: -0.5}, within: 1e-5}
