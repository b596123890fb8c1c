package experiments_test

import (
	"context"
	"fmt"
	"log"

	"optreport/experiments"
)

func Example() {
	study, err := experiments.Load("testdata/published/newton-basin.yaml", experiments.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := experiments.Execute(context.Background(), []*experiments.Study{study}, experiments.ExecuteOptions{}); err != nil {
		log.Fatal(err)
	}
	for _, run := range study.Select(experiments.Selection{Of: []string{"conditioning"}}) {
		fmt.Println("kappa", run.Value("kappa"), "takes", run.Result.Iterations)
	}
	// Output:
	// kappa 1 takes 1
	// kappa 10 takes 84
	// kappa 100 takes 942
}
