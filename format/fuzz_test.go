package format

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

// accepted checks that an error blames the input and is fit for a terminal.
func accepted(t *testing.T, err error) bool {
	t.Helper()
	if err != nil &&
		(!errors.Is(err, model.ErrInvalid) || input.Printable(err.Error()) != err.Error() ||
			strings.Contains(err.Error(), "%!s(")) {
		t.Fatalf("a bad error: %q", err)
	}
	return err == nil
}

// checkInstance wants whatever is read to be valid, and to survive writing.
func checkInstance(t *testing.T, text string, options Options) {
	in, _, err := ReadInstance(t.Context(), strings.NewReader(text), "f", options)
	if !accepted(t, err) {
		return
	}
	if must(t, in.Validate()); len(in.Left)+len(in.Right) < 1000 {
		for _, form := range []Form{CSV, JSON, MatrixMarket} {
			wantReadsBack(t, form, in)
		}
	}
}

func fuzzText(f *testing.F, check func(*testing.T, string), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(check)
}

var choices = []Options{
	{}, {MinLevel: "2"}, {GridPrices: true, SkipTotals: true}, {NoHeader: true, Decimal: "comma"},
	{Layout: "grid", HeaderRow: 1},
	{LeftColumn: "2", CostColumn: "1", DefaultCost: "3"},
	{Layout: "list", IgnoreColumns: []string{"1"}, NotOffered: []string{"-"}},
	{Layout: "grid", LeftColumn: "3", KeepTotals: true},
	{Layout: "choices"}, {Layout: "choices", NoHeader: true, Split: "space"}, {Split: ";"},
	{Layout: "grid", NoHeader: true}, {HeaderRow: 1, HeaderLastRow: 2},
	{IgnoreRows: []string{"1", "Ada"}, Exists: []string{"any-date"}},
}

// Tables of telling words reach the rules for headers sooner than changed bytes do.
func TestRandomTables(t *testing.T) {
	words := strings.Split("worker,task,cost,level,safe,id,Ada,Ben,Lathe,Saw,x,no,0,1,25,1.200,inf,"+
		"Total,# a,A note: so,n/a,Required,shift,count,"+
		"Y,○,NA,Unnamed: 0,['a'],source,target,2,-1,,,,,,,", ",")
	random := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		var text strings.Builder
		width := 1 + random.IntN(5)
		for range 1 + random.IntN(4) {
			cells := make([]string, width+random.IntN(8)/7)
			text.WriteString(strings.Join(writing.Mapped(cells, func(string) string {
				return words[random.IntN(len(words))]
			}), ",") + "\n")
		}
		checkInstance(t, text.String(), choices[random.IntN(len(choices))])
		checkSecondFile(t, text.String())
		checkDigraph(t, text.String())
	}
}

func FuzzTable(f *testing.F) {
	for i := range choices {
		f.Add(fixture(f, "list.csv"), byte(i))
		f.Add(fixture(f, "grid.csv"), byte(i))
		f.Add("task,Required,Ada,Ben\nSaw,2,x,x\nWeld,1,,x\n", byte(i))
	}
	for _, name := range []string{"sep line", "currency after", "padded title", "all quoted", "note below"} {
		f.Add(savedTables[name]("worker,task,cost,safe\na,b,120.50,x\n,b,,\n"), byte(0))
	}
	for i, a := range advices {
		f.Add(lines(a.text), byte(i))
	}
	f.Add("#a\n# GMT Mon\n# \na b c\nb d\n", byte(0))
	f.Add("\"a\" \"b\"\n\"1\" 2 NA\n", byte(0))
	f.Add("a b {'cost': 2}\nb c {}\n", byte(0))
	f.Add(gzipped(savedTexts["UTF-16LE"](listStart)), byte(0))
	f.Fuzz(func(t *testing.T, text string, choice byte) {
		checkInstance(t, text, choices[int(choice)%len(choices)])
	})
}

func checkSecondFile(t *testing.T, text string) {
	const main = listStart + "Ben,Saw,\n1,1,\n"
	checkInstance(t, main, Options{Costs: source(text)})
	checkInstance(t, main, Options{Safe: source(text)})
	checkInstance(t, main, Options{Demand: source(text)})
	checkInstance(t, main, Options{Capacity: source(text)})
	checkInstance(t, main, Options{MaxNew: source(text)})
	checkInstance(t, main, Options{Available: source(text), SkipTotals: true})
	checkInstance(t, main, Options{Scenarios: source(text)})
	checkInstance(t, main, Options{Available: source(text), Split: ";", IgnoreRows: []string{"Ben"}})
}

func FuzzSecondFiles(f *testing.F) {
	fuzzText(f, checkSecondFile, "Ada,Saw,5\n", ",Saw,Lathe\nAda,1,x\n", "worker\nAda\n",
		"task,Day,Night\nLathe,1,\nSaw,2,0\n1,1,1\n", "shift,Lathe,Saw,1\nDay,1,2,3\n",
		"task,day,count\nLathe,1,2\nSaw,2,2\n1,1,0\n", "worker,Day,Night\nAda,x,off\n",
		"worker,max new\nAda,1\nBen,any\n1,0\n",
		"worker,shift\nAda,Day\n", "scenario,worker,task\nFlu,Ada,\nRecall,Ben,Saw\n",
		"Ada,\n,Saw\n", fixture(f, "instance.json"), matrixStart+"1 1 1\n1 1 2\n")
}

// FuzzScenarioTables reaches the rules by which the tables of a roster are joined.
func FuzzScenarioTables(f *testing.F) {
	f.Add("task,Day,Night\nLathe,1,0\nSaw,2,1\n", "worker,Day,Night\nAda,x,\nBen,x,x\n",
		"scenario,worker,task\nDay,Ada,\nNight,Ben,Saw\n")
	f.Add("Lathe,1\nSaw,2\n", "Ada\n", "Fire,,Saw\n")
	f.Fuzz(func(t *testing.T, demand, available, scenarios string) {
		options := Options{Demand: source(demand), Available: source(available), Scenarios: source(scenarios)}
		checkInstance(t, listStart+"Ben,Saw,\n", options)
	})
}

func FuzzMatrixMarket(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) {
		checkInstance(t, "%%MatrixMarket matrix "+text, Options{})
	},
		"coordinate complex hermitian\n2 2 2\n2 1 0 1\n2 2 0 0\n",
		"array real skew-symmetric\n3 3\n0\n-1\n2d0\n",
		"coordinate pattern general\n%rmaopt left \"a\"\n1 2 1\n1 2\n")
}

func FuzzJSON(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) { checkInstance(t, text, Options{}) },
		fixture(f, "instance.json"), `[["a",1,2.5],{"left":"\u00e9","right":"b","safe":true}]`,
		`{"edges":[[1,2]],"safe_left":[1],"default_cost":"inf"}`, rosterJSON,
		`{"version":2,"edges":[["a","b"],["c","b"]],"max_new":{"a":1,"c":"any"}}`)
}

func FuzzWorkbook(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) { checkInstance(t, text, Options{}) },
		workbookOf(f, fixture(f, "grid.csv"), nil), rawWorkbook(f, "<row/>"))
}

// FuzzSheet reaches the XML, which the archive's checksums keep from FuzzWorkbook.
func FuzzSheet(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) { checkInstance(t, rawWorkbook(t, text), Options{}) },
		`<s><row r="1"><c r="A1" t="inlineStr"><is><t>a_x0031_</t></is></c><c><v>2</v></c></row>`+
			`<row><c r="B2" t="b"><f/><v>1</v></c></row>`+
			`<mergeCell ref="A1:A2"/></s>`)
}

func checkDigraph(t *testing.T, text string) {
	if p, _, err := ReadSteiner(t.Context(), strings.NewReader(text), "f", Options{}); accepted(t, err) {
		must(t, p.Validate())
	}
	options := Options{Pairs: source(text), VertexCosts: source(text)}
	if p, _, err := ReadSteiner(t.Context(), strings.NewReader(smallSTP), "f", options); accepted(t, err) {
		must(t, p.Validate())
	}
	if p, _, err := ReadCover(t.Context(), strings.NewReader(text), "f", Options{}); accepted(t, err) {
		must(t, p.Validate())
	}
	if p, _, err := ReadCover(t.Context(), strings.NewReader(smallSTP), "f",
		Options{Targets: source(text)}); accepted(t, err) {
		must(t, p.Validate())
	}
}

func FuzzDigraph(f *testing.F) {
	fuzzText(f, checkDigraph, smallSTP, smallGR+"SECTION NodeWeights\nNW 1\nEND", "1,2\n", "1\n",
		",a,b\na,0,1\n", matrixStart+"2 2 1\n1 2 3\n",
		`{"arcs":[["a","b",1]],"pairs":[["a","b"]],"vertex_costs":{"a":1},"targets":["b"]}`)
}

func FuzzDecomposition(f *testing.F) {
	g := &model.Digraph{Names: reading.NumberedNames(3)}
	fuzzText(f, func(t *testing.T, text string) {
		d, err := ReadDecomposition(t.Context(), strings.NewReader(text), "f", g)
		if accepted(t, err) && len(d.Bags) > 0 && len(d.Links) != len(d.Bags)-1 {
			t.Fatalf("%v is no tree", d)
		}
	}, smallTD, smallGR)
}

func checkSolution(t *testing.T, text string, in *model.Instance, options Options) {
	solution, err := ReadSolution(t.Context(), *source(text), in, options)
	if !accepted(t, err) {
		return
	}
	critical := writing.Mapped(solution.Added, func(e model.Edge) model.Loss { return model.Loss(e) })
	verdict := &model.Verdict{Diagnosis: model.Diagnosis{Critical: critical}}
	must(t, Output{Form: JSON}.WriteVerdict(&strings.Builder{}, in, verdict, solution))
}

func FuzzSolution(f *testing.F) {
	in, _ := readText(f, fixture(f, "list.csv"), Options{})
	roster, result := smallPlan()
	plan := written(f, JSON, roster, result)
	fuzzText(f, func(t *testing.T, text string) {
		checkSolution(t, text, in, Options{})
		checkSolution(t, text, roster, Options{})
		checkSolution(t, text, roster, Options{Point: 1})
	}, fixture(f, "result.json"), "worker,task,cost\nAda,Weld,1\n", "Ada Weld\n",
		plan, `{"version":2,"points":[`+plan+`]}`)
}

func FuzzCertificate(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) {
		if certificate, err := ReadCertificate(t.Context(), strings.NewReader(text), "f"); accepted(t, err) {
			must(t, WriteCertificate(&strings.Builder{}, certificate))
		}
	}, fixture(f, "certificate.json"), fixture(f, "../../testdata/v2/budget_certificate.json"),
		fixture(f, "../../testdata/v2/caps_certificate.json"),
		fixture(f, "../../testdata/v2/zones_certificate.json"))
}

func FuzzPrice(f *testing.F) {
	fuzzText(f, func(t *testing.T, text string) {
		budget, err := ParseBudget(text, Options{})
		if accepted(t, err) && !(budget.Most >= 0) {
			t.Fatalf("%q is read as the budget %v", text, budget)
		}
		price, err := new(amount.Reader).Read(text)
		if err != nil {
			return
		}
		if back, err := amount.Plain(amount.Format(price)); err != nil || back != price ||
			math.Signbit(price) {
			t.Fatalf("%q is read as %v, and then as %v, %v", text, price, back, err)
		}
	}, "1.200,50 €", "US$ 1,23,456.5", "0.30000000000000004", "1e-7", "-0", "12.-")
}
