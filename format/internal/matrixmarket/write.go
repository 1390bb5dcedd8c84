package matrixmarket

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// Write writes a valid instance as a pattern, with its names in comments.
func Write(in *model.Instance, out *bytes.Buffer) error {
	cost, buyable := in.UnlistedCost()
	if writing.HasRoster(in) {
		return writing.Invalidf("Matrix Market cannot hold counts or scenarios; write JSON")
	}
	if len(in.Offers)+len(in.Forbidden) > 0 || !buyable || cost != 1 || writing.HasSafe(in) {
		return writing.Invalidf("Matrix Market cannot hold prices or safe marks; write CSV or JSON")
	}
	out.WriteString("%%MatrixMarket matrix coordinate pattern general\n")
	// Names from 1 up need no comments, unless the reader would find too many vertices unmentioned.
	mentioned := len(in.Left)+len(in.Right)-2*len(in.Edges) <= reading.MaxUnmentioned
	for side, names := range [][]string{in.Left, in.Right} {
		if mentioned && slices.Equal(names, reading.NumberedNames(len(names))) {
			continue
		}
		for _, name := range names {
			fmt.Fprintf(out, "%s %s %q\n", nameComment, reading.SideNames[side], name)
		}
	}
	writing.Numbers(out, "", len(in.Left), len(in.Right), len(in.Edges))
	for _, e := range in.Edges {
		writing.Numbers(out, "\n", int(e.Left)+1, int(e.Right)+1)
	}
	return out.WriteByte('\n')
}
