// Package lpsolve is the back end for lp_solve 5.5, whose shared library is
// loaded on first use. Nothing of lp_solve is needed to build.
//
// The library is looked for under its usual names and in the usual places on
// Linux and macOS. If the environment variable RMAOPT_LPSOLVE is set, it is the
// path of the library, and no other is tried. Without the library, or in a
// build without cgo, each call returns [solver.ErrUnavailable].
//
// lp_solve has global state, so runs take turns. Each point that it returns is
// checked against the rows, and each optimum of an LP against its duals. A MILP that
// needs branching is refused if its objective is over 1e10 times the common
// divisor of the costs, as lp_solve could then miss the optimum.
package lpsolve

import "github.com/rmaopt/rmaopt/solver"

// New returns the back end.
func New() solver.Backend { return backend{} }

type backend struct{}

func (backend) Name() string {
	version, err := loadedVersion()
	if err != nil {
		return "lp_solve (not available)"
	}
	return "lp_solve " + version
}

func (backend) NewLP() (solver.LP, error) {
	if _, err := loadedVersion(); err != nil {
		return nil, err
	}
	return &program{}, nil
}
