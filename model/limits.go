package model

// The largest input that rmaopt accepts.
const (
	// MaxVertices limits each side of an instance, and the vertices of a digraph.
	MaxVertices = 20_000_000
	// MaxEdges limits edges and offers together, and the arcs of a digraph.
	MaxEdges = 200_000_000
	// MaxPrice limits one price.
	MaxPrice = 1e15
	// MaxNameBytes limits the length of a name.
	MaxNameBytes = 1024
	// MaxCount limits one demand or capacity.
	MaxCount = 1_000_000
	// MaxTotalCount limits the sum of the demands in a scenario, and that of the capacities.
	MaxTotalCount = 1_000_000_000
	// MaxLosses limits the losses at once.
	MaxLosses = 1000
	// MaxScenarios limits the scenarios. Their number times that of the vertices is at most MaxEdges.
	MaxScenarios = 10_000
)
