package reading

import (
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/internal/parallel"
	"github.com/rmaopt/rmaopt/model"
)

// The number of entries whose names are looked up together, and the number
// that is worth handing to other goroutines.
const (
	smallBatch = 256
	LargeBatch = 8192
)

// batch holds entries whose names are not numbered yet.
type batch struct {
	entries []Entry
	names   [2][]string
	numbers [2][]int32
	// wait is set while other goroutines number the names.
	wait func()
}

// Add lists an entry by name. It takes effect at the next [State.Flush] at the latest.
func (r *State) Add(left, right string, item Entry) error {
	b := r.filling
	b.entries = append(b.entries, item)
	b.names[0] = append(b.names[0], left)
	b.names[1] = append(b.names[1], right)
	switch {
	case !r.Pipelined && len(b.entries) == smallBatch:
		return r.Flush()
	case len(b.entries) < LargeBatch:
		return nil
	}
	// Each side numbers this batch on its own goroutine, while the next one is parsed.
	err := r.collect(r.numbering)
	numberSide := func(side int) { b.number(side, r.Side(side)) }
	b.wait = input.Start(func() { parallel.Each(true, len(b.names), numberSide) })
	r.filling = r.numbering
	r.numbering = b
	return err
}

// Flush numbers the names of all that was added, and lists the entries.
func (r *State) Flush() error {
	if err := r.collect(r.numbering); err != nil {
		return err
	}
	if r.Left == r.Right {
		r.filling.numberInTurn(r.Left)
	} else {
		r.filling.number(0, r.Left)
		r.filling.number(1, r.Right)
	}
	return r.collect(r.filling)
}

func (b *batch) number(side int, known *intern.Table) {
	b.numbers[side] = known.AddAll(b.names[side], b.numbers[side][:0])
}

// numberInTurn numbers each tail before its head.
func (b *batch) numberInTurn(known *intern.Table) {
	names := make([]string, 0, 2*smallBatch)
	for i := range b.entries {
		names = append(names, b.names[0][i], b.names[1][i])
	}
	b.numbers[0], b.numbers[1] = b.numbers[0][:0], b.numbers[1][:0]
	for i, v := range known.AddAll(names, make([]int32, 0, 2*smallBatch)) {
		b.numbers[i%2] = append(b.numbers[i%2], v)
	}
}

// collect lists the entries of a batch once it is numbered, and empties it.
func (r *State) collect(b *batch) error {
	if b.wait != nil {
		b.wait()
		b.wait = nil
	}
	for i, item := range b.entries {
		u, w := b.numbers[0][i], b.numbers[1][i]
		switch {
		case u != intern.None && w != intern.None:
			r.AddPair(model.Edge{Left: u, Right: w}, item)
		case item.Safe && u != intern.None:
			r.SafeLeft = append(r.SafeLeft, u)
		case item.Safe && w != intern.None:
			r.SafeRight = append(r.SafeRight, w)
		}
	}
	b.entries = b.entries[:0]
	b.names[0] = b.names[0][:0]
	b.names[1] = b.names[1][:0]
	return r.CheckSize()
}
