package verify

import (
	"context"
	"math"
	"math/bits"
)

// Invariant: no number in a check wraps around. A cost that is too large is lowered, which can
// only lower a bound. Sums are held in 128 bits. Any other overflow rejects the certificate.

// The limits on checking a certificate, beyond time and memory in proportion to the input.
const (
	// maxWork limits the variables and coefficients that are visited.
	maxWork = 1 << 38
	// maxTerms limits the coefficients that a table of rows holds at once.
	maxTerms = 1 << 26
	// maxShift is the largest for which 2^Shift is an int64.
	maxShift = 62
	// workPerPoll is the work between two looks at the context.
	workPerPoll = 1 << 16
)

// budget counts work, and ends it at the limit or with the context.
type budget struct {
	ctx            context.Context
	work, nextPoll int64
	maxWork        int64
	maxTerms       int
}

func newBudget(ctx context.Context) *budget {
	return &budget{ctx: ctx, maxWork: maxWork, maxTerms: maxTerms}
}

// spend returns an error once the work is over its limit or the context has ended.
func (b *budget) spend(work int) error {
	b.work += int64(work)
	if b.work < b.nextPoll {
		return nil
	}
	if b.work > b.maxWork {
		return rejectf("the certificate takes more than %d operations to check", b.maxWork)
	}
	b.nextPoll = min(b.work+workPerPoll, b.maxWork)
	return b.ctx.Err()
}

func overflow() error { return rejectf("a number in the certificate overflows") }

// product multiplies a by b, which is not negative.
func product(a, b int64) (result int64, fits bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

// scaled returns units times 2^shift, or the largest int64 if that is more.
func scaled(units int64, shift int) int64 {
	if units > math.MaxInt64>>shift {
		return math.MaxInt64
	}
	return units << shift
}

// reduced returns cost − load for a cost that is not negative, or the largest int64 if that is more.
func reduced(cost, load int64) int64 { return min(cost, math.MaxInt64+min(load, 0)) - load }

func halfRoundedUp(x int64) int64 { return x>>1 + x&1 }

// dividedUp returns ⌈a / b⌉ for a ≥ 0 and b > 0.
func dividedUp(a, b int64) int64 { return (a + b - 1) / b }

// wide is a 128-bit integer, which no sum of int64s within the budget overflows.
type wide struct {
	high int64
	low  uint64
}

func (w *wide) add(x int64) {
	var carry uint64
	w.low, carry = bits.Add64(w.low, uint64(x), 0)
	signExtension := x >> 63
	w.high += signExtension + int64(carry)
}

func (w wide) negative() bool { return w.high < 0 }

// ceiling returns w / 2^shift rounded up, but at least 0 and at most the largest int64.
func (w wide) ceiling(shift int) int64 {
	w.add(1<<shift - 1)
	switch {
	case w.negative():
		return 0
	case w.high>>shift != 0:
		return math.MaxInt64
	default:
		quotient := uint64(w.high)<<(64-shift) | w.low>>shift
		return int64(min(quotient, math.MaxInt64))
	}
}

// shortOf returns units * 2^shift - w, within the same limits as ceiling.
func (w wide) shortOf(units int64, shift int) int64 {
	high, low := bits.Mul64(uint64(units), 1<<shift)
	low, borrow := bits.Sub64(low, w.low, 0)
	difference := wide{high: int64(high) - w.high - int64(borrow), low: low}
	return difference.ceiling(0)
}
