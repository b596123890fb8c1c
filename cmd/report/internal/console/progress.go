package console

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"optreport/experiments"
)

const (
	tick = 125 * time.Millisecond

	// A log gets a line when logStep more of the work is done, but at most once in logPause, and at least once in
	// logSilence, so that a long run does not look like a hang.
	logStep    = 0.1
	logPause   = 5 * time.Second
	logSilence = time.Minute
)

// A meter shows how far a build has come.
type meter interface {
	show(p experiments.Progress, elapsed time.Duration)
	// clear makes room for a message.
	clear()
}

// Track shows the progress that update receives, until stop is called. A quick build shows none.
func (c *Console) Track() (update func(experiments.Progress), stop func()) {
	var latest experiments.Progress
	update = func(p experiments.Progress) {
		c.mu.Lock()
		defer c.mu.Unlock()
		latest = p
	}
	if c.Quiet {
		return update, func() {}
	}
	c.setMeter(c.newMeter())
	begun, done := time.Now(), make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(tick):
				c.mu.Lock()
				c.meter.show(latest, time.Since(begun))
				c.mu.Unlock()
			}
		}
	})
	return update, func() {
		close(done)
		ticking.Wait()
		c.setMeter(nil)
	}
}

func (c *Console) newMeter() meter {
	if c.terminal {
		return newBar(c.stderr, Width(c.stderr))
	}
	return &logLines{w: c.stdout}
}

func (c *Console) setMeter(m meter) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.meter != nil {
		c.meter.clear()
	}
	c.meter = m
}

// share returns how much of a build is done. A few long runs can hold nearly all the estimated work, so the count of
// runs weighs as much, and keeps the meter moving.
func share(p experiments.Progress) float64 {
	return (p.Fraction + float64(p.Done)/float64(max(p.Total, 1))) / 2
}

func stage(p experiments.Progress) string {
	switch {
	case p.Total == 0:
		return "running"
	case p.Done == p.Total:
		return "writing"
	}
	return fmt.Sprintf("%d of %d runs", p.Done, p.Total)
}

// bar is the meter of a terminal.
type bar struct{ *progressbar.ProgressBar }

func newBar(w io.Writer, columns int) bar {
	const words = 42 // the columns that the percentage, the stage and the time can take
	return bar{progressbar.NewOptions(100,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(min(max(columns-words, 1), 40)),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(),
	)}
}

// The bar's writes fail only with the terminal, and then there is no one to tell.
func (b bar) show(p experiments.Progress, elapsed time.Duration) {
	_ = b.Set(min(int(100*share(p)), 99)) // a full bar would end, and the pages are still to come
	b.Describe(fmt.Sprintf("%s, %s", stage(p), elapsed.Truncate(time.Second)))
}

func (b bar) clear() { _ = b.Clear() }

// logLines is the meter of a file or pipe.
type logLines struct {
	w     io.Writer
	at    time.Duration // of the last line
	share float64
}

func (l *logLines) show(p experiments.Progress, elapsed time.Duration) {
	since := elapsed - l.at
	if since >= logSilence || since >= logPause && share(p) >= l.share+logStep {
		l.at, l.share = elapsed, share(p)
		fmt.Fprintf(l.w, "%3d%%  %s, %s\n", int(100*share(p)), stage(p), elapsed.Truncate(time.Second))
	}
}

func (*logLines) clear() {}
