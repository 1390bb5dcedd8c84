package generate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

const (
	// neighbours is the number of similar jobs that a worker knows or can learn.
	neighbours = 12
	// side is that of the square in which jobs lie. Whole coordinates give the same
	// distances on every processor.
	side = 1 << 24
	// oddOneOut is the period of the changes in spare and short.
	oddOneOut = 20
)

// staff gives each worker a job of their own.
func staff(rng *rand.Rand, n int) *model.Instance {
	return crossTraining(rng, graph.Sequence(0, n), n).Instance
}

// crossTraining scatters jobs over a square. Each worker holds the job that home names, and
// training is dearer the farther a job is from that.
func crossTraining(rng *rand.Rand, home []int32, jobCount int) roster {
	jobs := make([]point, jobCount)
	for i := range jobs {
		jobs[i] = point{rng.Int32N(side), rng.Int32N(side), int32(i)}
	}
	cells := newGrid(jobs)
	pricePerUnit := 100 * math.Sqrt(float64(jobCount)) / side
	r := newRoster(len(home), 2, neighbours)
	r.Right = r.Right[:jobCount]
	near := make([]sighting, 0, neighbours)
	for worker, held := range home {
		own := jobs[held]
		r.edge(worker, int(held))
		for rank, job := range cells.nearest(own, near) {
			// A worker already knows each of the nearer half of the jobs with a chance of 15%.
			if rank < neighbours/2 && rng.IntN(100) < 15 {
				r.edge(worker, int(job.id))
				continue
			}
			talent := float64(500+rng.IntN(1001)) / 1000
			distance := math.Sqrt(float64(job.squaredDistance))
			r.offer(worker, int(job.id), 1+int(distance*pricePerUnit*talent))
		}
	}
	return r
}

// spare is staff without every twentieth job, so that there are more workers than jobs.
func spare(rng *rand.Rand, n int) *model.Instance {
	in := staff(rng, n)
	position := make([]int32, n)
	kept := in.Right[:0]
	for job, name := range in.Right {
		position[job] = model.None
		if job%oddOneOut != 1 {
			position[job] = int32(len(kept))
			kept = append(kept, name)
		}
	}
	in.Right = kept
	for i, e := range in.Edges {
		in.Edges[i].Right = position[e.Right]
	}
	for i, offer := range in.Offers {
		in.Offers[i].Right = position[offer.Right]
	}
	in.Edges = slices.DeleteFunc(in.Edges, func(e model.Edge) bool { return e.Right == model.None })
	in.Offers = slices.DeleteFunc(in.Offers, func(o model.Offer) bool { return o.Right == model.None })
	return in
}

// short is staff in which every twentieth worker's own job is an offer, not an edge.
func short(rng *rand.Rand, n int) *model.Instance {
	const firstTraining = 150
	r := roster{staff(rng, n)}
	r.Edges = slices.DeleteFunc(r.Edges, func(e model.Edge) bool {
		return e.Left == e.Right && e.Left%oddOneOut == 0
	})
	for worker := 0; worker < n; worker += oddOneOut {
		r.offer(worker, worker, firstTraining)
	}
	return r.Instance
}

// point is the place of job number id.
type point struct{ x, y, id int32 }

// sighting is a job as seen from another.
type sighting struct {
	squaredDistance int64
	id              int32
}

// grid holds the points by cell, row after row, with about eight in a cell.
type grid struct {
	cellsAcross int
	start       []int32
	points      []point
}

func newGrid(points []point) grid {
	g := grid{
		cellsAcross: max(1, int(math.Sqrt(float64(len(points)/8)))),
		points:      make([]point, len(points)),
	}
	cell := make([]int32, len(points))
	for i, p := range points {
		cell[i] = int32(g.strip(p.y)*g.cellsAcross + g.strip(p.x))
	}
	members := graph.Buckets(g.cellsAcross*g.cellsAcross, cell)
	for at, i := range members.Items {
		g.points[at] = points[i]
	}
	g.start = members.Start
	return g
}

// strip returns the row or the column of cells in which a coordinate lies.
func (g grid) strip(coordinate int32) int {
	return int(int64(coordinate) * int64(g.cellsAcross) / side)
}

// nearest fills near, up to its capacity, with the closest others in the nine cells
// around p, nearest first.
func (g grid) nearest(p point, near []sighting) []sighting {
	column, row := g.strip(p.x), g.strip(p.y)
	from := max(column-1, 0)
	to := min(column+2, g.cellsAcross)
	// The own row goes first, so that most points of the others are turned down at once.
	for _, y := range [...]int{row, row - 1, row + 1} {
		if y < 0 || y == g.cellsAcross {
			continue
		}
		rowStart := y * g.cellsAcross
		for _, q := range g.points[g.start[rowStart+from]:g.start[rowStart+to]] {
			dx, dy := int64(q.x-p.x), int64(q.y-p.y)
			seen := sighting{dx*dx + dy*dy, q.id}
			full := len(near) == cap(near)
			if full && seen.squaredDistance >= near[len(near)-1].squaredDistance || q.id == p.id {
				continue
			}
			if !full {
				near = append(near, seen)
			}
			// One step of an insertion sort. If near was full, its farthest entry drops out.
			at := len(near) - 1
			for ; at > 0 && near[at-1].squaredDistance > seen.squaredDistance; at-- {
				near[at] = near[at-1]
			}
			near[at] = seen
		}
	}
	return near
}
