package linalg

// columns is a sparse matrix that grows a column at a time.
type columns struct {
	start, rows []int32
	values      []float64
}

func (c *columns) reset() {
	c.start, c.rows, c.values = append(c.start[:0], 0), c.rows[:0], c.values[:0]
}

func (c *columns) add(row int32, v float64) {
	if v = flush(v); v != 0 {
		c.rows, c.values = append(c.rows, row), append(c.values, v)
	}
}

func (c *columns) finishColumn() { c.start = append(c.start, int32(len(c.rows))) }

func (c *columns) column(k int32) ([]int32, []float64) {
	lo, hi := c.start[k], c.start[k+1]
	return c.rows[lo:hi], c.values[lo:hi]
}

// abandonColumn drops all that was added since the last finishColumn.
func (c *columns) abandonColumn() {
	end := c.start[len(c.start)-1]
	c.rows, c.values = c.rows[:end], c.values[:end]
}
