package figures

import (
	"slices"
	"strings"

	"optreport/experiments"
	"optreport/report/internal/view"
)

// distinctColours is the number of styles before a colour repeats.
const distinctColours = 11

// MethodStyles holds the style of each method, by its name.
type MethodStyles map[string]int

// StyleMethods gives each method one style for all the studies, which no other method has in a study that uses both.
func StyleMethods(studies ...*experiments.Study) MethodStyles {
	var used [][]string
	for _, study := range studies {
		var methods []string
		for _, r := range study.Runs {
			if !slices.Contains(methods, r.Method) {
				methods = append(methods, r.Method)
			}
		}
		used = append(used, methods)
	}
	// The commonest methods look the same in every report.
	styles := MethodStyles{"steepest-descent": 0, "newton": 1, "modified-newton": 2, "globalized-newton": 3}
	for _, method := range slices.Concat(used...) {
		if _, known := styles[method]; known {
			continue
		}
		taken := map[int]bool{}
		for _, methods := range used {
			for _, other := range methods {
				if style, known := styles[other]; known && slices.Contains(methods, method) {
					taken[style] = true
				}
			}
		}
		styles[method] = firstStyle(func(style int) bool { return !taken[style] })
	}
	return styles
}

func firstStyle(suits func(style int) bool) int {
	style := 0
	for !suits(style) {
		style++
	}
	return style
}

// looks gives each series of a study a style of its own, which it keeps in every figure.
type looks struct {
	study  *view.Study
	styles map[series]int
	owners map[int]series
}

type series struct{ columns, values string }

func newLooks(study *view.Study, methods MethodStyles) *looks {
	l := &looks{study: study, styles: map[series]int{}, owners: map[int]series{}}
	for _, group := range study.Split(study.Runs, "method") {
		l.give(series{"method", study.Key(group[0], "method")}, methods[group[0].Method])
	}
	return l
}

func (l *looks) give(s series, style int) { l.styles[s], l.owners[style] = style, s }

// of returns the style of the series to which a run belongs. A lone series looks like its method.
func (l *looks) of(r *view.Run, columns []string) int {
	if columns = slices.Sorted(slices.Values(columns)); len(columns) == 0 {
		columns = []string{"method"}
	}
	s := series{strings.Join(columns, " "), l.study.Key(r, columns...)}
	if _, known := l.styles[s]; !known {
		l.give(s, l.unused(s.columns))
	}
	return l.styles[s]
}

// unused returns a style that no series has. Once colours must repeat, it avoids those of the series that are named by
// the same columns, since these share frames.
func (l *looks) unused(columns string) int {
	colours := map[int]bool{}
	for style, owner := range l.owners {
		if owner.columns == columns {
			colours[style%distinctColours] = true
		}
	}
	return firstStyle(func(style int) bool {
		_, taken := l.owners[style]
		return !taken && (!colours[style%distinctColours] || len(colours) == distinctColours)
	})
}
