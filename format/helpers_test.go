package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	must(t, err)
	return string(data)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func source(text string) *Source { return &Source{Reader: strings.NewReader(text), Name: "second"} }

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func readText(t testing.TB, text string, options Options) (*model.Instance, *Summary) {
	t.Helper()
	in, summary, err := ReadInstance(t.Context(), strings.NewReader(text), "f", options)
	if err != nil {
		t.Fatalf("%v in:\n%.500s", err, text)
	}
	must(t, in.Validate())
	return in, summary
}

// meaning describes an instance whatever its order: "a-x" is an edge, "a-x=5"
// an offer, "a-" and "-x" are vertices in no pair, "!" marks what is safe, and
// "*=1" is the price of the other pairs.
func meaning(in *model.Instance) string {
	var parts []string
	left, right, safe := slices.Clone(in.Left), slices.Clone(in.Right), writing.EdgeSet(in.SafeEdges)
	pair := func(e model.Edge, price string) {
		left[e.Left], right[e.Right] = "", ""
		if safe[e] {
			price += "!"
		}
		parts = append(parts, in.Left[e.Left]+"-"+in.Right[e.Right]+price)
	}
	for _, e := range in.Edges {
		pair(e, "")
	}
	for _, offer := range in.Offers {
		pair(offer.Edge, fmt.Sprint("=", offer.Cost))
	}
	cost, buyable := in.UnlistedCost()
	for _, e := range in.Forbidden {
		if buyable {
			pair(e, "=inf")
		}
	}
	for _, u := range in.SafeLeft {
		left[u] = in.Left[u] + "!"
	}
	for _, w := range in.SafeRight {
		right[w] = in.Right[w] + "!"
	}
	for _, name := range left {
		parts = append(parts, name+"-")
	}
	for _, name := range right {
		parts = append(parts, "-"+name)
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "-" })
	slices.Sort(parts)
	if buyable && len(in.Edges)+len(in.Offers)+len(in.Forbidden) < len(in.Left)*len(in.Right) {
		parts = append(parts, fmt.Sprint("*=", cost))
	}
	return strings.TrimSpace(strings.Join(parts, " ") + " " + rosterMeaning(in))
}

// rosterMeaning describes the counts and the scenarios, in the order of the vertices.
// In a scenario, "a-" and "-x" are absent and "a-x" is a lost pair.
func rosterMeaning(in *model.Instance) string {
	var parts []string
	if in.Capacity != nil {
		parts = append(parts, fmt.Sprint("capacity", in.Capacity))
	}
	if in.Demand != nil {
		parts = append(parts, fmt.Sprint("demand", in.Demand))
	}
	if in.PairCapacity > 1 {
		parts = append(parts, fmt.Sprint("pair=", in.PairCapacity))
	}
	for _, s := range in.Scenarios {
		parts = append(parts, s.Name+":")
		if s.Demand != nil {
			parts = append(parts, fmt.Sprint(s.Demand))
		}
		var losses []string
		for _, u := range s.AbsentLeft {
			losses = append(losses, in.Left[u]+"-")
		}
		for _, w := range s.AbsentRight {
			losses = append(losses, "-"+in.Right[w])
		}
		for _, e := range s.LostPairs {
			losses = append(losses, in.Left[e.Left]+"-"+in.Right[e.Right])
		}
		slices.Sort(losses)
		parts = append(parts, slices.Compact(losses)...)
	}
	return strings.Join(parts, " ")
}

func wantEqual(t testing.TB, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func wantInvalid(t testing.TB, err error, message string) {
	t.Helper()
	if !errors.Is(err, model.ErrInvalid) {
		t.Fatalf("got %v, want invalid input: %s", err, message)
	}
	wantEqual(t, err.Error(), message)
}

func wantRefused(t testing.TB, text string, options Options, message string) {
	t.Helper()
	in, _, err := ReadInstance(t.Context(), strings.NewReader(text), "f", options)
	if err == nil {
		t.Fatalf("read as %s, want: %s", meaning(in), message)
	}
	wantInvalid(t, err, message)
}
