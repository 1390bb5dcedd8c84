// Package stp reads and writes Steiner problems in SteinLib's format, and reads those of PACE.
package stp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// parser is the state of reading a SteinLib file. A PACE file is one without the first line.
type parser struct {
	*reading.Digraph
	// section is in lower case, and empty between sections.
	section string
	ended   bool

	nodes, nodesLine int
	links, terminals tally
	root             int32
	weights          []nodeWeight
}

// nodeWeight is the cost of using a node.
type nodeWeight struct {
	node int32
	cost float64
}

// tally compares the lines of a kind with the number that the file promises.
type tally struct{ promised, line, count int }

func (t *tally) promise(line *input.Line) error {
	count, err := line.Int(1, "the count", 0, model.MaxEdges/2)
	t.promised += count
	t.line = line.Number
	return err
}

func (t *tally) check(r *reading.State, what string) error {
	if t.line > 0 && t.count != t.promised {
		return r.Errorf(t.line, "the file promises %d %s but has %d; is it cut short?",
			t.promised, what, t.count)
	}
	return nil
}

// Read reads the arcs, terminals and node weights of a file that is open.
func Read(d *reading.Digraph) error {
	s := &parser{Digraph: d, root: model.None}
	last := 0
	err := input.EachLine(d.Ctx, d.Text, d.File, func(line *input.Line) error {
		last = line.Number
		return s.readLine(line)
	})
	switch {
	case err != nil:
		return err
	case s.section != "":
		return d.Errorf(last, "the file ends inside a section; is it cut short?")
	case s.nodesLine == 0:
		return d.Errorf(0, "the file has no section Graph with a line Nodes")
	}
	if err := s.checkCounts(); err != nil {
		return err
	}
	d.Left.With(reading.NumberedNames(s.nodes))
	for _, weight := range s.weights {
		if d.Problem.VertexCosts == nil {
			d.Problem.VertexCosts = make([]float64, s.nodes)
		}
		d.Problem.VertexCosts[weight.node] = weight.cost
	}
	s.pairWithRoot()
	return nil
}

// checkCounts holds the file to the counts that it promises, and to the limits.
func (s *parser) checkCounts() error {
	if err := s.links.check(s.State, "edges or arcs"); err != nil {
		return err
	}
	if err := s.terminals.check(s.State, "terminals"); err != nil {
		return err
	}
	mentioned := 2*s.links.count + s.terminals.count + len(s.weights)
	if err := s.CheckMentioned(s.nodesLine, s.nodes, mentioned); err != nil {
		return err
	}
	return s.CheckSize()
}

// pairWithRoot makes a terminal pair from the root to each other terminal.
// Without a line Root, the first terminal is the root.
func (s *parser) pairWithRoot() {
	root := s.root
	if root == model.None && len(s.Targets) > 0 {
		root = s.Targets[0]
	}
	paired := make([]bool, s.nodes)
	for _, terminal := range s.Targets {
		if terminal != root && !paired[terminal] {
			s.Problem.Pairs = append(s.Problem.Pairs, model.Pair{Source: root, Target: terminal})
			paired[terminal] = true
		}
	}
	if s.Problem.Pairs == nil && root != model.None {
		s.Problem.Pairs = []model.Pair{{Source: root, Target: root}}
	}
	s.Targets = slices.DeleteFunc(s.Targets, func(v int32) bool { return v == s.root })
}

func (s *parser) readLine(line *input.Line) error {
	if text, _, found := strings.Cut(line.Text, "#"); found {
		line.Words = strings.Fields(text)
	}
	if len(line.Words) == 0 {
		return nil
	}
	word := strings.ToLower(line.Words[0])
	switch {
	case s.ended || word == "33d32945": // after EOF, or the first line
	case word == "section" && s.section == "" && len(line.Words) > 1:
		s.section = strings.ToLower(line.Words[1])
		s.HasTerminalPairs = s.HasTerminalPairs || s.section == "terminals"
		const known = " graph terminals nodeweights comment comments coordinates tree drawing "
		if !vocab.InList(known, s.section) {
			s.Warn(line.Number, 0, "the section %s was left out", input.Quote(line.Words[1]))
		}
	case word == "eof" && s.section == "":
		s.ended = true
	case s.section == "":
		return line.Errorf("%s is outside any section", input.Quote(line.Text))
	case word == "end":
		s.section = ""
	case word == "section":
		return line.Errorf("a section begins before the last one has its END")
	case s.section == "graph" || s.section == "terminals" || s.section == "nodeweights":
		return s.readData(line, word)
	}
	return nil
}

func (s *parser) readData(line *input.Line, word string) (err error) {
	switch word {
	case "e", "a":
		return s.readLink(line, word == "e")
	case "t":
		v, err := s.vertex(line, 1)
		s.Targets = append(s.Targets, v)
		s.terminals.count++
		return err
	case "nw":
		return s.readWeight(line)
	case "root":
		if s.root != model.None {
			return line.Errorf("there is a second Root; keep one")
		}
		s.root, err = s.vertex(line, 1)
	case "nodes":
		if s.nodesLine > 0 {
			return line.Errorf("there is a second line Nodes; keep one")
		}
		s.nodesLine = line.Number
		s.nodes, err = line.Int(1, "the number of nodes", 0, model.MaxVertices)
	case "edges", "arcs":
		return s.links.promise(line)
	case "terminals":
		return s.terminals.promise(line)
	case "optimal":
	default:
		return line.Errorf("%s belongs to a kind of Steiner problem that rmaopt does not solve",
			input.Quote(line.Words[0]))
	}
	return err
}

func (s *parser) vertex(line *input.Line, word int) (int32, error) {
	if s.nodesLine == 0 {
		return 0, line.Errorf("the line Nodes must come first")
	}
	v, err := line.Int(word, "the node", 1, s.nodes)
	return int32(v - 1), err
}

func priceWord(line *input.Line, word int) (float64, error) {
	if word >= len(line.Words) {
		return 0, line.Errorf("the line ends before the cost; is the file cut short?")
	}
	cost, err := amount.Plain(line.Words[word])
	if err != nil {
		return 0, line.Errorf("the cost %s %v", input.Quote(line.Words[word]), err)
	}
	return cost, nil
}

// noArc is the price from which SCIP-Jack takes an arc to be missing.
const noArc = 1e15

// readLink reads an edge or an arc. A fourth number on an arc is the price of the reverse arc.
func (s *parser) readLink(line *input.Line, bothWays bool) error {
	tail, err := s.vertex(line, 1)
	if err != nil {
		return err
	}
	head, err := s.vertex(line, 2)
	if err != nil {
		return err
	}
	item := reading.Entry{Cost: reading.Exists, Place: int32(line.Number)}
	if s.Purpose == reading.ForArcs {
		item.Cost, err = priceWord(line, 3)
		if err != nil {
			return err
		}
	}
	s.links.count++
	s.AddPair(model.Edge{Left: tail, Right: head}, item)
	if !bothWays && len(line.Words) > 4 {
		if x, _ := strconv.ParseFloat(line.Words[4], 64); x >= noArc {
			return nil
		}
		reverse, err := priceWord(line, 4)
		if err != nil {
			return err
		}
		if s.Purpose == reading.ForArcs {
			item.Cost = reverse
		}
		bothWays = true
	}
	if bothWays {
		s.AddPair(model.Edge{Left: head, Right: tail}, item)
	}
	return nil
}

// readWeight reads "NW node weight", or "NW weight" for the next node in order.
func (s *parser) readWeight(line *input.Line) (err error) {
	weight := nodeWeight{node: int32(len(s.weights))}
	costWord := 1
	if len(line.Words) > 2 {
		costWord = 2
		weight.node, err = s.vertex(line, 1)
		if err != nil {
			return err
		}
	} else if len(s.weights) >= s.nodes {
		return line.Errorf("there are more weights than the %d nodes", s.nodes)
	}
	weight.cost, err = priceWord(line, costWord)
	s.weights = append(s.weights, weight)
	return err
}
