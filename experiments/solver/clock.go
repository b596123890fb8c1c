package solver

import (
	"context"
	"math"
	"time"
)

// clock times a run, and notices when its time is up or its context has ended. Reading the time costs as much as a
// whole iteration on a small problem, so it is read only about once in readingInterval.
type clock struct {
	ctx     context.Context
	limit   float64 // seconds
	began   time.Time
	reading float64
	// stride is the number of iterations between readings, and left of those until the next.
	stride, left int
	expired      bool
	err          error // of the context
}

const (
	readingInterval = 20e-6
	longestStride   = 256
)

func (c *clock) start() { c.began, c.stride = time.Now(), 1 }

func (c *clock) elapsed() float64 { return time.Since(c.began).Seconds() }

// tick is called once per iterate. It returns the seconds so far, or NaN if it did not look.
func (c *clock) tick() float64 {
	if c.left--; c.left > 0 {
		return math.NaN()
	}
	before := c.reading
	c.interrupted()
	if gap := c.reading - before; gap < readingInterval/2 {
		c.stride = min(2*c.stride, longestStride)
	} else if gap > 2*readingInterval {
		c.stride = max(1, int(float64(c.stride)*readingInterval/gap))
	}
	c.left = c.stride
	return c.reading
}

// interrupted reads the time, and tells whether the run must end. Long inner loops call it too.
func (c *clock) interrupted() bool {
	c.reading = c.elapsed()
	c.err = c.ctx.Err()
	c.expired = c.reading >= c.limit || c.err != nil
	return c.expired
}

// interpolate replaces each NaN by a straight line between its neighbours. The first and last entry must be numbers.
func interpolate(seconds []float64) {
	known := 0
	for k, t := range seconds {
		if math.IsNaN(t) {
			continue
		}
		for j := known + 1; j < k; j++ {
			seconds[j] = seconds[known] + (t-seconds[known])*float64(j-known)/float64(k-known)
		}
		known = k
	}
}
