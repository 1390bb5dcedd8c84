package model_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt/model"
)

func ExampleBuilder() {
	var b model.Builder
	b.AddEdge("Ada", "Lathe")
	b.AddEdge("Ben", "Weld")
	b.AddOffer("Ada", "Weld", 120.5)
	b.AddOffer("Ben", "Lathe", 80)
	b.AddLeft("Cy")
	b.MarkSafeEdge("Ben", "Weld")
	in, err := b.Build()
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(in.Left, in.Right, len(in.Edges), len(in.Offers))

	b.AddOffer("Ada", "Lathe", 10)
	_, err = b.Build()
	fmt.Println(err)
	// Output:
	// [Ada Ben Cy] [Lathe Weld] 2 2
	// invalid input: the pair ("Ada", "Lathe") is both an edge and an offer; keep one
}

func TestBuilderMakesTheInstance(t *testing.T) {
	var b model.Builder
	if in, err := b.Build(); err != nil || !cmp.Equal(in, &model.Instance{}) {
		t.Fatalf("the zero value built %v, %v", in, err)
	}
	for range 2 {
		b.MarkSafeEdge("a", "a")
		b.AddOffer("a", "a", 0)
		b.AddEdge("b", "c")
		b.AddRight("d", "a")
		b.MarkSafeLeft("e")
		b.MarkSafeRight("c")
		b.SetDefaultCost(7)
	}
	want := &model.Instance{
		Left: []string{"a", "b", "e"}, Right: []string{"a", "c", "d"},
		Edges: []model.Edge{{Left: 1, Right: 1}}, Offers: []model.Offer{{}}, DefaultCost: new(7.0),
		SafeEdges: []model.Edge{{}}, SafeLeft: []int32{2}, SafeRight: []int32{1},
	}
	for range 2 {
		got, err := b.Build()
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		// The next round sees none of this.
		got.Left[0] = "z"
		got.Edges[0].Left = 0
		got.Offers[0].Cost = 1
		*got.DefaultCost = 1
	}
}

func TestBuilderReportsFaults(t *testing.T) {
	for want, add := range map[string]func(*model.Builder){
		"both an edge and an offer": func(b *model.Builder) { b.AddOffer("a", "b", 0); b.AddEdge("a", "b") },
		"offered at 1 and at 2": func(b *model.Builder) {
			b.AddOffer("a", "b", 1)
			b.AddOffer("a", "b", 2)
		},
		"costs -1":           func(b *model.Builder) { b.AddOffer("a", "b", -1) },
		"costs NaN":          func(b *model.Builder) { b.AddOffer("a", "b", math.NaN()) },
		"costs +Inf":         func(b *model.Builder) { b.AddOffer("a", "b", math.Inf(1)) },
		"default cost is -2": func(b *model.Builder) { b.SetDefaultCost(-2) },
		"is marked safe":     func(b *model.Builder) { b.MarkSafeEdge("a", "b") },
		"has 0 bytes":        func(b *model.Builder) { b.AddEdge("a", "") },
		"has 1025 bytes":     func(b *model.Builder) { b.AddLeft(strings.Repeat("a", model.MaxNameBytes+1)) },
	} {
		var b model.Builder
		add(&b)
		b.AddEdge("fine", "too")
		if _, err := b.Build(); !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestBuilderLeavesOthersWithoutACap(t *testing.T) {
	var b model.Builder
	b.AddEdge("Ada", "Weld")
	b.SetMaxNew("Ben", 0)
	in, err := b.Build()
	if err != nil || !cmp.Equal(in.MaxNew, []int32{model.MaxCount, 0}) {
		t.Errorf("Build gives %+v, %v", in, err)
	}
	b.SetMaxNew("Ben", -1)
	if _, err := b.Build(); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a cap of -1 gives %v", err)
	}
}
