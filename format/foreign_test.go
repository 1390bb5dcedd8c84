package format

import (
	"strings"
	"testing"
)

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	for text, name := range map[string]string{
		"A title  key\n  3 1 1 1 0\nRUA   3 3 3 0\n(8I9) (8I9) (3E24.16)\n 1 2 3 4\n": "Harwell-Boeing",
		"Grid, 3\r\n3 1 1 1\r\npsa 3 3 3 0\r\n(8I9) (8I9)\r\n":                        "Rutherford-Boeing",
		"c a, b\np tw 2 1\n1 2\n":  "PACE graph",
		smallTD:                    "PACE tree decomposition",
		"c\np edge 2 1\ne 1 2\n":   "DIMACS",
		"% path\n3 2\n2\n1 3\n2\n": "METIS",
		"<?xml version='1.0'?>\n<graphml xmlns='x'>\n":        "GraphML",
		"<!DOCTYPE html>\n<table><tr><td>a</td></tr></table>": "HTML",
		"graph [\n  node [\n id 0\n ]\n]\n":                   "GML",
		"// x\nstrict digraph G {\na -> b\n}\n":               "DOT",
		"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n":                "Pajek",
		"NAME m\nROWS\n N cost\n":                             "MPS",
		"\\ m\nMinimize\n obj: x\nSubject To\n c: x >= 1\n":   "LP model",
		"/* m */\nmin: +2 x;\n\nc: x >= 1;\n":                 "LP model",
		"n = 2;\ncost = [|1,2|3,4|];\n":                       "MiniZinc",
		"set I := a b;\n":                                     "AMPL",
		">>graph6<<EoDG\n":                                    "graph6",
		"#a.py\n# GMT Mon\n# \n(0, 0) (0, 1)\n":               "tuples",
		"%PDF-1.7\n":                                          "PDF",
		"PAR1\x15\x04":                                        "Parquet",
		"\x93NUMPY\x01\x00":                                   "NumPy",
	} {
		_, _, asInstance := ReadInstance(t.Context(), strings.NewReader(text), "f", Options{})
		_, _, asDigraph := ReadDigraph(t.Context(), strings.NewReader(text), "f", Options{})
		for _, err := range []error{asInstance, asDigraph} {
			if err == nil || !strings.Contains(err.Error(), name) {
				t.Errorf("%q: got %v, want a refusal of %s", text, err, name)
			}
		}
	}
}

func TestTablesThatResembleOtherFormats(t *testing.T) {
	for _, text := range []string{
		"p tw\nc d\n", "graph a\nnode b\n", "NAME ROWS\nN a\n", "Max Saw\nst Drill\n", "PAR1,a\nPAR2,b\n",
		"2 2\n1 2\n2 1\n", "<none>,a\n<b>,c\n", "Section Graphics,a\nSection Print,b\n",
	} {
		if in, _ := readText(t, text, Options{NoHeader: true}); len(in.Edges) < 2 {
			t.Errorf("%q was read as %s", text, meaning(in))
		}
	}
}

func TestSTPCommentsAndReverseArcs(t *testing.T) {
	for arc, want := range map[string]string{
		"A 2 3 5# 7":   "2>3=5",
		"A 2 3 5 7 #x": "2>3=5 3>2=7",
		"A 2 3 5 1e15": "2>3=5",
	} {
		text := "# first\n\n#\n" + strings.Replace(smallSTP, "A 2 3 5", arc, 1)
		p, _, err := ReadSteiner(t.Context(), strings.NewReader(text), "f", Options{})
		must(t, err)
		wantEqual(t, steinerMeaning(p), "[1 2 3] [1>2=4 2>1=4 "+want+"] [2>3] []")
	}
}

func TestMatrixOfUnsignedIntegers(t *testing.T) {
	in, _ := readText(t, "%%MatrixMarket matrix array unsigned-integer symmetric\n%\n2 2\n1\n3\n0\n",
		Options{})
	wantEqual(t, meaning(in), "1-1 1-2 2-1 *=1")
}
