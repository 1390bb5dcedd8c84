package lpsolve

/*
#cgo linux LDFLAGS: -ldl
#include <stdlib.h>
#include "bridge.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"unsafe"

	"github.com/rmaopt/rmaopt/solver"
)

const (
	pathVariable = "RMAOPT_LPSOLVE"
	installHint  = "install it with `apt-get install lp-solve` (Debian, Ubuntu), " +
		"`dnf install lpsolve` (Fedora) or `brew install lp_solve` (macOS), " +
		"or set " + pathVariable + " to the path of liblpsolve55"
)

// loadedVersion loads the library once.
var loadedVersion = sync.OnceValues(func() (string, error) {
	return find(os.Getenv(pathVariable), usualPaths())
})

// find loads the chosen library or, if none is chosen, the first usual one that works.
func find(chosen string, usual []string) (version string, err error) {
	if chosen != "" {
		version, err := load(chosen)
		if err != nil {
			return "", fmt.Errorf("%w: %s names no lp_solve 5.5 library (%w); %s",
				solver.ErrUnavailable, pathVariable, err, installHint)
		}
		return version, nil
	}
	cause := "was not found"
	for _, path := range usual {
		version, err := load(path)
		if err == nil {
			return version, nil
		}
		// A file that is there and does not load is worth telling of.
		if _, statErr := os.Stat(path); statErr == nil && filepath.IsAbs(path) {
			cause = fmt.Sprintf("at %s does not load (%v)", path, err)
		}
	}
	return "", fmt.Errorf("%w: lp_solve 5.5 %s; %s", solver.ErrUnavailable, cause, installHint)
}

// usualPaths lists where packages put the library. A bare name is looked for
// on the loader's own path.
func usualPaths() []string {
	if runtime.GOOS == "darwin" {
		// The loader of macOS would look for a bare name in the working folder too.
		return []string{
			"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib",
			"/opt/local/lib/liblpsolve55.dylib",
		}
	}
	perArchitecture, _ := filepath.Glob("/usr/lib/*-linux-*/lp_solve/liblpsolve55.so")
	return append([]string{
		"liblpsolve55.so", "liblpsolve55.so.0", "/usr/lib/lp_solve/liblpsolve55.so",
		"/usr/lib64/lp_solve/liblpsolve55.so", "/usr/local/lib/liblpsolve55.so",
		"/usr/local/lib/lp_solve/liblpsolve55.so",
	}, perArchitecture...)
}

// load opens one library, and refuses any version but 5.5.
func load(path string) (version string, err error) {
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var v [4]C.int
	if reason := C.lpsolveLoad(name, &v[0]); reason != nil {
		return "", errors.New(C.GoString(reason))
	}
	version = fmt.Sprintf("%d.%d.%d.%d", v[0], v[1], v[2], v[3])
	if v[0] != 5 || v[1] != 5 {
		return "", fmt.Errorf("its version is %s", version)
	}
	return version, nil
}
