package verify

// criticalArcs returns the arcs whose loss alone is not survived. The flow must reach k.
func (n *network) criticalArcs() (critical []int32, err error) {
	component := n.residualComponents()
	for _, arc := range n.losable() {
		tail, head := n.ends(arc)
		switch {
		case n.flow(arc) == 0:
		case component[tail] != component[head]:
			critical = append(critical, arc)
		case n.capacity(arc) == 1:
			// The arc is full, so the path from its tail to its head is a detour.
		case n.meter.err() != nil:
			return nil, n.meter.err()
		case !n.survives(arc):
			critical = append(critical, arc)
		}
	}
	return critical, nil
}

// residualComponents gives two nodes the same number if halves with room lead from each to the other.
func (n *network) residualComponents() []int32 {
	residual := adjacency{start: make([]int32, 1, n.out.len()+1), heads: make([]int32, 0, len(n.head))}
	for node := range int32(n.out.len()) {
		for _, half := range n.out.of(node) {
			if n.room[half] > 0 {
				residual.heads = append(residual.heads, n.head[half])
			}
		}
		residual.start = append(residual.start, int32(len(residual.heads)))
	}
	n.meter.work += 3 * len(n.head)
	component, _ := strongComponents(&residual)
	return component
}
