package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"optreport/experiments/internal/reading/studyfile"
	"optreport/experiments/solver"
	"optreport/internal/csvout"
	"optreport/internal/diag"
)

// Outcome is a run with its result, which may be nil.
type Outcome struct {
	Run    *Run
	Result *solver.Result
}

// Judge returns an error for each test of each expectation that some run fails. It passes over runs with no result.
func (p *Plan) Judge(expectations []studyfile.Expectation, outcomes []Outcome) diag.Diagnostics {
	var failures diag.Diagnostics
	for _, e := range expectations {
		filter, pending := p.Filter(e.Selection), false
		var picked []Outcome
		for _, o := range outcomes {
			if o.Result == nil || o.Result.Status == solver.Skipped {
				pending = pending || filter.Keeps(o.Run, nil)
			} else if filter.Keeps(o.Run, o.Result) {
				picked = append(picked, o)
			}
		}
		if len(picked) == 0 && !pending {
			failures = append(failures, e.At.Diagnostic(0, "expected runs that meet `where`, but there is none", ""))
		}
		test := func(at *node, column, claim string, holds func(csvout.Cell) bool) {
			failed := slices.DeleteFunc(slices.Clone(picked), func(o Outcome) bool { return holds(o.Run.Value(column, o.Result)) })
			if len(failed) > 0 {
				failures = append(failures, failure(at, column, claim, failed, len(picked)))
			}
		}
		if len(e.Status) > 0 {
			test(e.StatusAt, "status", strings.Join(e.Status, " or "), func(v csvout.Cell) bool { return slices.Contains(e.Status, v.Text) })
		}
		for _, b := range e.AtMost {
			test(b.At, b.Column, "at most "+b.At.Text, func(v csvout.Cell) bool { return v.IsNumber && v.Number <= b.Value })
		}
		for _, b := range e.AtLeast {
			test(b.At, b.Column, "at least "+b.At.Text, func(v csvout.Cell) bool { return v.IsNumber && v.Number >= b.Value })
		}
		for _, b := range e.Near {
			tolerance := toleranceOf(e, b.Value)
			test(b.At, b.Column, fmt.Sprintf("within %.3g of %s", tolerance, b.At.Text), func(v csvout.Cell) bool {
				return v.IsNumber && math.Abs(v.Number-b.Value) <= tolerance
			})
		}
	}
	return failures
}

func toleranceOf(e studyfile.Expectation, target float64) float64 {
	if e.Within == nil && e.Relative == nil {
		return 1e-8
	}
	tolerance := 0.0
	if e.Within != nil {
		tolerance = *e.Within
	}
	if e.Relative != nil {
		tolerance += *e.Relative * math.Abs(target)
	}
	return tolerance
}

func failure(at *node, column, claim string, failed []Outcome, picked int) diag.Diagnostic {
	got := failed[0].Run.Value(column, failed[0].Result).String()
	if got == "" {
		got = "empty"
	}
	hint := ""
	if len(failed) > 1 {
		hint = fmt.Sprintf("%d of the %d runs fail this test; results.csv has them all", len(failed), picked)
	}
	return at.Diagnostic(0, fmt.Sprintf("expected %s to be %s, but it is %s in the run %s", column, claim, got, failed[0].Run), hint)
}
