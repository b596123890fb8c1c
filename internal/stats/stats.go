// Package stats is the one table of the statistics that figures, tables and text can take over several runs.
package stats

import (
	"math"
	"slices"
)

// A Statistic reduces several runs to one number.
type Statistic struct {
	Name string
	// Noun names it within a sentence, and Head stands before a column's label in a table.
	Noun, Head string
	Over       Sample
	// Only lists the places of a study file that take it; none means all.
	Only []Place
	// reduce is given at least one value, in rising order.
	reduce func(sorted []float64) float64
}

// Sample is what a statistic is taken of.
type Sample uint8

// The samples.
const (
	Column    Sample = iota // a column's numbers
	Successes               // a column's numbers in the runs that succeeded
	Verdicts                // 1 for each run that succeeded, and 0 for each that failed
	Runs                    // 1 for each run, computed or not
)

// Place is a part of a study that can ask for a statistic.
type Place uint8

// The places.
const (
	InFigure Place = iota
	InTable
	InText
)

// The statistics, in the order of the reference.
var (
	Mean          = define(Statistic{Name: "mean", Noun: "mean", Head: "mean", reduce: mean})
	Median        = define(Statistic{Name: "median", Noun: "median", Head: "median", reduce: median})
	Min           = define(Statistic{Name: "min", Noun: "minimum", Head: "min", reduce: slices.Min[[]float64]})
	Max           = define(Statistic{Name: "max", Noun: "maximum", Head: "max", reduce: slices.Max[[]float64]})
	Range         = define(Statistic{Name: "range", Noun: "range", Head: "range of", Only: []Place{InTable}, reduce: width})
	Sum           = define(Statistic{Name: "sum", Noun: "sum", Head: "sum", Only: []Place{InText}, reduce: sum})
	Count         = define(Statistic{Name: "count", Noun: "count", Head: "count", Over: Runs, Only: []Place{InText}, reduce: sum})
	MeanOfSuccess = define(Statistic{Name: "mean_success", Noun: "mean over successes", Head: "mean", Over: Successes, reduce: mean})
	Success       = define(Statistic{Name: "success", Noun: "share of successes", Head: "success (%)", Over: Verdicts, reduce: mean})
)

var all []*Statistic

func define(s Statistic) *Statistic {
	all = append(all, &s)
	return &s
}

// Names lists the statistics that a place takes.
func Names(place Place) (names []string) {
	for _, s := range all {
		if s.Only == nil || slices.Contains(s.Only, place) {
			names = append(names, s.Name)
		}
	}
	return names
}

// Named returns the statistic of that name, or nil.
func Named(name string) *Statistic {
	if i := slices.IndexFunc(all, func(s *Statistic) bool { return s.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// NeedsColumn reports whether the statistic is of a column's numbers, and not of the runs themselves.
func (s *Statistic) NeedsColumn() bool { return s.Over == Column || s.Over == Successes }

// Of reduces a sample in rising order. It is NaN for an empty one.
func (s *Statistic) Of(sorted []float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return s.reduce(sorted)
}

// sum is a plain loop: its order, and so its bits, are the same on every processor.
func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func mean(values []float64) float64 { return sum(values) / float64(len(values)) }

func median(sorted []float64) float64 { return Quantile(sorted, 0.5) }

func width(sorted []float64) float64 { return sorted[len(sorted)-1] - sorted[0] }

// Quantile interpolates between sorted values, as spreadsheets and NumPy do.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(p * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 || low == sorted[int(whole)+1] {
		return low
	}
	return (1-part)*low + part*sorted[int(whole)+1]
}
