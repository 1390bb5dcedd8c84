package format

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

const clean = "Ada-Lathe Ada-Weld=120.5 Ben-Paint=1200 Ben-Weld Dan- José Ruiz-Lathe=85.25 " +
	"Zoë-Lathe=0 Zoë-Paint"

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func encodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string {
		encoded, _ := e.NewEncoder().String(text)
		return encoded
	}
}

func above(lines string) func(string) string { return func(text string) string { return lines + text } }

func below(lines string) func(string) string { return func(text string) string { return text + lines } }

// eachRow rewrites the cells of a fixture, which has no quotes.
func eachRow(change func(cells []string) []string) func(string) string {
	return func(text string) string {
		var out strings.Builder
		for line := range strings.Lines(text) {
			out.WriteString(strings.Join(change(strings.Split(strings.TrimSuffix(line, "\n"), ",")),
				",") + "\n")
		}
		return out.String()
	}
}

var savedTexts = map[string]func(string) string{
	"clean":             above(""),
	"gzip":              gzipped,
	"byte-order mark":   above("\ufeff"),
	"UTF-16LE":          encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":          encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"UTF-16 unmarked":   encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-16BE unmarked": encodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	"UTF-32":            encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"Windows-1252":      encodedAs(charmap.Windows1252),
	"CRLF":              replacing("\n", "\r\n"),
	"CR":                replacing("\n", "\r"),
	"empty lines":       replacing("\n", "\n\n"),
	"no last line end":  strings.TrimSpace,
	"Ctrl-Z":            below("\x1a"),
}

var savedTables = map[string]func(string) string{
	"semicolons":         replacing(",", ";"),
	"tabs":               replacing(",", "\t"),
	"bars":               replacing(",", "|"),
	"sep line":           func(text string) string { return "sep=:\n" + strings.ReplaceAll(text, ",", ":") },
	"decimal commas":     replacing(",", ";", ".", ","),
	"quoted commas":      replacing("120.50", `"120,50"`, "85.25", `"85,25"`),
	"thousands commas":   replacing("1200", `"1,200"`),
	"thousands points":   replacing(",", ";", ".", ",", "1200", "1.200"),
	"thousands spaces":   replacing("1200", "1\u202f200"),
	"currency before":    replacing("120.50", "$120.50", "1200", `"$ 1,200.00"`),
	"currency after":     replacing(",", ";", "120.50", "120,50 €", "85.25", "85,25€", "1200", "1.200,- €"),
	"currency code":      replacing("120.50", "CHF 120.50", "1200", "CHF 1'200"),
	"exponent":           replacing("1200", "1.2E+03"),
	"spaces":             replacing(",", " ,\u00a0", "\n", "  \n"),
	"decomposed accents": replacing("ë", "e\u0308"),
	"header case":        replacing("worker", "WORKER", "task", "Task", "cost", "Cost"),
	"title":              above("Skills of the night shift\n\n"),
	"title with a comma": above("Skills, March\n"),
	"padded title":       above("Skills,,\n,,\nAuthor:,Planning,\n"),
	"comments":           above("# exported, by night\n# rows: 8\n"),
	"note below":         below("\nSource: the training office\n"),
	"empty rows":         replacing("\n", "\n,,\n"),
	"empty columns":      replacing(",", ",,"),
	"empty first column": eachRow(func(c []string) []string { return append([]string{""}, c...) }),
	"empty last column":  replacing("\n", ",\n"),
	"last column first":  eachRow(func(c []string) []string { return append(c[len(c)-1:], c[:len(c)-1]...) }),
	"columns swapped": eachRow(func(c []string) []string {
		return append([]string{c[1], c[0]}, c[2:]...)
	}),
	"all quoted": eachRow(func(c []string) []string {
		return writing.Mapped(c, func(s string) string { return `"` + s + `"` })
	}),
	"short rows": eachRow(func(c []string) []string {
		return []string{strings.TrimRight(strings.Join(c, ","), ",")}
	}),
}

func TestSavedFormsReadLikeTheCleanFile(t *testing.T) {
	run := func(file string, forms map[string]func(string) string) {
		for name, change := range forms {
			t.Run(file+"/"+name, func(t *testing.T) {
				in, _ := readText(t, change(fixture(t, file)), Options{})
				wantEqual(t, meaning(in), clean)
			})
		}
	}
	for _, file := range []string{"list.csv", "grid.csv"} {
		run(file, savedTexts)
		run(file, savedTables)
	}
	run("instance.json", savedTexts)
	run("list.csv", map[string]func(string) string{
		"no header":        replacing("worker,task,cost\n", ""),
		"no header, title": replacing("worker,task,cost\n", "Skills\n"),
		"other words":      replacing("worker,task,cost", "Pilot,Route,Training price (EUR)"),
		"unknown words":    replacing("worker,task,cost", "pilot,route,aufwand"),
		"header twice":     replacing("Zoë,Paint", "worker,task,cost\nZoë,Paint"),
		"column of notes":  replacing("cost\n", "cost,notes\n", "\n", ",ask again\n"),
		"index column": replacing("worker,", ",worker,", "\nAda", "\n0,Ada", "\nBen", "\n1,Ben",
			"\nZoë", "\n2,Zoë", "\nJ", "\n3,J", "\nD", "\n4,D"),
		"text as a formula": replacing("Ada", `"=""Ada"""`),
	})
	grids := map[string]func(string) string{
		"empty corner": replacing("worker", ""), "no corner": replacing("worker,", ""),
		"no": replacing(",,", ",no,"),
	}
	for _, mark := range []string{"X", "yes", "Y", "TRUE", "✓", "✔️"} {
		grids[mark] = replacing("x", mark)
	}
	run("grid.csv", grids)
}

func TestWhatFilesMean(t *testing.T) {
	const levels = "worker,task,level\nAda,Lathe,3\nAda,Weld,1\nBen,Weld,4\n"
	const numbers = "worker,Lathe,Weld\nAda,3,1\nBen,0,4\n"
	const skills = "worker,task\nAda,Lathe\nBen,Weld\n"
	const prices = "Ada-Lathe Ada-Weld=5 Ben-Lathe=0 Ben-Weld"
	const banner = "%%MatrixMarket matrix "
	for _, c := range []struct {
		name, text string
		options    Options
		want       string
	}{
		{"unit costs", skills, Options{}, "Ada-Lathe Ben-Weld *=1"},
		{"same name on both sides", "left,right\na,a\nb,a\n", Options{}, "a-a b-a"},
		{"names that are marks", "left,right,cost\na,x,\nb,y,inf\nb,x,2\n", Options{}, "-y a-x b-x=2"},
		{"names that are numbers", "1,1\n1,0\n2,0\n", Options{}, "1-0 1-1 2-0 *=1"},
		{"numbers under a header", "u,v\n1,1\n2,0\n", Options{}, "1-1 2-0 *=1"},
		{"spaces divide", "1 2\n3  4\n", Options{}, "1-2 3-4 *=1"},
		{"lone vertices first", "Dan,,\n,Saw,\nAda,Lathe,\nAda,Weld,20\n", Options{},
			"-Saw Ada-Lathe Ada-Weld=20 Dan-"},
		{"prices far down", strings.Repeat("a1,b1,\n", 100) + "a1,b2,70\n", Options{}, "a1-b1 a1-b2=70"},
		{"data that looks like a header", "a,b,cost\nAda,Saw,\nnurse,station,\n", Options{},
			"Ada-Saw nurse-station *=1"},
		{"extra column", "worker,team,task,price\nAda,A,Lathe,\nAda,A,Weld,4\n", Options{},
			"Ada-Lathe Ada-Weld=4"},
		{"three decimals", "a,b,cost\nAda,Weld,1.125\n", Options{}, "Ada-Weld=1.125"},
		{"17 digits", "a,b,cost\nAda,Weld,0.30000000000000004\nAda,Saw,1.000000000000000056e-01\n",
			Options{}, "Ada-Saw=0.1 Ada-Weld=0.30000000000000004"},
		{"offers that all exist", "a,b,cost\nAda,Saw,\nAda,Saw,5\nBen,Weld,\n", Options{},
			"Ada-Saw Ben-Weld"},
		{"pattern", ",Lathe,Weld\nAda,1,0\nBen,1.0,1\n", Options{}, "Ada-Lathe Ben-Lathe Ben-Weld *=1"},
		{"grid of marks", "pilot,Oslo,Rome\nAda,x,\nBen,x,x\n", Options{}, "Ada-Oslo Ben-Oslo Ben-Rome *=1"},
		{"grid with numbered tasks", "worker,1,2,3\nAda,1,0,0\nBen,0,1,1\n", Options{},
			"Ada-1 Ben-2 Ben-3 *=1"},
		{"grid with telling names", "name,Station,Pricing,Saw\nAda,x,,x\nBen,,x,\n", Options{},
			"Ada-Saw Ada-Station Ben-Pricing *=1"},

		{"--no-header", "Ada,Lathe\nBen,Weld\n", Options{NoHeader: true}, "Ada-Lathe Ben-Weld *=1"},
		{"--header-row", "a,b\npilot,route\nBen,Weld\n", Options{HeaderRow: 2}, "Ben-Weld"},
		{"--delimiter", "worker:task\nA, B:C\n", Options{Delimiter: ":"}, "A, B-C"},
		{"--encoding", "worker,task\n\xc8\xe2\xe0\xed,a\n", Options{Encoding: "windows-1251"}, "Иван-a"},
		{"--decimal comma", "a;b;cost\nAda;Weld;1,200\n", Options{Decimal: "comma"}, "Ada-Weld=1.2"},
		{"--decimal point", "a;b;cost\nAda;Weld;1,200\n", Options{Decimal: "point"}, "Ada-Weld=1200"},
		{"columns by flag", "p,q,r,s\n1,Weld,Ada,7\n",
			Options{LeftColumn: "R", RightColumn: "2", CostColumn: "s"}, "Ada-Weld=7"},
		{"--cost-column", levels, Options{CostColumn: "level"}, "Ada-Lathe=3 Ada-Weld=1 Ben-Weld=4"},
		{"--ignore-columns", levels, Options{IgnoreColumns: []string{"level"}},
			"Ada-Lathe Ada-Weld Ben-Weld *=1"},
		{"--min-level", levels, Options{MinLevel: "3"}, "Ada-Lathe Ben-Weld *=1"},
		{"--min-level yes", "worker,task,can\nAda,Saw,yes\nAda,Weld,no\n", Options{MinLevel: "yes"},
			"-Weld Ada-Saw *=1"},
		{"--levels", "worker,task,level\nAda,Saw,JUNIOR\nAda,Weld,Senior\n",
			Options{MinLevel: "senior", Levels: []string{"junior", "senior"}}, "-Saw Ada-Weld *=1"},
		{"levels and prices", "worker,task,level,cost\nAda,Saw,1,9\nAda,Weld,3,9\nBen,Saw,1,\n",
			Options{MinLevel: "2"}, "Ada-Saw=9 Ada-Weld Ben-"},
		{"grid of levels", numbers, Options{MinLevel: "3"}, "Ada-Lathe Ben-Weld *=1"},
		{"--grid-prices", numbers, Options{GridPrices: true},
			"Ada-Lathe=3 Ada-Weld=1 Ben-Lathe=0 Ben-Weld=4"},
		{"--layout grid", "worker,task\nAda,x\nBen,\n", Options{Layout: "grid"}, "Ada-task Ben- *=1"},
		{"--skip-totals", "worker,Saw,Weld,Total\nAda,x,,1\nBen,x,x,2\nTotal,2,1,3\n",
			Options{SkipTotals: true}, "Ada-Saw Ben-Saw Ben-Weld *=1"},
		{"--keep-totals", skills + "Total,\n", Options{KeepTotals: true}, "Ada-Lathe Ben-Weld Total- *=1"},
		{"words for prices", "a,b,cost\nAda,Saw,NULL\nAda,Weld,n/a\n",
			Options{Exists: []string{"null"}, NotOffered: []string{"N/A"}}, "Ada-Saw Ada-Weld=inf"},
		{"--default-cost", skills, Options{DefaultCost: "2.5"}, "Ada-Lathe Ben-Weld *=2.5"},
		{"--default-cost inf", skills, Options{DefaultCost: "inf"}, "Ada-Lathe Ben-Weld"},

		{"--costs list", skills, Options{Costs: source("task;worker;price\nWeld;Ada;5\nLathe;Ben;0\n")},
			prices},
		{"--costs without header", skills, Options{Costs: source("Weld,Ada,5\nLathe,Ben,0\n")}, prices},
		{"--costs grid", skills, Options{Costs: source(",Lathe,Weld\nAda,1,5\nBen,0,1\n")}, prices},
		{"--costs JSON", skills,
			Options{Costs: source(`{"offers":[["Ada","Weld",5],["Ben","Lathe",0]]}`)}, prices},
		{"--costs matrix", banner + "coordinate pattern general\n2 2 1\n1 1\n",
			Options{Costs: source(banner + "array real general\n2 2\n9\n0\n2.5\ninf\n")},
			"1-1 1-2=2.5 2-1=0"},

		{"safe column",
			"worker,task,cost,safe\nAda,Saw,,yes\nAda,Weld,3,x\nBen,Saw,,no\nBen,,,x\n,Weld,,1\n",
			Options{}, "-Weld! Ada-Saw! Ada-Weld=3! Ben!- Ben-Saw"},
		{"safe in a grid", "worker,Saw,Weld,safe\nAda,x,,x\nBen,x,x,\n", Options{},
			"Ada!- Ada-Saw Ben-Saw Ben-Weld *=1"},
		{"safe offer of an edge that exists", "a,b,cost,safe\nAda,Saw,,\nAda,Saw,5,x\n", Options{},
			"Ada-Saw"},
		{"safe in JSON", `{"edges":[{"left":1,"right":"x","safe":true}],"safe_right":["x"]}`, Options{},
			"-x! 1-x!"},
		{"--safe pairs", skills, Options{Safe: source("Ada,Lathe\nBen,\n,Weld\n")},
			"-Weld! Ada-Lathe! Ben!- Ben-Weld *=1"},
		{"--safe names", skills, Options{Safe: source("Ben\nLathe\n")},
			"-Lathe! Ada-Lathe Ben!- Ben-Weld *=1"},
		{"--safe one side", "left,right\na,a\n", Options{Safe: source("right\na\n")}, "-a! a-a"},
		{"--safe JSON", skills,
			Options{Safe: source(`{"edges":[["Ada","Lathe"]],"safe_left":["Ben"]}`)},
			"Ada-Lathe! Ben!- Ben-Weld *=1"},

		{"loose matrix",
			"%matrixmarket MATRIX Coordinate Real General\n\n% c\n 2  3 3 \n\n1\t1  1.5D0\n1 1 2\n" +
				"2 3 1e-400\n", Options{}, "-2 1-1 2-3 *=1"},
		{"stored zero", banner + "coordinate integer general\n1 2 2\n1 1 7\n1 2 0\n", Options{},
			"-2 1-1 *=1"},
		{"--keep-zeros", banner + "coordinate integer general\n1 2 2\n1 1 7\n1 2 0\n",
			Options{KeepZeros: true}, "1-1 1-2"},
		{"hermitian", banner + "coordinate complex hermitian\n2 2 2\n2 1 0 1\n2 2 0 0\n", Options{},
			"1-2 2-1 *=1"},
		{"array", banner + "array real general\n2 2\n1\n1\n0\n0\n", Options{}, "-2 1-1 2-1 *=1"},
		{"symmetric array", banner + "array real symmetric\n2 2\n0\n1\n1\n", Options{}, "1-2 2-1 2-2 *=1"},
		{"skew array", banner + "array integer skew-symmetric\n3 3\n0\n-1\n2\n", Options{},
			"1-3 2-3 3-1 3-2 *=1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, _ := readText(t, c.text, c.options)
			wantEqual(t, meaning(in), c.want)
		})
	}
}

// The rows are enough to be numbered on other goroutines, and to repeat pairs by chance.
func TestLongListAgreesWithMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := map[[2]string]float64{}
	var text strings.Builder
	text.WriteString("left,right,cost\n")
	for range 6 * reading.LargeBatch {
		pair := [2]string{
			fmt.Sprint("w", random.IntN(20_000)),
			fmt.Sprint([]string{"t", "a long name "}[random.IntN(2)], random.IntN(20)),
		}
		cost := float64(random.IntN(5) - 1)
		fmt.Fprintf(&text, "%s,%s,%s\n", pair[0], pair[1], strings.TrimPrefix(fmt.Sprint(cost), "-1"))
		if old, listed := want[pair]; !listed || cost < old {
			want[pair] = cost
		}
	}
	in, _ := readText(t, text.String(), Options{})
	listed := append(writing.Mapped(in.Edges, func(e model.Edge) model.Offer {
		return model.Offer{Edge: e, Cost: -1}
	}), in.Offers...)
	if len(listed) != len(want) {
		t.Fatalf("read %d pairs, want %d", len(listed), len(want))
	}
	for _, offer := range listed {
		pair := [2]string{in.Left[offer.Left], in.Right[offer.Right]}
		if cost, found := want[pair]; !found || cost != offer.Cost {
			t.Fatalf("%v costs %v, want %v", pair, offer.Cost, cost)
		}
	}
}

func BenchmarkReadInstance(b *testing.B) {
	for _, c := range []struct {
		name        string
		rows, names int
		priced      bool
	}{
		{"small", 1000, 100, true}, {"dense", 1_000_000, 1000, true},
		{"scattered", 3_000_000, 1_000_000, false},
	} {
		b.Run(c.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			text := []byte("left,right,cost\n")
			for i := range c.rows {
				if c.priced {
					text = fmt.Appendf(text, "w%d,t%d,%d\n", i/c.names, i%c.names, random.IntN(1000))
				} else {
					text = fmt.Appendf(text, "w%d,t%d,\n", random.IntN(c.names), random.IntN(c.names))
				}
			}
			file := string(text)
			b.SetBytes(int64(len(file)))
			b.ReportAllocs()
			for b.Loop() {
				_, _, err := ReadInstance(b.Context(), strings.NewReader(file), "f", Options{})
				must(b, err)
			}
		})
	}
}
