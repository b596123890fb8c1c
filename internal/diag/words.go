package diag

import "fmt"

// Plural returns a count with its noun, as in "1 row" and "2 rows".
func Plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
