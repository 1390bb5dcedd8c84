package model

// Requirement says what must survive. Its zero value asks that a full
// assignment survives the loss of any one edge.
type Requirement struct {
	K      Size
	Fail   Failure
	Losses Losses
	Budget Budget
}

// Size is the size of the assignment to keep. Its zero value is a full one, as
// [Instance.Goal] defines it: for a matching, the vertices of the smaller side.
type Size struct {
	exact, largest bool
	edges          int
}

// Exactly returns the size of k edges.
func Exactly(k int) Size { return Size{exact: true, edges: k} }

// Largest returns the size of the largest matching before anything is bought.
func Largest() Size { return Size{largest: true} }

// Resolve returns the size as a number, for an instance whose largest matching
// has the given size. A size that no graph on these vertices has is an error
// that wraps [ErrInvalid]. It takes every count for 1; [Instance.Goal] does not.
func (s Size) Resolve(in *Instance, largest int) (int, error) {
	if in == nil {
		return 0, invalidf("the instance is nil")
	}
	smallerSide := min(len(in.Left), len(in.Right))
	switch {
	case s.largest:
		return largest, nil
	case !s.exact:
		return smallerSide, nil
	case s.edges < 0 || s.edges > smallerSide:
		return 0, invalidf("k is %d; choose from 0 to %d, the size of the smaller side", s.edges, smallerSide)
	default:
		return s.edges, nil
	}
}

// Failure is the kind of thing that may be lost.
type Failure int

// The kinds of failure.
const (
	FailEdge Failure = iota
	FailLeft
	FailRight
)

var failureNames = [...]string{"edge", "left", "right"}

// String returns "edge", "left" or "right".
func (f Failure) String() string {
	if f.Validate() != nil {
		return "unknown"
	}
	return failureNames[f]
}

// Validate reports a value that is none of the three constants.
func (f Failure) Validate() error {
	if f < FailEdge || f > FailRight {
		return invalidf("unknown kind of failure %d", int(f))
	}
	return nil
}

// MarshalText returns the word of [Failure.String].
func (f Failure) MarshalText() ([]byte, error) { return []byte(f.String()), f.Validate() }

// UnmarshalText reads the word of [Failure.String].
func (f *Failure) UnmarshalText(text []byte) error {
	for kind, name := range failureNames {
		if name == string(text) {
			*f = Failure(kind)
			return nil
		}
	}
	return invalidf("%q cannot fail; choose edge, left or right", text)
}
