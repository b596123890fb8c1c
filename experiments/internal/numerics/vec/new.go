package vec

// hugePage is the length, in numbers, of a 2 MiB page.
const hugePage = 1 << 18

// New returns a zero vector. A long one asks for huge pages, as faulting in small ones can cost as much as a whole
// Newton run.
func New(n int) []float64 {
	v := make([]float64, n)
	if n >= 2*hugePage {
		adviseHugePages(v)
	}
	return v
}
