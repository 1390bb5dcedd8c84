//go:build !cgo

package lpsolve

import (
	"context"
	"fmt"

	"github.com/rmaopt/rmaopt/solver"
)

func loadedVersion() (string, error) {
	return "", fmt.Errorf("%w: this build cannot load lp_solve; "+
		"build with CGO_ENABLED=1 and a C and C++ toolchain", solver.ErrUnavailable)
}

func (*program) run(context.Context, settings) (ending, error) {
	_, err := loadedVersion()
	return ending{}, err
}
