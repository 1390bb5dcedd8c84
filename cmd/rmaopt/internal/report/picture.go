package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/internal/graph"
	"github.com/rmaopt/rmaopt/model"
)

// An instance beyond these sizes is drawn as a pattern.
const (
	mostDrawnVertices = 32
	mostDrawnEdges    = 300
)

// picture is an SVG drawing. Its layers are styled by their classes.
type picture struct {
	Title, Caption string
	Pattern        bool
	Width, Height  float64
	Layers         []layer
	Labels         []label
}

type layer struct {
	Class, Path string
}

type label struct {
	X, Y        float64
	Class, Text string
}

// pen builds the path of one layer.
type pen struct {
	strings.Builder
}

func (p *pen) line(x1, y1, x2, y2 float64) {
	fmt.Fprintf(&p.Builder, "M%.4g %.4gL%.4g %.4g", x1, y1, x2, y2)
}

func (p *pen) box(x, y, width, height float64) {
	fmt.Fprintf(&p.Builder, "M%.4g %.4gh%.4gv%.4gh%.4gz", x, y, width, height, -width)
}

func (p *pen) cross(x, y, radius float64) {
	p.line(x-radius, y-radius, x+radius, y+radius)
	p.line(x-radius, y+radius, x+radius, y-radius)
}

func (p *pen) circle(x, y, radius float64) {
	fmt.Fprintf(&p.Builder, "M%.4g %.4ga%[3]g %[3]g 0 1 0 %[4]g 0a%[3]g %[3]g 0 1 0 %[5]g 0",
		x-radius, y, radius, 2*radius, -2*radius)
}

func (p *picture) add(class string, drawn *pen) {
	if drawn.Len() > 0 {
		p.Layers = append(p.Layers, layer{class, drawn.String()})
	}
}

// scene is what one picture shows, besides the instance's own edges.
type scene struct {
	critical []model.Loss
	added    []model.Edge
}

// isOneToOne says whether the plan is for a matching and one loss, whatever its budget and caps.
func (p *page) isOneToOne() bool { return p.uncapped().IsPlain(p.requirement()) }

// suitsBlocks says whether the weak points are the blocks of size 1 of a block-triangular order.
func (p *page) suitsBlocks() bool { return p.Result.Fail == model.FailEdge && p.isOneToOne() }

func (p *page) isSmall() bool {
	in := p.Instance
	return max(len(in.Left), len(in.Right)) <= mostDrawnVertices &&
		len(in.Edges)+len(p.Result.Added) <= mostDrawnEdges
}

// draw returns the picture of today, and the one with the added edges if there are any.
// A case that is not one to one has none.
func (p *page) draw() []picture {
	in := p.Instance
	added := p.added()
	scenes := []scene{{critical: p.Before.Critical}}
	titles := []string{"Today"}
	if len(added) > 0 {
		scenes = append(scenes, scene{critical: p.Result.WeakPoints, added: added})
		titles = []string{"Before", "After"}
	}
	small := p.isSmall()
	// Beside the matrix, blocks say something only if they fill the diagonal.
	blocks := p.suitsBlocks() && (p.Matrix == nil || len(in.Left) == len(in.Right))
	if !p.isOneToOne() || !small && !blocks {
		return nil
	}
	order := arrange(in, nil)
	var pictures []picture
	for i, s := range scenes {
		switch {
		case small:
			pictures = append(pictures, p.drawGraph(order, s))
		case i == 0:
			pictures = append(pictures, p.drawPattern(order, s))
		default:
			pictures = append(pictures, p.drawPattern(arrange(in, added), s))
		}
		pictures[i].Title = titles[i]
	}
	return pictures
}

// arrangement is the block-triangular order of a graph. Matched vertices have
// the same position, and unmatched ones come last.
type arrangement struct {
	row, column []int32
	// blocks are the sizes of the diagonal blocks, in order.
	blocks []int
}

// arrange orders the graph with the added edges. It contracts a maximum matching: u has
// an arc to v if u is adjacent to the partner of v. The strong components of that
// digraph are the diagonal blocks.
func arrange(in *model.Instance, added []model.Edge) arrangement {
	neighbours := graph.Neighbours(len(in.Left), slices.Concat(in.Edges, added))
	// The only error is that of the context.
	m, _ := graph.MaximumMatching(context.Background(), neighbours, len(in.Right))
	// From here on, the neighbours of u are the partners of its right neighbours.
	for i, w := range neighbours.Items {
		neighbours.Items[i] = m.LeftOf[w]
	}
	contracted := graph.Build(len(in.Left), func(add func(vertex, item int32)) {
		for u := range int32(len(in.Left)) {
			for _, v := range neighbours.Of(u) {
				if v != model.None {
					add(u, v)
				}
			}
		}
	})
	component, count := contracted.StrongComponents()

	a := arrangement{
		row:    graph.Filled(len(in.Left), model.None),
		column: graph.Filled(len(in.Right), model.None),
	}
	members := graph.Buckets(count, component)
	next := int32(0)
	for c := range int32(count) {
		// An unmatched vertex is a component by itself.
		if block := members.Of(c); m.RightOf[block[0]] != model.None {
			a.blocks = append(a.blocks, len(block))
			for _, u := range block {
				a.row[u] = next
				a.column[m.RightOf[u]] = next
				next++
			}
		}
	}
	// On each side, the unmatched vertices follow the blocks.
	for _, positions := range [][]int32{a.row, a.column} {
		last := next
		for v, position := range positions {
			if position == model.None {
				positions[v] = last
				last++
			}
		}
	}
	return a
}
