package verify

import (
	"context"
	"errors"
	"math"
)

// errOutOfWork ends a search that was allowed only so many steps. It never leaves the package.
var errOutOfWork = errors.New("out of work")

// meter counts the steps of the searches in a network. A step is about one look at an arc.
type meter struct {
	ctx         context.Context
	work, limit int
}

func newMeter(ctx context.Context) *meter { return &meter{ctx: ctx, limit: math.MaxInt} }

// allow lets the searches take so many more steps.
func (m *meter) allow(steps int) { m.limit = m.work + min(steps, math.MaxInt-m.work) }

// err says why a search must stop, if it must.
func (m *meter) err() error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.work > m.limit {
		return errOutOfWork
	}
	return nil
}

// unlessOutOfWork is for a caller that can do with what was found so far.
func unlessOutOfWork(err error) error {
	if errors.Is(err, errOutOfWork) {
		return nil
	}
	return err
}
