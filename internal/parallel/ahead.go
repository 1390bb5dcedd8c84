package parallel

import "iter"

// mostAhead is the number of values that a sequence may run ahead of its reader.
const mostAhead = 1024

// Pull is [iter.Pull], but with ahead set the sequence runs on by itself on
// another goroutine. The reader sees the same values either way. Stop waits
// for the sequence to end, and returns the values that were never read.
func Pull[T any](ahead bool, sequence iter.Seq[T]) (next func() (T, bool), stop func() []T) {
	if !ahead {
		next, stop := iter.Pull(sequence)
		return next, func() []T {
			stop()
			return nil
		}
	}
	values := make(chan T, mostAhead)
	var producer group
	producer.start(func() {
		defer close(values)
		for value := range sequence {
			values <- value
		}
	})
	next = func() (T, bool) {
		value, ok := <-values
		if !ok {
			producer.wait()
		}
		return value, ok
	}
	return next, func() (unread []T) {
		for {
			value, ok := next()
			if !ok {
				return unread
			}
			unread = append(unread, value)
		}
	}
}
