package weighted

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/internal/residual"
	"github.com/rmaopt/rmaopt/internal/steiner"
	"github.com/rmaopt/rmaopt/model"
)

func TestAPartHasAnAnswerWhenNoTimeIsLeft(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	answers := 0
	for seed := range uint64(200) {
		in := brute.Random(
			rand.New(rand.NewPCG(seed, 1)),
			brute.Shape{Left: 4, Right: 4, Pricing: brute.Listed},
		)
		if _, err := residual.Split(t.Context(), in, 4, model.FailEdge); errors.Is(err, model.ErrInfeasible) {
			continue
		}
		task := Task{Instance: in, K: 4, Scale: price.Of(1), Grace: ended}
		result, err := task.solvePart(
			ended,
			&part{Piece: residual.Whole(in, 4)},
			steiner.Options{Grace: ended},
		)
		var added []model.Edge
		for _, arc := range result.Chosen {
			added = append(added, in.Offers[arc].Edge)
		}
		if answers++; err != nil || !brute.Robust(in, 4, model.FailEdge, added) {
			t.Fatalf("seed %d: got %v and %v", seed, added, err)
		}
	}
	if answers < 20 {
		t.Errorf("only %d instances had an answer", answers)
	}
}
