// Package experiments loads studies, runs them and gives their results.
//
// [Load] reads a study file, checks all of it and expands its sweeps into runs. [Execute] computes the runs, or takes
// them from the cache. After that each [Run] has a result, and [Run.Value] gives any of its cells in results.csv.
package experiments
