// Package lists holds the operations on slices that package slices lacks. None changes its argument.
package lists

import (
	"slices"
	"strings"
)

// Map returns what convert makes of each item. It is nil for no items.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := slices.Grow([]U(nil), len(items))
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

// Filter returns the items for which keep holds.
func Filter[T any](items []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Partition returns the items for which test holds, and the others.
func Partition[T any](items []T, test func(T) bool) (yes, no []T) {
	for _, item := range items {
		if test(item) {
			yes = append(yes, item)
		} else {
			no = append(no, item)
		}
	}
	return yes, no
}

// Every reports whether test holds for all the items.
func Every[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// Without returns the names that are not among the unwanted.
func Without(names []string, unwanted ...string) []string {
	return Filter(names, func(c string) bool { return !slices.Contains(unwanted, c) })
}

// Distinct returns the items without repeats and empty ones, in their order.
func Distinct(items []string) []string {
	var kept []string
	for _, item := range items {
		if item != "" && !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Join joins items as a sentence does: "a, b and c".
func Join(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
