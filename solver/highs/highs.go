// Package highs is the back end for HiGHS 1.12, which is linked in.
// In a build without cgo, each call returns [solver.ErrUnavailable].
package highs

import "github.com/rmaopt/rmaopt/solver"

// New returns the back end.
func New() solver.Backend { return backend{} }

type backend struct{}
