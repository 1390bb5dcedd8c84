package format

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt/model"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func wantGolden(t *testing.T, name, got string) {
	t.Helper()
	if *update {
		must(t, os.WriteFile("testdata/"+name, []byte(got), 0o666))
	}
	if diff := cmp.Diff(fixture(t, name), got); diff != "" {
		t.Errorf("%s differs (-want +got):\n%s", name, diff)
	}
}

type doubtfulFile struct {
	name, text string
	options    Options
}

const (
	listStart   = "worker,task,cost\nAda,Lathe,\n"
	matrixStart = "%%MatrixMarket matrix coordinate real general\n"
)

func TestRefusals(t *testing.T) {
	var got strings.Builder
	for _, c := range []doubtfulFile{
		{"empty", " \n", Options{}},
		{"header alone", "worker,task,cost\n", Options{}},
		{"one column", "Ada\nBen\n", Options{}},
		{"header in doubt", "pilot,route\nAda,Oslo\n", Options{}},
		{"levels as words", "worker,task,level\nAda,Lathe,JUNIOR\n", Options{}},
		{"levels as numbers", "worker,task,stars\nAda,Lathe,3\nAda,Weld,\n", Options{}},
		{"levels without a header", "Ada,Lathe,3\nAda,Weld,1\n", Options{}},
		{"years", "worker,task,since\nAda,Lathe,2019\n", Options{}},
		{"marks beside prices", "worker,task,cost,can\nAda,Lathe,,no\n", Options{}},
		{"two prices", "worker,task,cost,price\nAda,Lathe,1,2\n", Options{}},
		{"three columns of names", "pilot,base,route,cost\nAda,Oslo,Rome,2\n", Options{}},
		{"numbered names and marks", "pilot,route,cost,seen\nAda,1,,ok\nBen,2,5,x\n", Options{}},
		{"unknown level", "worker,task,level\nAda,Lathe,high\n", Options{MinLevel: "3"}},
		{"no levels", listStart, Options{MinLevel: "3"}},
		{"no such column", listStart, Options{CostColumn: "fee"}},
		{"all-number grid", ",Lathe,Weld\nAda,1,3\nBen,0,2\n", Options{}},
		{"grid without a header", "Ada,x,,x\nBen,,x,x\n", Options{}},
		{"word in a grid", ",Lathe,Weld,Saw\nAda,x,maybe,x\nBen,x,x,\n", Options{}},
		{"totals row", listStart + "Ada,Weld,5\nTotal,,5\n", Options{}},
		{"totals row of a grid", ",Lathe,Weld\nAda,x,x\nSum,1,1\n", Options{}},
		{"totals row under another name", ",Lathe,Weld\nAda,x,x\nBen,x,50\nCoverage,2,1\n", Options{}},
		{"crosses without ticks", ",Lathe,Weld\nAda,✗,\nBen,,✗\n", Options{}},
		{"two rows of headers", ",Shop,,Office\nworker,Lathe,Weld,Desk\nAda,x,,x\nBen,,x,\n", Options{}},
		{"level word without its list", "worker,Lathe,Weld,Saw\nAda,high,low,low\n",
			Options{MinLevel: "high"}},
		{"totals column", ",Lathe,Weld,Total\nAda,x,x,2\n", Options{}},
		{"price without names", listStart + ",,5\n", Options{}},
		{"n/a", listStart + "Ada,Weld,n/a\n", Options{}},
		{"n/a in the first row", "Ada,Weld,n/a\nBen,Saw,\nCy,Saw,50\n", Options{}},
		{"#DIV/0!", listStart + "Ada,Weld,#DIV/0!\n", Options{}},
		{"#N/A as a name", listStart + "#N/A,Weld,\n", Options{}},
		{"NaN", listStart + "Ada,Weld,NaN\n", Options{}},
		{"1,200", listStart + "Ada,Weld,\"1,200\"\n", Options{}},
		{"1.200", "worker;task;cost\nAda;Weld;1.200\n", Options{}},
		{"wrong decimal mark", listStart + "Ada,Weld,1.5\n", Options{Decimal: "comma"}},
		{"unquoted comma", listStart + "Ada,Weld,120,50\n", Options{}},
		{"unquoted comma before notes", "worker,task,cost,note\nAda,Weld,120,50,\n", Options{}},
		{"two currencies", listStart + "Ada,Weld,$5\nAda,Saw,€5\n", Options{}},
		{"negative", listStart + "Ada,Weld,-5\n", Options{}},
		{"negative in brackets", listStart + "Ada,Weld,($5.00)\n", Options{}},
		{"1e300", listStart + "Ada,Weld,1e300\n", Options{}},
		{"1e-400", listStart + "Ada,Weld,1e-400\n", Options{}},
		{"too many digits", listStart + "Ada,Weld,100000000000.000001\n", Options{}},
		{"cut short", listStart + "Ada,We", Options{}},
		{"open quote", listStart + "\"Ada,Weld,\n", Options{}},
		{"long name", listStart + strings.Repeat("a", 1025) + ",Weld,\n", Options{}},
		{"long line", listStart + strings.Repeat("a", 17<<20), Options{}},
		{"control characters", listStart + "Ada,Weld,\x1b[2J\n", Options{}},
		{"Cyrillic code page", listStart + "\xc8\xe2\xe0\xed,Weld,\n", Options{}},
		{"mixed encodings", listStart + "Zoë,Saw,\nZo\xeb,Weld,\n", Options{}},
		{"binary", strings.Repeat("\x00", 64), Options{}},
		{"old workbook", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", Options{}},
		{"gzip cut short", gzipped(listStart)[:30], Options{}},
		{"gzip bomb", strings.Repeat(gzipped(strings.Repeat("a,b\n", 1<<18)), 1000), Options{}},
		{"bad default cost", listStart, Options{DefaultCost: "-1"}},
		{"bad safe mark", "worker,task,safe\nAda,Saw,maybe\n", Options{}},
		{"costs without prices", listStart, Options{Costs: source(listStart)}},
		{"costs of strangers", listStart, Options{Costs: source("worker,task,cost\nCy,Saw,5\n")}},
		{"safe stranger", listStart, Options{Safe: source("Ada\nCy\n")}},
		{"safe pair that is not listed", listStart + "Ben,Saw,\n", Options{Safe: source("Ada,Saw\n")}},
		{"safe name on both sides", "left,right\na,a\n", Options{Safe: source("a\n")}},
		{"900 billion rows", matrixStart + "900000000000 900000000000 1\n1 1 1\n", Options{}},
		{"millions of empty rows", matrixStart + "20000000 20000000 1\n1 1 1\n", Options{}},
		{"matrix cut short", matrixStart + "2 2 199999999\n1 1 1\n", Options{}},
		{"entry too many", matrixStart + "2 2 1\n1 1 1\n2 2 1\n", Options{}},
		{"index out of range", matrixStart + "2 2 1\n0 1 1\n", Options{}},
		{"missing value", matrixStart + "2 2 1\n1 1\n", Options{}},
		{"bad banner", "%%MatrixMarket vector coordinate real general\n", Options{}},
		{"newer version", `{"rosters": [], "version": 3}`, Options{}},
		{"misspelt key", "{\"edges\": [\n{\"left\": \"a\", \"right\": \"b\", \"cots\": 5}]}", Options{}},
		{"key twice", `{"edges": [], "edges": []}`, Options{}},
		{"undeclared name", `{"left": ["a"], "edges": [["b", "x"]]}`, Options{}},
		{"JSON cut short", "{\"edges\": [\n[\"a\",", Options{}},
		{"deep JSON", strings.Repeat("[", 20_000), Options{}},
	} {
		_, _, err := ReadInstance(t.Context(), strings.NewReader(c.text), "f", c.options)
		if _, placed := errors.AsType[*ParseError](err); !placed || !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%s: got %v, want a ParseError", c.name, err)
		}
		fmt.Fprintf(&got, "%s\n\t%v\n", c.name, err)
	}
	wantGolden(t, "refusals.golden", got.String())
}

func TestWarnings(t *testing.T) {
	var got strings.Builder
	for _, c := range []doubtfulFile{
		{"none for the clean list", fixture(t, "list.csv"), Options{}},
		{"none for the clean grid", fixture(t, "grid.csv"), Options{}},
		{"empty cost column", listStart, Options{}},
		{"case and spacing", listStart + "ada,Saw,5\nAda,La the,5\n", Options{}},
		{"pair twice", listStart + "Ada,Lathe,\nAda,Lathe,5\nAda,Saw,7\nAda,Saw,6\n", Options{}},
		{"many repeats", listStart + strings.Repeat("Ada,Saw,5\n", 9), Options{}},
		{"code page", listStart + "Zo\xeb,Saw,5\n", Options{}},
		{"unknown header of prices", "worker,task,effort\nAda,Lathe,\nAda,Saw,120\n", Options{}},
		{"unread column", "worker,task,cost,team\nAda,Lathe,5,A\n", Options{}},
		{"name written once", listStart + ",Saw,\nBen,Saw,5\n", Options{}},
		{"notes", "Skills,March\n" + listStart + "Ben,Saw,5\n\nDraft,,\n\nSource: the office,,\n", Options{}},
		{"zeros beside marks", ",Saw,Weld\nAda,x,0\nBen,0,x\n", Options{}},
		{"x beside ticks", ",Saw,Weld\nAda,✓,x\nBen,x,✓\n", Options{}},
		{"heading in a grid", ",Saw,Weld\nAda,x,x\nNight shift,,\nBen,x,x\nCy,,\n", Options{}},
		{"lists in cells", "worker,skills\nAda,\"Saw, Weld\"\nBen,Weld\n", Options{}},
		{"none for surnames", "worker,task\n\"Li, Ada\",Saw\n\"Li, Ben\",Weld\n", Options{}},
		{"namesakes", "id,worker,task\n7,Ada,Saw\n7,Ada,Weld\n9,Ada,Lathe\n", Options{}},
		{"none for the ids of rows", "id,worker,task\n7,Ada,Saw\n8,Ada,Weld\n", Options{}},
		{"column of ages", "worker,age,Saw,Weld\nAda,41,x,\nBen,29,,x\n", Options{}},
		{"name that may be a header", "nurse,Saw,\nBen,Weld,\n", Options{}},
		{"new name in the costs", listStart, Options{Costs: source("Ada,Lathe,1\nAda,Saw,5\n")}},
	} {
		_, summary := readText(t, c.text, c.options)
		fmt.Fprintln(&got, strings.Join(append([]string{c.name}, summary.Warnings...), "\n\t"))
	}
	wantGolden(t, "warnings.golden", got.String())
}

// cancelling ends a context as soon as it is read.
type cancelling struct {
	io.Reader
	cancel func()
}

func (c cancelling) Read(p []byte) (int, error) {
	c.cancel()
	return c.Reader.Read(p)
}

func TestBlockedStreamHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	blocked, feed := io.Pipe()
	_, _, err := ReadInstance(ctx, cancelling{blocked, cancel}, "-", Options{})
	must(t, feed.Close())
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestBrokenStreamIsNotBlamedOnTheFile(t *testing.T) {
	broken := io.MultiReader(strings.NewReader(listStart), iotest.ErrReader(io.ErrClosedPipe))
	_, _, err := ReadInstance(t.Context(), broken, "-", Options{})
	if !errors.Is(err, io.ErrClosedPipe) || errors.Is(err, model.ErrInvalid) {
		t.Errorf("got %v, want the stream's error", err)
	}
}
