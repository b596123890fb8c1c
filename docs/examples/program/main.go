// Program adds a method and a black-box objective to optreport, and builds the study mine.yaml with them.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"optreport/experiments"
	"optreport/experiments/solver"
	"optreport/report"
)

// unitDescent chooses only the direction; the line search and the stopping tests come from the study.
type unitDescent struct{}

func (unitDescent) Direction(d []float64, at solver.Iterate) {
	length := 0.0
	for _, g := range at.Gradient {
		length = math.Hypot(length, g)
	}
	for i, g := range at.Gradient {
		d[i] = -g / length
	}
}

// blackBox has only values, so differences stand in for its derivatives.
func blackBox(x []float64) float64 { return math.Cosh(x[0]-1) + math.Cosh(x[0]+2*x[1]) }

func main() {
	if err := build("out"); err != nil {
		log.Fatal(err)
	}
}

func build(out string) error {
	err := solver.Register(solver.Method{
		Description: solver.Description{
			Name:    "unit-descent",
			Title:   "unit descent",
			Doc:     "The direction is the negative gradient, scaled to length $1$.",
			Formula: `d_k = -\nabla f(x_k) / \|\nabla f(x_k)\|`,
		},
		New: func(int, solver.Settings) solver.Director { return unitDescent{} },
	})
	if err != nil {
		return err
	}
	if err := experiments.RegisterObjective("black-box", func(int) solver.Objective { return solver.Func(blackBox) }); err != nil {
		return err
	}
	study, err := experiments.Load("mine.yaml", experiments.LoadOptions{})
	if err != nil {
		return err
	}
	_, err = report.Build(context.Background(), []*experiments.Study{study}, report.Options{
		Out:       out,
		OnWarning: func(d experiments.Diagnostic) { log.Print(d) },
		OnStudy:   func(_ *experiments.Study, pdf string) { fmt.Println("Wrote", pdf) },
	})
	return err
}
