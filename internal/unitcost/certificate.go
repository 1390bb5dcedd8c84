package unitcost

import (
	"context"

	"github.com/rmaopt/rmaopt/internal/cover"
	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
)

// Prove adds to a certificate, whose unit is the price of an edge, the bound of
// the answer's covers as far as a packing or the covering LP shows it. Each
// weighed target t becomes a cut around the set S of all that reaches it,
//
//	x(δ⁻(S)) ≥ 1,   or x(δ⁺(S)) ≥ 1 for a cover by left ends,
//
// with the weight of t as its multiplier.
func Prove(
	ctx context.Context, in *model.Instance, answer Answer, backend solver.Backend, c *model.Certificate,
) error {
	proof := model.Proof{Bound: int64(answer.Bound)}
	step := model.Multipliers{Shift: cover.WeightShift}
	for _, side := range answer.Covers {
		duals, err := cover.Duals(ctx, side.DAG, side.Targets, side.Sources, backend)
		if err != nil {
			return err
		}
		groupOf := graph.Filled(side.DAG.Len(), model.None)
		lefts := graph.Buckets(side.DAG.Len(), side.Left)
		rights := graph.Buckets(side.DAG.Len(), side.Right)
		for _, dual := range duals {
			var groups []int32
			for i, component := range dual.Above {
				if groupOf[component] == model.None {
					group := model.Group{
						Left:  names(in.Left, lefts.Of(component)),
						Right: names(in.Right, rights.Of(component)),
					}
					if i == 0 && c.Fail == model.FailEdge {
						group = countedEnd(group, side.ByLeft)
					}
					groupOf[component] = int32(len(c.Groups))
					c.Groups = append(c.Groups, group)
				}
				groups = append(groups, groupOf[component])
			}
			row := model.ProofRow{Entering: groups}
			if side.ByLeft {
				row = model.ProofRow{Leaving: groups}
			}
			step.Rows = append(step.Rows, int32(len(proof.Rows)))
			step.Values = append(step.Values, dual.Weight)
			proof.Rows = append(proof.Rows, row)
		}
	}
	if len(proof.Rows) > 0 {
		proof.Nodes = []model.ProofNode{{Steps: []model.Multipliers{step}}}
		c.Proofs = append(c.Proofs, proof)
	}
	return nil
}

// countedEnd halves the group of a critical edge, which its cut must cross.
func countedEnd(edge model.Group, left bool) model.Group {
	if left {
		return model.Group{Left: edge.Left}
	}
	return model.Group{Right: edge.Right}
}

func names(all []string, vertices []int32) []string {
	picked := make([]string, len(vertices))
	for i, v := range vertices {
		picked[i] = all[v]
	}
	return picked
}
