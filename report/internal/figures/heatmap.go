package figures

import (
	"cmp"

	"optreport/experiments"
	"optreport/plotting"
	"optreport/report/internal/wording"
)

func init() { kinds["heatmap"] = kind{draw: heatmap, subject: jointEffect} }

// heatmap colours a result over two swept columns.
func heatmap(b *builder) string {
	x := cmp.Or(b.spec.X, b.defaultAxis(b.spec.Y))
	y := cmp.Or(b.spec.Y, b.defaultAxis(x))
	if x == "" || y == "" {
		b.fail("type", "the heat map "+b.spec.Name+" needs two columns that vary", "sweep two settings, or name them under `x` and `y`")
		return ""
	}
	q := b.quantity(b.spec.Value, x, y)
	l := b.arrange(needs{axes: []string{x, y}, pools: true, noSeries: true})
	b.eachPanel(l, func(title string, runs []*experiments.Run) {
		across, down := b.categories(runs, x), b.categories(runs, y)
		plot := plotting.HeatMap{Color: q.axis}
		for range down.axis.Categories {
			n := len(across.axis.Categories)
			plot.Values, plot.Flagged = append(plot.Values, gaps(n)), append(plot.Flagged, make([]bool, n))
		}
		for _, cell := range b.Split(runs, y, x) {
			row, column := down.position(cell[0]), across.position(cell[0])
			plot.Values[row][column], plot.Flagged[row][column] = b.measure(q, b.winners(l, cell))
		}
		b.add(plotting.Panel{Title: title, X: across.axis, Y: down.axis, Plot: plot})
	})
	if len(l.pooled) > 0 {
		b.remarkOnPooling(l, "Cells", q.statistic)
	}
	return b.caption(q.noun + " by " + b.Noun(x) + " and " + b.Noun(y))
}

func jointEffect(s *wording.Study, spec experiments.Figure, on string) string {
	if spec.X == "" || spec.Y == "" {
		return effectOfX(s, spec, on)
	}
	return "the joint effect of " + s.Heads([]string{spec.X, spec.Y})
}
