package branchcut

import "testing"

// DivideAlways gives even a tiny problem zones and regions, until the test ends.
func DivideAlways(t *testing.T) {
	usual := divisible
	divisible.fewestVertices = 0
	divisible.mostCrossing = 1
	divisible.slowLP = 0
	divisible.fewestFractional = 0
	t.Cleanup(func() { divisible = usual })
}
