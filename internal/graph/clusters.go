package graph

import (
	"cmp"
	"slices"
)

// Tie is a weighted edge.
type Tie struct {
	Ends   [2]int32
	Weight float64
}

// Clusters divides the vertices into connected sets of at most the given size, so that the ties
// between sets are light. In each pass, pairs of sets merge in the order of weight / (size·size),
// which keeps them round. It reorders the ties, and takes O(m log m) for m of them if few
// vertices are hubs.
func Clusters(vertices int, ties []Tie, largest int) (cluster []int32, count int) {
	sets := NewPartition(vertices)
	size := Filled(vertices, 1)
	merged := NewMarks(vertices)
	var densities []Tie
	for len(ties) > 0 {
		densities = densities[:0]
		for _, t := range ties {
			t.Weight /= float64(size[t.Ends[0]] * size[t.Ends[1]])
			densities = append(densities, t)
		}
		slices.SortFunc(densities, func(a, b Tie) int { return cmp.Compare(b.Weight, a.Weight) })
		merged.Clear()
		// A set whose best partners are taken waits for the next pass.
		for _, t := range densities[:1+len(ties)/2] {
			a, b := t.Ends[0], t.Ends[1]
			if merged.Has(a) || merged.Has(b) || a == b {
				continue
			}
			merged.Add(a)
			merged.Add(b)
			sum := size[a] + size[b]
			sets.Join(a, b)
			size[sets.Find(a)] = sum
		}
		ties = between(sets, ties)
		ties = slices.DeleteFunc(ties, func(t Tie) bool { return size[t.Ends[0]]+size[t.Ends[1]] > largest })
	}
	return sets.Number()
}

// between returns one tie for each two sets, with the weight of all between them.
func between(sets Partition, ties []Tie) []Tie {
	for i, t := range ties {
		a, b := sets.Find(t.Ends[0]), sets.Find(t.Ends[1])
		ties[i].Ends = [2]int32{min(a, b), max(a, b)}
	}
	key := func(t Tie) int64 { return int64(t.Ends[0])<<32 | int64(t.Ends[1]) }
	slices.SortFunc(ties, func(a, b Tie) int { return cmp.Compare(key(a), key(b)) })
	summed := ties[:0]
	for _, t := range ties {
		switch last := len(summed) - 1; {
		case t.Ends[0] == t.Ends[1]:
		case last >= 0 && summed[last].Ends == t.Ends:
			summed[last].Weight += t.Weight
		default:
			summed = append(summed, t)
		}
	}
	return summed
}
