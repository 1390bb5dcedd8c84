package vocab

import (
	"strconv"
)

// CountOf returns a count with its noun, in the singular or the plural.
func CountOf(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return strconv.Itoa(count) + " " + many
}
