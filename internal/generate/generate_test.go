package generate

import (
	"errors"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

func mustNew(t testing.TB, name string, size int, seed uint64) *model.Instance {
	t.Helper()
	in, err := New(name, size, seed)
	if err != nil {
		t.Fatalf("%s of size %d: %v", name, size, err)
	}
	return in
}

func TestEverySmallSizeIsValid(t *testing.T) {
	for _, family := range Families() {
		for size := 1; size <= 80; size++ {
			in := mustNew(t, family.Name, size, uint64(size))
			if err := in.Validate(); err != nil {
				t.Fatalf("%s of size %d: %v", family.Name, size, err)
			}
			for _, side := range [][]string{in.Left, in.Right} {
				if len(side) == 0 || len(slices.Compact(slices.Sorted(slices.Values(side)))) != len(side) {
					t.Fatalf("%s of size %d has the names %q", family.Name, size, side)
				}
			}
		}
	}
}

// TestOutputIsStable guards published figures, which name a family, a size and a seed.
func TestOutputIsStable(t *testing.T) {
	want := map[string]uint32{
		"staff":              0xd6698c95,
		"spare":              0x50aba63b,
		"short":              0x6b4f411a,
		"flat":               0xfa17f095,
		"courses":            0xb6bc1770,
		"twins":              0x21e05a4e,
		"sites":              0xd6698c95,
		"ranks":              0xe2851617,
		"careers":            0x46d512fa,
		"dense":              0x00dd9ac7,
		"sparse":             0xb1e308d9,
		"triangular":         0x9d0ed6e3,
		"path":               0x3e8ec663,
		"tree":               0x2d251125,
		"ladder":             0xa2066775,
		"scatter":            0x2cf6e753,
		"intervals":          0xb2ee40a8,
		"hub":                0x1e572054,
		"random":             0xef258d32,
		"set-cover":          0x813f2eda,
		"set-cover-degree-3": 0x6f5b811e,
		"steiner-tree":       0x7e1f07c4,
		"independent-edges":  0x9e724f2a,
		"star":               0xd6153143,
		"pendant-path":       0x13cdd734,
		"stations":           0xb642de09,
		"stations-unit":      0x3cc2a581,
		"shifts":             0xd6c6d7c3,
		"capacities":         0x69673f46,
		"hours":              0x6ee77fd1,
		"outages":            0xa7926df0,
	}
	for _, family := range Families() {
		in := mustNew(t, family.Name, 50, 1)
		text := fmt.Append(nil, in.Left, in.Right, in.Edges, in.Offers)
		if IsRoster(family.Name) {
			text = fmt.Append(text, in.Capacity, in.Demand, in.PairCapacity, in.Scenarios)
		}
		got := crc32.ChecksumIEEE(text)
		if got != want[family.Name] {
			t.Errorf("%q: %#08x, want %#08x", family.Name, got, want[family.Name])
		}
		if reflect.DeepEqual(in, mustNew(t, family.Name, 50, 2)) {
			t.Errorf("%s ignores its seed", family.Name)
		}
	}
}

func TestLargestSizeFitsTheModel(t *testing.T) {
	const size = 500
	for _, family := range Families() {
		in := mustNew(t, family.Name, size, 1)
		growth := float64(family.MaxSize) / size
		listed := float64(len(in.Edges)+len(in.Offers)) * growth
		if len(in.Offers) > size*size/10 {
			listed *= growth
		}
		if float64(len(in.Left))*growth > model.MaxVertices || listed > model.MaxEdges {
			t.Errorf("%s would outgrow the model at size %d", family.Name, family.MaxSize)
		}
		for _, refused := range []int{-1, 0, family.MaxSize + 1} {
			if _, err := New(family.Name, refused, 1); !errors.Is(err, model.ErrInvalid) {
				t.Errorf("%s of size %d: got %v", family.Name, refused, err)
			}
		}
	}
	if _, err := New("stuff", 1, 1); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("an unknown family gives %v", err)
	}
}

func TestStatedOptima(t *testing.T) {
	optimum := func(name string, size int, seed uint64) float64 {
		in := mustNew(t, name, size, seed)
		_, cost := brute.Augment(in, len(in.Left), model.FailEdge)
		return cost
	}
	for seed := range uint64(5) {
		ladder, hub := optimum("ladder", 5, seed), optimum("hub", 1, seed)
		if ladder != 1 || hub != 1 {
			t.Errorf("seed %d: ladder costs %v and hub %v, want 1", seed, ladder, hub)
		}
		for _, name := range []string{"independent-edges", "star", "pendant-path"} {
			got, want := optimum(name, 4, seed), optimum("sparse", 4, seed)
			if got != want {
				t.Errorf("seed %d: %s costs %v and sparse %v", seed, name, got, want)
			}
		}
	}
}

func TestMatchingsAndSolutionsExist(t *testing.T) {
	for _, family := range Families() {
		in := mustNew(t, family.Name, 25, 1)
		k := min(len(in.Left), len(in.Right))
		if family.Name == "random" || IsRoster(family.Name) {
			continue
		}
		isShort := family.Name == "short" || family.Name == "twins"
		if matched := brute.Largest(in, in.Edges) == k; matched == isShort {
			t.Errorf("%s has a full matching: %v", family.Name, matched)
		}
		var all []model.Edge
		for _, offer := range in.Offers {
			all = append(all, offer.Edge)
		}
		if all != nil && !brute.Robust(in, k, model.FailEdge, all) {
			t.Errorf("%s has no solution", family.Name)
		}
	}
}

func TestRostersNeedEdgesAndHaveASolution(t *testing.T) {
	absences := func(r int) model.Requirement {
		return model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(r)}
	}
	requirements := map[string]model.Requirement{
		"stations": absences(3), "stations-unit": absences(3), "shifts": absences(1),
		"capacities": absences(1), "hours": absences(1), "outages": absences(0),
	}
	for _, family := range rosterFamilies() {
		req := requirements[family.Name]
		for seed := range uint64(5) {
			in := mustNew(t, family.Name, 200, seed)
			now, err := verify.Check(in, req)
			if err != nil || now.Robust || in.IsPlain(model.Requirement{}) {
				t.Errorf("%s, seed %d: it is plain or robust already, or %v", family.Name, seed, err)
			}
			if obstacle, err := verify.Feasible(in, req); obstacle != nil || err != nil {
				t.Errorf("%s, seed %d has no solution: %+v, %v", family.Name, seed, obstacle, err)
			}
		}
	}
}

func BenchmarkMillion(b *testing.B) {
	for _, name := range []string{"staff", "sparse", "ladder", "scatter", "intervals"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustNew(b, name, 1_000_000, 1)
			}
		})
	}
}
