package reduce

import (
	"errors"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func square() *model.Instance {
	return &model.Instance{
		Left: []string{"a", "b"}, Right: []string{"x", "y"},
		Edges: []model.Edge{{Left: 0, Right: 0}, {Left: 1, Right: 1}},
	}
}

func TestRostersAreRefused(t *testing.T) {
	errorOf := func(_ any, err error) error { return err }
	for name, change := range map[string]func(*model.Instance){
		"demand":   func(in *model.Instance) { in.Demand = []int32{2, 1} },
		"capacity": func(in *model.Instance) { in.Capacity = []int32{2, 1} },
		"scenario": func(in *model.Instance) { in.Scenarios = []model.Scenario{{Name: "night"}} },
	} {
		in := square()
		change(in)
		for i, err := range []error{
			errorOf(ToPerfectMatching(t.Context(), in, model.Size{})),
			errorOf(ToIndependentEdges(t.Context(), in)),
			errorOf(ToStar(t.Context(), in)),
			errorOf(ToPendantPath(t.Context(), in)),
			errorOf(ToSteinerForest(t.Context(), in, model.Requirement{})),
		} {
			if !errors.Is(err, model.ErrNotApplicable) {
				t.Errorf("%s, reduction %d: got %v", name, i, err)
			}
		}
	}
}

func TestAForbiddenPairDoesNotGoBack(t *testing.T) {
	in := square()
	in.Forbidden = []model.Edge{{Left: 0, Right: 1}}
	image, err := ToIndependentEdges(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	_, err = image.Back([]model.Edge{{Left: 0, Right: 1}, {Left: 1, Right: 0}})
	if !errors.Is(err, model.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
