// Command report turns studies of numerical optimization into PDF reports.
//
//	report [flags] [STUDY.yaml ...]
//
// With no file it builds the bundled studies. The exit status is 0 when all is built, 1 when the build fails, and 2
// for bad input or usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/pflag"

	"optreport/experiments"
	"optreport/report"
)

const (
	exitBuilt    = 0
	exitFailed   = 1
	exitBadInput = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c, err := parse(args, stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return exitBuilt
	}
	if err != nil {
		fmt.Fprintf(stderr, "report: %v\nRun `report --help` for the flags.\n", err)
		return exitBadInput
	}
	if c.quiet {
		stdout = io.Discard
	}
	return exitStatus(build(ctx, c, stdout, stderr), stderr)
}

func build(ctx context.Context, c command, stdout, stderr io.Writer) error {
	studies, err := load(c.files, c.root)
	if err != nil {
		return err
	}
	c.options.OnWarning = func(d experiments.Diagnostic) { fmt.Fprintln(stderr, d) }
	if len(studies) > 1 {
		c.options.OnStudy = func(_ *experiments.Study, pdf string) { fmt.Fprintln(stdout, "Wrote", pdf) }
	}
	summary, err := report.Build(ctx, studies, c.options)
	if err == nil || summary.PDF != "" {
		fmt.Fprintf(stdout, "Runs: %d computed, %d from the cache\n", summary.Computed, summary.Cached)
	}
	if summary.PDF != "" {
		fmt.Fprintln(stdout, "Wrote", summary.PDF)
	}
	return err
}

// load reads the study files and reports all their faults together. No file means the bundled studies.
func load(files []string, root string) ([]*experiments.Study, error) {
	if len(files) == 0 {
		return experiments.Bundled()
	}
	var studies []*experiments.Study
	var faults []error
	for _, file := range files {
		study, err := experiments.Load(file, experiments.LoadOptions{Root: root})
		studies, faults = append(studies, study), append(faults, err)
	}
	return studies, errors.Join(faults...)
}

// exitStatus prints an error, and returns the status that it stands for.
func exitStatus(err error, stderr io.Writer) int {
	_, isBadInput := errors.AsType[experiments.Diagnostics](err)
	_, isUnexpected := errors.AsType[*report.ExpectationError](err)
	switch {
	case err == nil:
		return exitBuilt
	case isBadInput:
		fmt.Fprintln(stderr, err)
		return exitBadInput
	case isUnexpected:
		fmt.Fprintln(stderr, err)
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "report: interrupted")
	default:
		fmt.Fprintln(stderr, "report:", err)
	}
	return exitFailed
}
