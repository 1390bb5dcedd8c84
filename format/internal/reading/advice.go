package reading

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/rmaopt/rmaopt/format/internal/input"
)

// mainFileAdvice finds a piece of the file in quotes, the end of a clause, or a flag that applies
// to the main file alone.
var mainFileAdvice = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(\\.|[^"\\])*"|; |--(header-row|no-header|layout|delimiter|grid-prices|` +
		`min-level|levels|(left|right|cost|level|safe)-column|ignore-(columns|rows) \d)`)
})

// ErrorIn blames a place, whose line and column count from 1 or are 0.
func (r *State) ErrorIn(line, column int, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	if r.Known != nil {
		cause = r.adviseForSecondFile(cause)
	}
	return input.Errorf(r.File, line, column, "%s", cause)
}

// adviseForSecondFile replaces advice that would change the reading of the main file instead.
func (r *State) adviseForSecondFile(cause string) string {
	end := 0
	for _, at := range mainFileAdvice().FindAllStringIndex(cause, -1) {
		switch found := cause[at[0]:at[1]]; {
		case found == "; ":
			end = at[0]
		case found == "--cost-column" && r.Purpose == ForPrices:
		case strings.HasPrefix(found, "--") && end > 0:
			return cause[:end] + "; if need be, give the table one plain header, and delete what is no data"
		}
	}
	return cause
}
