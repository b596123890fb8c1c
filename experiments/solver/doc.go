// Package solver minimizes a function of n variables and records how the method got there.
//
// [Minimize] runs one [Method] on a [Problem] under some [Settings]. One loop owns stopping, limits, counts and
// tracing; a method only proposes steps. A run that does not converge is no error: its [Result] has a [Status] that
// says why it ended.
//
// Any Go type with a Value method is an [Objective]; the derivatives that it lacks are taken by finite differences.
// [Register] adds a method of one's own, which gets every line search for free.
//
// "Nocedal and Wright" in this package is Numerical Optimization, second edition, Springer, 2006.
package solver
