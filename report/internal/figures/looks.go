package figures

import (
	"slices"
	"strings"

	"optreport/report/internal/view"
)

// distinctColours is the number of styles before a colour repeats.
const distinctColours = 7

// looks gives each series a style that it keeps in every figure of a study.
type looks struct {
	study    *view.Study
	styles   map[series]int
	taken    map[string][]int // by the columns that name the series
	inFigure map[int]series
}

type series struct{ columns, values string }

func newLooks(study *view.Study) *looks {
	l := &looks{study: study, styles: map[series]int{}, taken: map[string][]int{}}
	// The methods that most studies share look the same in all the chapters of a bound report.
	for style, method := range []string{"steepest-descent", "newton", "modified-newton", "globalized-newton"} {
		if i := slices.IndexFunc(study.Runs, func(r *view.Run) bool { return r.Method == method }); i >= 0 {
			l.styles[series{"method", study.Key(study.Runs[i], "method")}] = style
			l.taken["method"] = append(l.taken["method"], style)
		}
	}
	return l
}

func (l *looks) nextFigure() { l.inFigure = map[int]series{} }

// of returns the style of the series to which a run belongs. A lone series looks like its method.
func (l *looks) of(r *view.Run, columns []string) int {
	if columns = slices.Sorted(slices.Values(columns)); len(columns) == 0 {
		columns = []string{"method"}
	}
	s := series{strings.Join(columns, " "), l.study.Key(r, columns...)}
	style, known := l.styles[s]
	if other, used := l.inFigure[style]; !known || used && other != s {
		sort := s.columns
		if slices.Contains(columns, "start") { // the starts of different problems need not differ
			sort += " " + r.Problem.Name
		}
		style = l.unused(sort)
		l.styles[s], l.taken[sort] = style, append(l.taken[sort], style)
	}
	l.inFigure[style] = s
	return style
}

// unused prefers a colour that no series of the same sort has, and else takes the first that the figure has free.
func (l *looks) unused(sort string) int {
	for style := range distinctColours {
		if _, used := l.inFigure[style]; !used && !slices.Contains(l.taken[sort], style) {
			return style
		}
	}
	for style := 0; ; style++ {
		if _, used := l.inFigure[style]; !used {
			return style
		}
	}
}
