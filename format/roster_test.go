package format

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

const (
	crew         = "worker,task\nAna,Weld\nBo,Saw\nZoë,Paint\n"
	shiftDemands = "task,Day,Night\nWeld,3,1\nSaw,2,0\nPaint,1200,1\n"
	shiftMarks   = "worker,Day,Night\nAna,x,\nBo,x,x\nZoë,,x\n"
	capacities   = "worker,capacity\nAna,2\nBo,0\nZoë,1200\n"
	risks        = "scenario,worker,task\nFlu,Zoë,\nRecall,Bo,Weld\nRecall,,Saw\nCalm,,\n"

	demandsMean    = "Day: [3 2 1200] Night: [1 0 1]"
	marksMean      = "Day: Zoë- Night: Ana-"
	capacitiesMean = "capacity[2 0 1200]"
	risksMean      = "Flu: Zoë- Recall: -Saw Bo-Weld Calm:"

	rosterJSON = `{"version": 2, "edges": [["Ana", "Weld"], ["Bo", "Saw"]], "forbidden": [["Ana", "Saw"]],
"capacity": {"Bo": 1, "Ana": 2}, "demand": 2, "pair_capacity": "any",
"scenarios": [{"name": "Day", "demand": {"Weld": 3, "Saw": 0}, "absent_left": ["Bo"]},
{"name": "Night", "absent_right": ["Saw"], "lost_pairs": [{"left": "Bo", "right": "Weld"}]}]}`
)

func named(name, text string) *Source { return &Source{Reader: strings.NewReader(text), Name: name} }

func demand(text string) Options    { return Options{Demand: named("demand", text)} }
func capacity(text string) Options  { return Options{Capacity: named("capacity", text)} }
func available(text string) Options { return Options{Available: named("available", text)} }
func scenarios(text string) Options { return Options{Scenarios: named("scenarios", text)} }

// tables gives the tables that are not empty.
func tables(demands, marks, losses string) (options Options) {
	if demands != "" {
		options.Demand = named("demand", demands)
	}
	if marks != "" {
		options.Available = named("available", marks)
	}
	if losses != "" {
		options.Scenarios = named("scenarios", losses)
	}
	return options
}

func skippingTotals(options Options) Options {
	options.SkipTotals = true
	return options
}

func TestSavedRosterTablesReadLikeTheCleanOnes(t *testing.T) {
	for _, c := range []struct {
		options    func(string) Options
		text, want string
	}{
		{demand, shiftDemands, demandsMean},
		{capacity, capacities, capacitiesMean},
		{available, shiftMarks, marksMean},
		{scenarios, risks, risksMean},
	} {
		check := func(name, text string) {
			t.Run(c.want+"/"+name, func(t *testing.T) {
				options := c.options(text)
				if name == "thousands points" {
					options.Decimal = "comma"
				}
				in, _ := readText(t, crew, options)
				if name == "last column first" && in.Scenarios != nil && in.Scenarios[0].Name == "Night" {
					in.Scenarios[0], in.Scenarios[1] = in.Scenarios[1], in.Scenarios[0]
				}
				wantEqual(t, rosterMeaning(in), c.want)
			})
		}
		for _, forms := range []map[string]func(string) string{savedTexts, savedTables} {
			for name, change := range forms {
				// A count has no currency, and one short row may be that of a file that is cut short.
				isCut := name == "short rows" && c.text == shiftMarks
				if !strings.HasPrefix(name, "currency") && !isCut {
					check(name, change(c.text))
				}
			}
		}
		check("workbook", workbookOf(t, c.text, nil))
	}
}

func TestWhatRosterTablesMean(t *testing.T) {
	const counts = "demand[3 2 0]"
	for _, c := range []struct {
		name    string
		options Options
		want    string
	}{
		{"one column", demand("task,demand\nWeld,3\nSaw,2\nPaint,0\n"), counts},
		{"called count", demand("Station,Count\nPaint,-\nSaw,2.0\nWeld,3\n"), counts},
		{"unknown words", demand("Anlage,Leute\nWeld,3\nSaw,2\nPaint,0\n"), counts},
		{"no header", demand("Weld,3\nSaw,2\nPaint,0\n"), counts},
		{"spaces", demand("Weld 3\nSaw 2\nPaint 0\n"), counts},
		{"across", demand("Weld,Saw,Paint\n3,2,0\n"), counts},
		{"across with a label", demand("task,Weld,Saw,Paint\ncount,3,2,0\n"), counts},
		{"index and notes", demand(",task,n,notes\n0,Weld,3,hot\n1,Saw,2,\n2,Paint,0,\n"), counts},
		{"turned", demand("shift,Weld,Saw,Paint\nDay,3,2,1200\nNight,1,0,1\n"), demandsMean},
		{"long", demand("task,shift,count\nWeld,Day,3\nSaw,Day,2\nPaint,Day,1200\n" +
			"Weld,Night,1\nSaw,Night,0\nPaint,Night,1\n"), demandsMean},
		{"long without a header", demand("Day,Weld,3\nDay,Saw,2\nDay,Paint,1200\n" +
			"Night,Weld,1\nNight,Saw,0\nNight,Paint,1\n"), demandsMean},
		{"long with numbered days", demand("day,task,people\n7,Weld,3\n7,Saw,2\n7,Paint,0\n" +
			"8,Weld,1\n8,Saw,1\n8,Paint,1\n"), "7: [3 2 0] 8: [1 1 1]"},
		{"Day and N", demand("task,Day,N\nWeld,3,1\nSaw,2,1\nPaint,0,1\n"), "Day: [3 2 0] N: [1 1 1]"},
		{"numbered days", demand("task,1,2\nWeld,3,1\nSaw,2,1\nPaint,0,1\n"), "1: [3 2 0] 2: [1 1 1]"},
		{"totals", skippingTotals(demand("task,Day,Night,Total\nWeld,3,1,4\nSaw,2,0,2\nPaint,1200,1,1201\n" +
			"Total,1205,2,1207\n")), demandsMean},
		{"one for all", Options{DemandEach: "2", CapacityEach: "3", PairCapacity: "2"},
			"capacity[3 3 3] demand[2 2 2] pair=2"},
		{"any", Options{PairCapacity: "any"}, "pair=1000000"},

		{"words", available("worker,Day,Night\nAna,yes,off\nBo,1,Available\nZoë,0,TRUE\n"), marksMean},
		{"ticks and crosses", available(",Day,Night\nAna,✓,✗\nBo,✓,✓\nZoë,✗,✓\n"), marksMean},
		{"marks turned", available("shift,Ana,Bo,Zoë\nDay,x,x,\nNight,,x,x\n"), marksMean},
		{"marks listed", available("worker,shift\nAna,Day\nBo,Day\nBo,Night\nZoë,Night\n"), marksMean},
		{"marks listed without a header", available("Ana,Day\nBo,Day\nBo,Night\nZoë,Night\n"), marksMean},
		{"marks in the long form", available("worker,shift,available\nAna,Day,yes\nBo,Day,yes\n" +
			"Zoë,Day,no\nBo,Night,yes\nZoë,Night,yes\n"), marksMean},
		{"numbered shifts", available("worker,shift\nAna,1\nBo,2\nZoë,2\n"), "1: Bo- Zoë- 2: Ana-"},
		{"shift codes", available("worker,shift\nAna,D\nBo,N\nZoë,N\n"), "D: Bo- Zoë- N: Ana-"},
		{"holidays", available("worker,Day,Holiday\nAna,x,\nBo,x,x\nZoë,x,x\n"), "Day: Holiday: Ana-"},
		{"one shift", available("worker,Day\nAna,x\nBo,\nZoë,x\n"), "Day: Bo-"},
		{"no shift", available("worker,available\nAna,x\nBo,\nZoë,x\n"), "available: Bo-"},

		{"losses without a header",
			scenarios(strings.TrimPrefix(risks, "scenario,worker,task\n")), risksMean},
		{"absences alone", scenarios("case,absent\nFlu,Ana\nFlu,Bo\nFlu,Ana\n"), "Flu: Ana- Bo-"},
		{"closures alone", scenarios("Fire,Weld\n"), "Fire: -Weld"},
		{"named after the absent", scenarios("Ana,Ana,\nBo,Bo,\n"), "Ana: Ana- Bo: Bo-"},
		{"nothing lost", scenarios("scenario,worker,task\nCalm,,\n"), "Calm:"},

		{"joined by name", tables(shiftDemands, "worker,Night,Day\nAna,,x\nBo,x,x\nZoë,x,\n",
			"shift,worker,task\nNight,Bo,Weld\nDay,,\n"), "Day: [3 2 1200] Zoë- Night: [1 0 1] Ana- Bo-Weld"},
		{"one table for every scenario",
			tables("Weld,3\nSaw,2\nPaint,0\n", "worker,present\nAna,\nBo,x\nZoë,x\n", risks),
			counts + " Flu: Ana- Zoë- Recall: -Saw Ana- Bo-Weld Calm: Ana-"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, summary := readText(t, crew, c.options)
			wantEqual(t, rosterMeaning(in), c.want)
			wantEqual(t, strings.Join(summary.Warnings, "\n"), "")
		})
	}
}

func TestWhatRosterFilesMean(t *testing.T) {
	const (
		numbered = "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n2 2\n"
		numbers  = "1-1 2-2 *=1 "
		pairs    = "Ana-Saw Ana-Weld Bo-Saw *=1"
		inJSON   = "Ana-Saw=inf Ana-Weld Bo-Saw *=1 "
		bans     = "worker,task,cost\nAna,Saw,inf\nAna,Weld,\nBo,Saw,\n"
	)
	for _, c := range []struct {
		name, text string
		options    Options
		want       string
	}{
		{"numbered names", numbered, demand("2,1\n1,2\n"), numbers + "demand[2 1]"},
		{"numbered names and days",
			numbered, demand("task,1,2\n1,3,4\n2,5,6\n"), numbers + "1: [3 5] 2: [4 6]"},
		{"the same turned", numbered, demand("day,1,2\n1,3,4\n2,5,6\n"), numbers + "1: [3 4] 2: [5 6]"},
		{"numbered counts first", numbered, demand("demand,task\n1,2\n2,1\n"), numbers + "demand[2 1]"},
		{"numbered shifts in the long form",
			numbered, demand("shift,task,count\n1,1,3\n1,2,4\n2,1,5\n2,2,6\n"),
			numbers + "1: [3 4] 2: [5 6]"},
		{"one name across", "worker,task\nAna,Saw\n", demand("task,Saw\nDay,2\nNight,1\n"),
			"Ana-Saw Day: [2] Night: [1]"},
		{"numbered losses", numbered, scenarios("1,2,\n2,1,2\n"), numbers + "1: 2- 2: 1-2"},
		{"shifts as tasks", "worker,shift\nAna,Early\n", scenarios("shift,risk,worker\nEarly,Flu,Ana\n"),
			"Ana-Early Flu: Ana-Early"},
		{"names with spaces", "worker,task\nAna Li,Saw\nBo Ek,Saw\n", available("Ana Li\n"),
			"Ana Li-Saw Bo Ek-Saw available: Bo Ek-"},

		{"row Required",
			"worker,Weld,Saw\nAna,x,x\nBo,,x\nRequired,1,2\n", Options{}, pairs + " demand[1 2]"},
		{"the same in a pattern", ",Weld,Saw\nStaff needed,3,0\nAna,1,1\nBo,0,1\n", Options{},
			pairs + " demand[3 0]"},
		{"column Headcount",
			"task,Headcount,Ana,Bo\nWeld,3,x,\nSaw,2,x,x\n", Options{}, pairs + " demand[3 2]"},
		{"--demand overrides it", "task,Required,Ana,Bo\nWeld,3,x,\nSaw,,x,x\n", demand("Saw,1\nWeld,4\n"),
			pairs + " demand[4 1]"},
		{"row Required level",
			"worker,Weld,Saw\nRequired level,3,3\nAna,3,4\nBo,1,3\n", Options{MinLevel: "3"},
			pairs},
		{"a count of the marks",
			"worker,Weld,Saw\nAna,x,x\nBo,,x\nHeadcount,1,2\n", Options{SkipTotals: true},
			pairs},
		{"an equation called demand", ",p,q\nsupply,1,0\ndemand,1,1\n", Options{},
			"demand-p demand-q supply-p *=1"},
		{"a task called Headcount", "worker,Headcount,Saw\nAna,1,0\nBo,0,1\n", Options{},
			"Ana-Headcount Bo-Saw *=1"},

		{"inf at unit costs", bans, Options{}, strings.TrimSpace(inJSON)},
		{"inf at a default cost", bans, Options{DefaultCost: "7"}, "Ana-Saw=inf Ana-Weld Bo-Saw *=7"},
		{"inf among prices", bans + "Bo,Weld,5\n", Options{}, "Ana-Weld Bo-Saw Bo-Weld=5"},
		{"inf for all the rest", bans + ",,inf\n", Options{}, "Ana-Weld Bo-Saw"},
		{"inf in a grid", ",Weld,Saw\nAna,x,inf\nBo,,x\n", Options{}, strings.TrimSpace(inJSON)},
		{"inf in --costs", "worker,task\nAna,Weld\nBo,Saw\n", Options{Costs: source("Ana,Saw,inf\n")},
			strings.TrimSpace(inJSON)},

		{"JSON", rosterJSON, Options{},
			inJSON + "capacity[2 1] demand[2 2] pair=1000000 Day: [3 0] Bo- Night: -Saw Bo-Weld"},
		{"flags replace its counts",
			rosterJSON, Options{DemandEach: "1", CapacityEach: "4", PairCapacity: "1"},
			inJSON + "capacity[4 4] demand[1 1] Day: Bo- Night: -Saw Bo-Weld"},
		{"tables add to its losses", rosterJSON,
			tables("task,Night,Day\nWeld,1,2\nSaw,3,4\n", ",Day,Night\nAna,x,\nBo,x,x\n", "Day,Ana,Weld\n"),
			inJSON + "capacity[2 1] pair=1000000 Day: [2 4] Ana-Weld Bo- Night: [1 3] -Saw Ana- Bo-Weld"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, _ := readText(t, c.text, c.options)
			wantEqual(t, meaning(in), c.want)
		})
	}
}

func TestRosterRefusals(t *testing.T) {
	const (
		start = "task,demand\nWeld,1\nSaw,1\n"
		inV2  = `{"version": 2, "edges": [["Ana", "Weld"], ["Bo", "Saw"]], `
	)
	var manyScenarios strings.Builder
	for i := range model.MaxScenarios + 1 {
		fmt.Fprintf(&manyScenarios, "s%d,Ana,\n", i)
	}
	var got strings.Builder
	for _, c := range []doubtfulFile{
		{"negative", crew, demand(start + "Paint,-1\n")},
		{"fraction", crew, demand(start + "Paint,2.5\n")},
		{"too large", crew, demand(start + "Paint,1000001\n")},
		{"word", crew, demand(start + "Paint,two\n")},
		{"money", crew, demand(start + "Paint,$2\n")},
		{"two ways", crew, demand("Weld;1\nSaw;1\nPaint;1.000\n")},
		{"blank", crew, demand(start + "Paint,\n")},
		{"repeat", crew, demand(start + "Paint,1\nSaw,1\n")},
		{"task left out", crew, demand(start)},
		{"misspelt", crew, demand(start + "Piant,1\n")},
		{"misspelt in the first row", crew, demand("weld,1\nSaw,1\nPaint,1\n")},
		{"misspelt across", crew, demand("Wel,Saw,Paint\n1,1,1\n")},
		{"other side", crew, demand(capacities)},
		{"no name fits", crew, demand("task,demand\nCook,1\n")},
		{"names alone", crew, demand("Weld\nSaw\nPaint\n")},
		{"not a table", crew, demand("{}")},
		{"row of totals", crew, demand(start + "Paint,1\nTotal,3\n")},
		{"column of totals", crew, demand("task,Day,Night,Total\nWeld,1,1,2\n")},
		{"scenario twice", crew, demand("task,Day,Day\nWeld,1,1\n")},
		{"scenarios without names", crew, demand("Weld,1,1\nSaw,1,1\n")},
		{"bad count for all", crew, Options{CapacityEach: "1.5"}},
		{"file and number", crew, Options{DemandEach: "1", Demand: source(start)}},
		{"pair capacity 0", crew, Options{PairCapacity: "0"}},
		{"capacity by shift", crew, capacity("worker,Day,Night\nAna,1,2\n")},
		{"capacity by shift, long", crew, capacity("worker,shift,capacity\nAna,Day,2\nBo,Night,1\n")},

		{"word for either", crew, available("worker,Day,Night\nAna,x,maybe\nBo,x,x\n")},
		{"x beside ticks", crew, available("worker,Day,Night\nAna,✓,x\n")},
		{"number for a mark", crew, available("worker,Day,Night\nAna,8,0\n")},
		{"table of absences", crew, available("worker,Days off\nAna,Mon\nAna,Tue\n")},
		{"only the absent are marked", crew, available("worker,Day,Night\nAna,off,\nBo,,\n")},
		{"there and away", crew, available(shiftMarks + "Ana,,\n")},

		{"scenario without a name", crew, scenarios(risks + ",Ana,\n")},
		{"scenarios alike", crew, scenarios("Flu,Ana,\nflu,Bo,\n")},
		{"task among the workers", crew, scenarios(risks + "Fire,Weld,\n")},
		{"misspelt loss without a header", crew, scenarios("Flu,Anna,\nCold,Bo,\n")},
		{"further column", crew, scenarios("scenario,worker,other\nFlu,Ana,Bo\n")},
		{"no scenario", crew, scenarios("scenario,worker,task\n")},
		{"too many scenarios", crew, scenarios(manyScenarios.String())},

		{"shift without a demand", crew, tables(shiftDemands, "worker,Day,night\nAna,x,x\n", "")},
		{"shift without people", crew, tables(shiftDemands, "worker,Day\nAna,x\n", "")},
		{"risk without a demand", crew, tables(shiftDemands, "", risks)},
		{"risk without people", crew, tables("", shiftMarks, risks)},
		{"risk that the JSON lacks", rosterJSON, scenarios("Flu,Ana,\n")},

		{"blank in the row Required", ",Weld,Saw\nAna,x,x\nRequired,1,\n", Options{}},
		{"two rows of demands", ",Weld,Saw\nAna,x,x\nRequired,1,2\nNeeded,2,2\n", Options{}},
		{"Headcount that counts the marks", ",Weld,Saw\nAna,1,1\nBo,0,1\nHeadcount,1,2\n", Options{}},
		{"task of --costs without a demand", ",Weld,Saw\nAna,x,x\nRequired,1,2\n",
			Options{Costs: source("Ana,Paint,5\n")}},

		{"new key in version 1", `{"version": 1, "edges": [], "demand": 2}`, Options{}},
		{"count left out", inV2 + `"demand": {"Weld": 1}}`, Options{}},
		{"count twice", inV2 + `"demand": {"Weld": 1, "Weld": 2}}`, Options{}},
		{"count of no vertex", inV2 + `"capacity": {"ana": 1}}`, Options{}},
		{"counts as an array", inV2 + `"capacity": [1, 2]}`, Options{}},
		{"unknown key in a scenario", inV2 + `"scenarios": [{"name": "a", "absent": ["Bo"]}]}`, Options{}},
		{"nameless scenario", inV2 + `"scenarios": [{}]}`, Options{}},
		{"two scenarios of one name", inV2 + `"scenarios": [{"name": "a"}, {"name": "a"}]}`, Options{}},
		{"lost pair of no vertex",
			inV2 + `"scenarios": [{"name": "a", "lost_pairs": [["Bo", "b"]]}]}`, Options{}},
		{"forbidden at a price", inV2 + `"forbidden": [["Ana", "Saw", 5]]}`, Options{}},
	} {
		_, _, err := ReadInstance(t.Context(), strings.NewReader(c.text), "f", c.options)
		if _, placed := errors.AsType[*ParseError](err); !placed {
			t.Errorf("%s: got %v, want a ParseError", c.name, err)
		}
		fmt.Fprintf(&got, "%s\n\t%v\n", c.name, err)
	}
	wantGolden(t, "roster_refusals.golden", got.String())
}

func TestRosterWarnings(t *testing.T) {
	var got strings.Builder
	for _, c := range []doubtfulFile{
		{"blank demands", crew, demand("task,Day,Night\nWeld,3,\nSaw,2,\nPaint,,1\n")},
		{"rows left out", crew, demand("task,shift,count\nWeld,Day,3\nSaw,Day,2\nPaint,Night,1\n")},
		{"column of words", crew, demand("task,hall,demand\nWeld,A,3\nSaw,A,2\nPaint,B,1\n")},
		{"column of other numbers", crew, demand("task,demand,priority\nWeld,3,1\nSaw,2,2\nPaint,1,3\n")},
		{"demand of one shift", crew, tables("task,Day\nWeld,3\nSaw,2\nPaint,1\n", shiftMarks, "")},
		{"capacities left out", crew, capacity("worker,age,capacity\nAna,41,2\n")},
		{"worker left out", crew, available("worker,shift\nAna,Day\nBo,Day\nBo,Day\n")},
		{"shift without losses", crew, tables(shiftDemands, "", "Night,Ana,\n")},
		{"list of shifts", crew, available("worker,shift\nAna,Day\nBo,\"Day, Night\"\nZoë,Night\n")},
		{"demands replaced", rosterJSON, Options{DemandEach: "1"}},
		{"row Required", ",Weld,Saw\nAna,x,x\nRequired,1,2\n", Options{}},
		{"row Required, overridden", ",Weld,Saw\nAna,x,x\nRequired,1,2\n", Options{DemandEach: "1"}},
		{"column Required", ",Required,Ana,Bo\nWeld,2,x,x\nSaw,1,x,\n", Options{}},
		{"row Required at night", ",Weld,Saw\nAna,x,x\nRequired at night,3,2\n", Options{}},
		{"row Required level", ",Weld,Saw\nAna,3,1\nRequired level,3,2\n", Options{MinLevel: "2"}},
		{"inf in the last row", "worker,task,cost\nAna,Weld,\nBo,Saw,\nAna,Saw,inf\n", Options{}},
	} {
		in, summary := readText(t, c.text, c.options)
		fmt.Fprintln(&got, strings.Join(append([]string{c.name, meaning(in)}, summary.Warnings...), "\n\t"))
	}
	wantGolden(t, "roster_warnings.golden", got.String())
}

func TestRostersReadBackFromJSON(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := range 300 {
		in, _ := brute.RandomRoster(random, 12)
		var out strings.Builder
		must(t, WriteInstance(&out, JSON, in))
		back, _ := readText(t, out.String(), Options{})
		wantEqual(t, meaning(back), meaning(in))
		if i < 20 {
			must(t, schemaError(t, "instance", out.String()))
		}
	}
}

func TestWritersKeepARosterOrRefuse(t *testing.T) {
	in, _ := readText(t, rosterJSON, Options{})
	var out strings.Builder
	must(t, WriteAugmented(&out, JSON, in, []model.Offer{{Edge: edge(1, 0), Cost: 1}}))
	back, _ := readText(t, out.String(), Options{})
	want := *in
	want.Edges = []model.Edge{edge(0, 0), edge(1, 1), edge(1, 0)}
	if diff := cmp.Diff(&want, back); diff != "" {
		t.Errorf("the augmented instance differs (-want +got):\n%s", diff)
	}
	must(t, schemaError(t, "instance", out.String()))
	if schemaError(t, "instance", strings.Replace(out.String(), `"version":2`, `"version":1`, 1)) == nil {
		t.Error("the schema allows a roster in version 1")
	}
	wantInvalid(t, WriteAugmented(io.Discard, CSV, in, nil),
		"an edge list cannot hold counts or scenarios; write JSON")
	wantInvalid(t, WriteInstance(io.Discard, MatrixMarket, in),
		"Matrix Market cannot hold counts or scenarios; write JSON")
}
