package amount

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// Count reads a whole number from 0 to [model.MaxCount], with read as the parser of numbers.
func Count(text string, read func(string) (float64, error)) (int32, error) {
	number, err := read(text)
	switch {
	case errors.Is(err, ErrTwoWays):
		return 0, err
	case errors.Is(err, ErrNoNumber) || HasCurrency(text):
		return 0, ErrNoNumber
	case errors.Is(err, errNegative):
		return 0, errors.New("is negative; a count is 0 or more")
	case errors.Is(err, errDigits) || number != math.Trunc(number):
		return 0, errors.New("is not a whole number; round it, or count in a smaller unit")
	case err != nil || number > model.MaxCount:
		return 0, fmt.Errorf("is above %d, the highest count; count in a larger unit", model.MaxCount)
	}
	return int32(number), nil
}

// IsAny reports a word that sets no limit in place of a count, which [model.MaxCount] stands for.
func IsAny(text string) bool { return strings.EqualFold(text, "any") || IsInfinite(text) }

// PairCapacity reads a count from 1 up, or "any".
func PairCapacity(text string) (int32, error) {
	if IsAny(text) {
		return model.MaxCount, nil
	}
	count, err := Count(text, Plain)
	if err != nil || count == 0 {
		return 0, fmt.Errorf("is neither a whole number from 1 to %d nor the word any", model.MaxCount)
	}
	return count, nil
}
