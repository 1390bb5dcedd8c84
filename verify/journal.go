package verify

import "slices"

// arcState is what an arc was like before a change.
type arcState struct {
	arc, room, flow int32
}

// set changes an arc in a way that undo can take back.
func (n *network) set(arc, room, flow int32) {
	n.journal = append(n.journal, arcState{arc, n.room[2*arc], n.flow(arc)})
	n.room[2*arc], n.room[2*arc+1] = room, flow
}

// undo goes back to when the journal had this length.
func (n *network) undo(length int) {
	for _, old := range slices.Backward(n.journal[length:]) {
		n.room[2*old.arc], n.room[2*old.arc+1] = old.room, old.flow
	}
	n.journal = n.journal[:length]
}

// flowChange is an amount by which the flow on an arc has grown.
type flowChange struct {
	arc, amount int32
}

// changesSince returns the net changes since the journal had this length, in the order of the arcs.
func (n *network) changesSince(length int) (changes []flowChange) {
	states := slices.Clone(n.journal[length:])
	slices.SortStableFunc(states, func(a, b arcState) int { return int(a.arc - b.arc) })
	for _, oldest := range slices.CompactFunc(states, func(a, b arcState) bool { return a.arc == b.arc }) {
		if amount := n.flow(oldest.arc) - oldest.flow; amount != 0 {
			changes = append(changes, flowChange{oldest.arc, amount})
		}
	}
	n.meter.work += 8 * len(states)
	return changes
}
