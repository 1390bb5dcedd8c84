package highs

/*
#include <stdlib.h>
#include "api.h"
#include "scheduler.h"

// The input of a callback begins with the int user_interrupt.
static void relayStop(int type, const char *message, const void *out, void *in, void *flag) {
	if (in) *(int *)in = __atomic_load_n((int *)flag, __ATOMIC_RELAXED);
}

static void watchFlag(void *highs, int *flag) {
	enum { simplexInterrupt = 1, ipmInterrupt = 2, mipInterrupt = 6 };
	Highs_setCallback(highs, relayStop, flag);
	Highs_startCallback(highs, simplexInterrupt);
	Highs_startCallback(highs, ipmInterrupt);
	Highs_startCallback(highs, mipInterrupt);
}

static void storeFlag(int *flag, int value) { __atomic_store_n(flag, value, __ATOMIC_RELAXED); }
*/
import "C"

import (
	"context"
	"fmt"
	"math"
	"syscall"
	"time"
	"unsafe"

	_ "github.com/bartolsthoorn/gohighs/highs" // for the static library and its link flags
)

// The values of HighsModelStatus and HighsSolutionStatus that matter here.
const (
	statusEmpty      = 6
	statusOptimal    = 7
	statusInfeasible = 8
	statusTimeLimit  = 13
	statusInterrupt  = 17

	solutionFeasible = 2
	callFailed       = -1
)

// handle is one HiGHS instance.
type handle struct {
	highs unsafe.Pointer
	stop  *C.int // the callbacks interrupt a run once this is 1; it is in C memory, as HiGHS keeps it

	// scheduler stands in for the calling thread's during a call, as scheduler.c explains.
	// If it is nil, each call gets a new thread instead.
	scheduler *C.Scheduler
}

var swapsSchedulers = bool(C.rmaopt_highs_canSwap())

func newHandle() *handle {
	h := &handle{highs: C.Highs_create(), stop: (*C.int)(C.calloc(1, C.sizeof_int))}
	if swapsSchedulers {
		h.scheduler = (*C.Scheduler)(C.calloc(1, C.sizeof_Scheduler))
	}
	C.Highs_setBoolOptionValue(h.highs, cString("output_flag"), 0)
	h.setInt("threads", 1)
	C.watchFlag(h.highs, h.stop)
	return h
}

func (h *handle) close() {
	if errno := C.rmaopt_highs_destroy(h.highs, h.scheduler); errno != 0 {
		C.Highs_clearModel(h.highs) // with no thread to destroy it on, free what we can
	}
	C.free(unsafe.Pointer(h.scheduler))
	C.free(unsafe.Pointer(h.stop))
}

// run solves the model and returns its status.
func (h *handle) run(ctx context.Context) (int, error) {
	if ctx.Err() != nil {
		return statusInterrupt, nil //nolint:nilerr // the end of the context is a status
	}
	// Presolve and sub-MIPs watch the clock, but not the flag.
	seconds := math.Inf(1)
	deadline, limited := ctx.Deadline()
	if limited {
		seconds = max(time.Until(deadline).Seconds(), 0) + 0.01
	}
	C.Highs_zeroAllClocks(h.highs)
	h.setFloat("time_limit", seconds)

	// The flag is raised when the context ends.
	C.storeFlag(h.stop, 0)
	raised := make(chan struct{})
	unregister := context.AfterFunc(ctx, func() {
		C.storeFlag(h.stop, 1)
		close(raised)
	})
	errno := C.rmaopt_highs_run(h.highs, h.scheduler)
	inTime := unregister()
	if !inTime {
		<-raised // or the flag might be set during the next run, or after it is freed
	}
	if errno != 0 {
		return 0, fmt.Errorf("starting a thread for HiGHS: %w", syscall.Errno(errno))
	}
	// On a busy machine HiGHS can see the deadline pass before the context does.
	if limited && time.Until(deadline) <= 0 {
		<-ctx.Done()
	}
	return int(C.Highs_getModelStatus(h.highs)), nil
}

func (h *handle) setInt(option string, value int) {
	C.Highs_setIntOptionValue(h.highs, cString(option), C.int(value))
}

func (h *handle) setFloat(option string, value float64) {
	C.Highs_setDoubleOptionValue(h.highs, cString(option), C.double(value))
}

func (h *handle) setString(option, value string) {
	C.Highs_setStringOptionValue(h.highs, cString(option), cString(value))
}

func (h *handle) intInfo(name string) int {
	var value C.int
	C.Highs_getIntInfoValue(h.highs, cString(name), &value)
	return int(value)
}

func (h *handle) floatInfo(name string) float64 {
	value := C.double(math.Inf(-1))
	C.Highs_getDoubleInfoValue(h.highs, cString(name), &value)
	return float64(value)
}

func (backend) Name() string { return "HiGHS " + C.GoString(C.Highs_version()) }

// checked turns the status of a call into an error. A warning is none.
func checked(status C.int, action string) error {
	if status == callFailed {
		return fmt.Errorf("HiGHS refused to %s", action)
	}
	return nil
}

// cString returns a terminated copy in Go memory, which needs no freeing.
func cString(s string) *C.char {
	return (*C.char)(unsafe.Pointer(unsafe.SliceData(append([]byte(s), 0))))
}

func cInts(s []int32) *C.int { return (*C.int)(unsafe.SliceData(s)) }

func cDoubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }
