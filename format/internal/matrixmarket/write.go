package matrixmarket

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

func Write(in *model.Instance, out *bytes.Buffer) error {
	if cost, buyable := in.UnlistedCost(); len(in.Offers) > 0 || !buyable || cost != 1 || writing.HasSafe(in) {
		return writing.Invalidf("Matrix Market cannot hold prices or safe marks; write CSV or JSON")
	}
	out.WriteString("%%MatrixMarket matrix coordinate pattern general\n")
	mentioned := len(in.Left)+len(in.Right)-2*len(in.Edges) <= reading.MaxUnmentioned
	for side, names := range [][]string{in.Left, in.Right} {
		if mentioned && slices.Equal(names, reading.NumberedNames(len(names))) {
			continue
		}
		for _, name := range names {
			out.WriteString(nameComment + " " + reading.SideNames[side] + " " + strconv.Quote(name) + "\n")
		}
	}
	writing.Numbers(out, "", len(in.Left), len(in.Right), len(in.Edges))
	for _, e := range in.Edges {
		writing.Numbers(out, "\n", int(e.Left)+1, int(e.Right)+1)
	}
	return out.WriteByte('\n')
}
