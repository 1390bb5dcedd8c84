package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

const (
	smallSTP = "33D32945 STP File\nSECTION Comment\nName \"x\"\nEND\nSECTION Graph\nNodes 3\n" +
		"Edges 2\nE 1 2 4\nA 2 3 5\nEND\n" +
		"SECTION Terminals\nTerminals 2\nT 2\nT 3\nEND\nEOF\n"
	smallTD = "c a path\ns td 2 2 3\nb 2 2 3\nb 1 1 2\n1 2\n"
	smallGR = "SECTION Graph\nNodes 3\nEdges 1\nE 1 2 4\nEND\nSECTION Terminals\nT 1\nT 2\nEND\n" +
		"SECTION Tree Decomposition\n" + smallTD + "END\nEOF\n"
)

func steinerMeaning(p *model.SteinerProblem) string {
	arcs := writing.Mapped(p.Arcs, func(a model.Arc) string {
		return fmt.Sprint(p.Names[a.Tail], ">", p.Names[a.Head], "=", a.Cost)
	})
	pairs := writing.Mapped(p.Pairs, func(a model.Pair) string {
		return p.Names[a.Source] + ">" + p.Names[a.Target]
	})
	return fmt.Sprint(p.Names, arcs, pairs, p.VertexCosts)
}

func TestReadSteiner(t *testing.T) {
	const arcs = "[1 2 3] [1>2=4 2>1=4 2>3=5] "
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{smallSTP, Options{}, arcs + "[2>3] []"},
		{strings.Replace(smallSTP, "T 2", "Root 1\nT 2", 1), Options{}, arcs + "[1>2 1>3] []"},
		{strings.Replace(smallSTP, "EOF", "Section NodeWeights\nNW 7\nNW 0.5\nNW 3 2\nEnd", 1),
			Options{}, arcs + "[2>3] [7 0.5 2]"},
		{smallSTP, Options{Pairs: source("3 1\n")}, arcs + "[3>1] []"},
		{smallGR, Options{}, "[1 2 3] [1>2=4 2>1=4] [1>2] []"},
		{"to,from,weight\nb,a,2\nc,b,\n", Options{Pairs: source("source,target\na,c\n")},
			"[a b c] [a>b=2 b>c=0] [a>c] []"},
		{"a,b,2\n", Options{Pairs: source("b,a\n"), Undirected: true}, "[a b] [a>b=2 b>a=2] [b>a] []"},
		{"tail,head\na,b\n", Options{Pairs: source("a,b\n")}, "[a b] [a>b=1] [a>b] []"},
		{"tail,head\na,b\n",
			Options{Pairs: source("a,b\n"), VertexCosts: source("vertex;cost\nb;2,5\n")},
			"[a b] [a>b=0] [a>b] [0 2.5]"},
		{matrixStart + "2 2 1\n2 1 1.5\n", Options{Pairs: source("[[2,1]]")}, "[1 2] [2>1=1.5] [2>1] []"},

		{"tail,head\na,b\n", Options{},
			"f: the file does not say what to connect; give a table of sources and targets with --pairs"},
		{"tail,head\na,b\n", Options{Pairs: source("a,b\na,z\n")},
			`second:2: "z" is not a vertex of the digraph`},
		{strings.Replace(smallSTP, "E 1 2 4\n", "", 1), Options{},
			"f:7: the file promises 2 edges or arcs but has 1; is it cut short?"},
		{strings.TrimSuffix(smallSTP, "T 3\nEND\nEOF\n"), Options{},
			"f:13: the file ends inside a section; is it cut short?"},
		{strings.Replace(smallSTP, "T 3", "T 4", 1), Options{},
			`f:14: the node is "4"; it must be a whole number from 1 to 3`},
		{strings.Replace(smallSTP, "T 3", "TP 3 10", 1), Options{},
			`f:14: "TP" belongs to a kind of Steiner problem that rmaopt does not solve`},
	} {
		p, _, err := ReadSteiner(t.Context(), strings.NewReader(c.text), "f", c.options)
		if err != nil {
			wantInvalid(t, err, c.want)
			continue
		}
		must(t, p.Validate())
		wantEqual(t, steinerMeaning(p), c.want)
	}
}

func TestReadCover(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"tail,head,kind\na,b,road\nc,,\n", Options{}, "[a b c] [{0 1 0}] []"},
		{"1 2\n2 3\n", Options{Targets: source("target\n3\n2\n")}, "[1 2 3] [{0 1 0} {1 2 0}] [1 2]"},
		{",a,b\na,0,1\nb,0,0\n", Options{}, "[a b] [{0 1 0}] []"},
		{matrixStart + "2 2 2\n1 2 -7\n2 1 0\n", Options{}, "[1 2] [{0 1 0}] []"},
		{strings.Replace(smallSTP, "T 2", "Root 2\nT 2", 1), Options{},
			"[1 2 3] [{0 1 0} {1 0 0} {1 2 0}] [2]"},
		{`{"arcs": [["a", "b"]], "targets": ["b"]}`, Options{}, "[a b] [{0 1 0}] [1]"},
		{matrixStart + "2 3 0\n", Options{}, "f:2: the matrix is 2 by 3, but a digraph needs a square one"},
		{"1 2\n", Options{Targets: source("7\n")},
			`second:1: cell A1: "7" is not a vertex; mend the name, or write a header as "vertex"`},
	} {
		p, _, err := ReadCover(t.Context(), strings.NewReader(c.text), "f", c.options)
		if err != nil {
			wantInvalid(t, err, c.want)
			continue
		}
		wantEqual(t, fmt.Sprint(p.Names, p.Arcs, p.Targets), c.want)
	}
}

func TestReadDecomposition(t *testing.T) {
	for _, c := range []struct{ text, names, want string }{
		{smallTD, "a b c", "{[[0 1] [1 2]] [[0 1]]}"},
		{smallTD, "3 1 2", "{[[1 2] [2 0]] [[0 1]]}"},
		{smallGR, "1 2 3", "{[[0 1] [1 2]] [[0 1]]}"},
		{smallTD, "a b", `f:2: the decomposition is for "3" vertices, but the digraph has 2`},
		{strings.Replace(smallTD, "b 2 2 3\n", "", 1), "a b c",
			"f:2: bag 2 of 2 is missing; is the file cut short?"},
		{smallTD + "2 1\n", "a b c", "f:2: a tree on 2 bags has one edge fewer, but the file has 2"},
		{strings.Replace(smallTD, "b 1 1", "b 1 0", 1), "a b c",
			`f:4: the vertex is "0"; it must be a whole number from 1 to 3`},
	} {
		d, err := ReadDecomposition(t.Context(), strings.NewReader(c.text), "f",
			&model.Digraph{Names: strings.Fields(c.names)})
		if err != nil {
			wantInvalid(t, err, c.want)
			continue
		}
		wantEqual(t, fmt.Sprint(*d), c.want)
	}
}

func TestReadConnection(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,cost\na,b,\nb,a,9\n":           "[{0 1 0}] [{1 0 9}]",
		"a,b,\nb,a,90\n":                        "[{0 1 0}] [{1 0 90}]",
		",a,b\na,,x\nb,2.5,\n":                  "[{0 1 0}] [{1 0 2.5}]",
		`{"arcs": [["a", "b"], ["b", "a", 0]]}`: "[{0 1 0}] [{1 0 0}]",
		"from,to,weight\na,b,3\nb,a,9\n":        "[{0 1 0} {1 0 0}] []",
		"1 2 -3\n2 1 4\n":                       "[{0 1 0} {1 0 0}] []",
	} {
		g, offers, summary, err := ReadConnection(t.Context(), strings.NewReader(text), "f", Options{})
		must(t, err)
		wantEqual(t, fmt.Sprint(g.Arcs, offers), want)
		noted := strings.Contains(strings.Join(summary.Warnings, ""), "every arc has a weight")
		if noted != strings.Contains(text, "weight") {
			t.Errorf("%q has the warnings %q", text, summary.Warnings)
		}
	}
	badPrice := strings.NewReader("from,to,cost\na,b,\nb,a,-2\n")
	if _, _, _, err := ReadConnection(t.Context(), badPrice, "f", Options{}); err == nil {
		t.Error("an offer at a negative price was read as an arc")
	}
}
