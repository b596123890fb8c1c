package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"optreport/report"
)

// command is what the command line asks for.
type command struct {
	files   []string
	root    string
	quiet   bool
	options report.Options
}

func parse(args []string, help io.Writer) (command, error) {
	var c command
	o := &c.options
	flags := pflag.NewFlagSet("report", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() {
		fmt.Fprintf(help, "Usage: report [flags] [STUDY.yaml ...]\n\nWith no file, builds the bundled studies.\n\n%s", flags.FlagUsages())
	}
	flags.StringVar(&o.Out, "out", "out", "write the reports into `DIR`")
	flags.Func("jobs", "use `N` cores (default all)", count(&o.Jobs))
	flags.BoolVar(&o.NoCache, "no-cache", false, "compute everything again")
	flags.BoolVar(&o.NoTimes, "no-times", false, "leave measured times out, so that the output is reproducible")
	flags.Func("max-n", "make a draft that skips runs with more than `N` variables", count(&o.MaxN))
	flags.StringVar(&o.CacheDir, "cache", "", "keep the cache in `DIR` (default OUT/.cache)")
	flags.Func("shard", "compute only share `I/N` of the runs, into the cache", shard(o))
	flags.StringVar(&c.root, "root", "", "let studies read below `DIR` (default each study's own folder)")
	flags.Func("formats", "write each figure in this `LIST` of formats, or none (default pdf,svg,png)", formats(o))
	flags.BoolVar(&o.Strict, "strict", false, "fail on warnings")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print only warnings and errors")
	if err := flags.Parse(args); err != nil {
		return c, err
	}
	c.files = flags.Args()
	if epoch := os.Getenv("SOURCE_DATE_EPOCH"); epoch != "" {
		seconds, err := strconv.ParseInt(epoch, 10, 64)
		if err != nil {
			return c, fmt.Errorf("SOURCE_DATE_EPOCH is %q, and must be a whole number of seconds", epoch)
		}
		o.Date = time.Unix(seconds, 0).UTC()
	}
	return c, nil
}

// count reads a positive whole number, which may be written as 1e4.
func count(n *int) func(string) error {
	return func(text string) error {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || v < 1 || v != math.Trunc(v) {
			return fmt.Errorf("use a whole number from 1")
		}
		*n = int(min(v, math.MaxInt32))
		return nil
	}
}

func shard(o *report.Options) func(string) error {
	return func(text string) error {
		share, shares, _ := strings.Cut(text, "/")
		if count(&o.Shard)(share) != nil || count(&o.Shards)(shares) != nil || o.Shard > o.Shards {
			return fmt.Errorf("use I/N with I from 1 to N, as in 2/3")
		}
		return nil
	}
}

func formats(o *report.Options) func(string) error {
	return func(text string) error {
		o.Formats = []string{}
		for name := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r == ',' || r == ' ' }) {
			if name != "none" {
				o.Formats = append(o.Formats, name)
			}
		}
		return nil
	}
}
