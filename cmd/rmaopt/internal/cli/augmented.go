package cli

import (
	"io"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// writeAugmented writes the file of --write-augmented. In a form that has no place for
// counts and scenarios it writes the graph alone, and says so.
func writeAugmented(
	w io.Writer, path string, form format.Form, in *model.Instance, added []model.Offer,
) error {
	hasCounts := in.Capacity != nil || in.Demand != nil || in.PairCapacity > 1 || len(in.Scenarios) > 0
	if form == format.JSON || !hasCounts && in.MaxNew == nil {
		return format.WriteAugmented(w, form, in, added)
	}
	graph := *in
	graph.Capacity = nil
	graph.Demand = nil
	graph.PairCapacity = 0
	graph.Scenarios = nil
	graph.MaxNew = nil
	if hasCounts {
		say("warning: %s has no place for counts or scenarios; "+
			"give them again with it, or write a .json file", describe(path))
	}
	if in.MaxNew != nil {
		say("warning: %s has no place for what is left of --max-new; a .json file has", describe(path))
	}
	return format.WriteAugmented(w, form, &graph, added)
}
