package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// plant is a ring of tasks. Each has its own workers, and can call on some of those of the next tasks.
type plant struct {
	workers, crew int
	// helpers is how many other workers each task can call on.
	helpers int
	// One task in spareEvery needs less than its crew can give.
	spareEvery int
	capacity   int32
	shifts     int
}

func (p plant) instance() *model.Instance {
	rng := rand.New(rand.NewPCG(8, 12))
	tasks := p.workers / p.crew
	in := &model.Instance{
		Left: brute.Names("w", p.workers), Right: brute.Names("t", tasks),
		Capacity: filled(p.workers, p.capacity), Demand: filled(tasks, int32(p.crew)*p.capacity),
		PairCapacity: model.MaxCount,
	}
	for w := range tasks {
		if w%p.spareEvery == 0 {
			in.Demand[w] -= p.capacity
		}
		offsets := rng.Perm(p.helpers + 4*p.crew)[:p.helpers]
		for i := range p.crew {
			offsets = append(offsets, -1-i)
		}
		for _, offset := range offsets {
			in.Edges = append(in.Edges, left.edge(int32(((w+1)*p.crew+offset)%p.workers), int32(w)))
		}
	}
	for _, name := range brute.Names("s", p.shifts) {
		demand := slices.Clone(in.Demand)
		demand[rng.IntN(tasks)] = 0
		in.Scenarios = append(in.Scenarios, model.Scenario{Name: name, Demand: demand})
	}
	return in
}

func BenchmarkRosters(b *testing.B) {
	for _, c := range []struct {
		name string
		plant
		fail   model.Failure
		losses int
	}{
		{"3 absences", plant{20000, 4, 4, 2, 1, 0}, model.FailLeft, 3},
		{"3 absences, few spare", plant{20000, 4, 6, 1000, 1, 0}, model.FailLeft, 3},
		{"3 absences, 28 shifts", plant{20000, 4, 4, 2, 1, 28}, model.FailLeft, 3},
		{"50 absences", plant{20000, 4, 80, 1, 1, 0}, model.FailLeft, 50},
		{"2 absences, hours", plant{20000, 4, 4, 2, 50000, 0}, model.FailLeft, 2},
		{"2 edges, 500", plant{500, 4, 4, 2, 1, 0}, model.FailEdge, 2},
		{"3 edges, 45", plant{45, 3, 5, 2, 1, 0}, model.FailEdge, 3},
		{"2 edges", plant{20000, 4, 4, 2, 1, 0}, model.FailEdge, 2},
		{"2 edges, few spare", plant{20000, 4, 8, 1000, 1, 0}, model.FailEdge, 2},
		// The worst case: every detour goes round the whole ring.
		{"2 edges, one-way ring", plant{2000, 1, 5, 2000, 1, 0}, model.FailEdge, 2},
	} {
		in, req := c.instance(), model.Requirement{Fail: c.fail, Losses: model.UpTo(c.losses)}
		b.Run("Check/"+c.name, func(b *testing.B) {
			for b.Loop() {
				if d := must(Check(in, req)); !d.Robust {
					b.Errorf("%v are not survived", d.Obstacle.Losses)
				}
			}
		})
		b.Run("Margin/"+c.name, func(b *testing.B) {
			checked := must(Check(in, req))
			for b.Loop() {
				must(Margin(b.Context(), in, req, checked))
			}
		})
		b.Run("Feasible/"+c.name, func(b *testing.B) {
			bare := *in
			bare.Edges = nil
			for b.Loop() {
				if o := must(Feasible(&bare, req)); o != nil {
					b.Errorf("%v are not survived", o.Losses)
				}
			}
		})
	}
}
