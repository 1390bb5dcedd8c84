// Package decomposition reads tree decompositions in the format of PACE.
package decomposition

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// Read does the work of format.ReadDecomposition.
func Read(ctx context.Context, r io.Reader, name string, g *model.Digraph) (*model.TreeDecomposition, error) {
	file := reading.New(ctx, name, reading.Options{}, reading.ForLinks)
	file.OwnForm = true
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if err := file.Open(r); err != nil {
		return nil, err
	}
	d := parser{
		vertices: verticesByNumber(g.Names),
		maxBags:  len(file.Text) / len("b 1\n"),
		inside:   file.Summary.Form != reading.STP,
	}
	if err := input.EachLine(ctx, file.Text, name, d.readLine); err != nil {
		return nil, err
	}
	if d.headerLine == 0 {
		return nil, file.Errorf(0, `the file has no line "s td BAGS SIZE VERTICES"`)
	}
	for bag, vertices := range d.Bags {
		if vertices == nil {
			return nil, file.Errorf(d.headerLine, "bag %d of %d is missing; is the file cut short?",
				bag+1, len(d.Bags))
		}
	}
	if len(d.Links) != max(0, len(d.Bags)-1) {
		return nil, file.Errorf(d.headerLine,
			"a tree on %d bags has one edge fewer, but the file has %d", len(d.Bags), len(d.Links))
	}
	return &d.TreeDecomposition, nil
}

// verticesByNumber returns the vertex that each number from 1 stands for: the one of that name
// if the names are 1 to n, or else the one at that position.
func verticesByNumber(names []string) []int32 {
	byName, inOrder := make([]int32, len(names)), make([]int32, len(names))
	taken := make([]bool, len(names))
	numbered := true
	for v, name := range names {
		inOrder[v] = int32(v)
		n, err := strconv.Atoi(name)
		numbered = numbered && err == nil && n >= 1 && n <= len(names) && !taken[n-1]
		if numbered {
			byName[n-1] = int32(v)
			taken[n-1] = true
		}
	}
	if numbered {
		return byName
	}
	return inOrder
}

// parser is the state of reading a decomposition.
type parser struct {
	model.TreeDecomposition
	vertices []int32
	// maxBags bounds the number of bags, each of which takes a line.
	maxBags int

	// inside is false in those sections of a .gr file that hold no decomposition.
	inside bool

	headerLine, bagSize int
}

func (d *parser) readLine(line *input.Line) error {
	word := strings.ToLower(line.Words[0])
	switch {
	case word == "section" || word == "end":
		d.inside = len(line.Words) > 1 && strings.EqualFold(line.Words[1], "tree")
		return nil
	case !d.inside || word == "c":
		return nil
	case word == "s" && d.headerLine == 0 && len(line.Words) == 5:
		return d.readHeader(line)
	case d.headerLine == 0:
		return line.Errorf(`the first line must be "s td BAGS SIZE VERTICES"`)
	case word == "b":
		return d.readBag(line)
	case len(line.Words) != 2:
		return line.Errorf("%s is neither a bag nor an edge between two bags", input.Quote(line.Text))
	}
	var link [2]int32
	for end := range link {
		bag, err := line.Int(end, "the bag", 1, len(d.Bags))
		if err != nil {
			return err
		}
		link[end] = int32(bag - 1)
	}
	d.Links = append(d.Links, link)
	return nil
}

func (d *parser) readHeader(line *input.Line) error {
	bags, err := line.Int(2, "the number of bags, which the file must have room for,", 0, d.maxBags)
	if err != nil {
		return err
	}
	d.bagSize, err = line.Int(3, "the size of the largest bag", 0, model.MaxVertices)
	if err != nil {
		return err
	}
	if line.Words[4] != strconv.Itoa(len(d.vertices)) {
		return line.Errorf("the decomposition is for %s vertices, but the digraph has %d",
			input.Quote(line.Words[4]), len(d.vertices))
	}
	d.Bags = make([][]int32, bags)
	d.headerLine = line.Number
	return nil
}

func (d *parser) readBag(line *input.Line) error {
	number, err := line.Int(1, "the bag", 1, len(d.Bags))
	switch {
	case err != nil:
		return err
	case d.Bags[number-1] != nil:
		return line.Errorf("bag %d comes twice", number)
	case len(line.Words)-2 > d.bagSize:
		return line.Errorf("the bag has %d vertices, but line %d allows %d",
			len(line.Words)-2, d.headerLine, d.bagSize)
	}
	bag := make([]int32, len(line.Words)-2)
	for i := range bag {
		v, err := line.Int(i+2, "the vertex", 1, len(d.vertices))
		if err != nil {
			return err
		}
		bag[i] = d.vertices[v-1]
	}
	d.Bags[number-1] = bag
	return nil
}
