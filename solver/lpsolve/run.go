package lpsolve

// #include "bridge.h"
import "C"

import (
	"context"
	"sync/atomic"
	"unsafe"
)

// turn is the lock on the library. It is a channel so that waiting can be cancelled.
var turn = make(chan struct{}, 1)

// run hands the whole program to a fresh lp_solve model. That costs about as
// much as a few simplex steps, and avoids lp_solve's editing of solved models.
func (p *program) run(ctx context.Context, how settings) (ending, error) {
	if ctx.Err() != nil {
		return ending{interrupted: true}, nil
	}
	start, index, entry := p.packColumns(how.costScale)
	// The bounds are passed as lower, upper, lower, upper and so on.
	columnBounds := make([]float64, 0, 2*len(p.columns))
	integer := make([]C.uchar, len(p.columns))
	for j, column := range p.columns {
		columnBounds = append(columnBounds, column.Lower, column.Upper)
		integer[j] = C.uchar(flag(column.Integer))
	}
	rowBounds := make([]float64, 0, 2*len(p.rows))
	for _, row := range p.rows {
		rowBounds = append(rowBounds, row.Lower, row.Upper)
	}
	basis, warm := p.packBasis()
	values := make([]float64, len(p.columns))
	duals := make([]float64, len(basis))
	request := C.Request{
		rows:        C.int(len(p.rows)),
		columns:     C.int(len(p.columns)),
		scaling:     C.int(how.scaling),
		simplexType: C.int(how.simplexType),
		branch:      flag(how.branch),
		warm:        flag(how.warm && warm),
		leastGain:   C.double(how.leastGain * how.costScale),
		goodEnough:  C.double(how.goodEnough * how.costScale),
	}

	select {
	case turn <- struct{}{}:
	case <-ctx.Done():
		return ending{interrupted: true}, nil
	}
	stop := new(int32)
	unregister := context.AfterFunc(ctx, func() { atomic.StoreInt32(stop, 1) })
	defer unregister()
	reply := C.lpsolveRun(request, cDoubles(columnBounds), unsafe.SliceData(integer), cDoubles(rowBounds),
		cInts(start), cInts(index), cDoubles(entry),
		cInts(basis), cDoubles(values), cDoubles(duals), (*C.int)(stop))
	<-turn

	end := ending{
		status:      int(reply.status),
		interrupted: reply.interrupted != 0,
		iterations:  int(reply.iterations),
	}
	if reply.hasValues != 0 {
		end.values = values
	}
	if reply.hasDuals != 0 {
		end.duals = duals[1 : 1+len(p.rows)]
		for i := range end.duals {
			end.duals[i] /= how.costScale
		}
	}
	if reply.hasBasis != 0 {
		p.unpackBasis(basis)
	}
	return end, nil
}

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}

func cInts(s []int32) *C.int { return (*C.int)(unsafe.SliceData(s)) }

func cDoubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }
