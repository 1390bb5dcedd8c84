package format

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// withFlags sets the fields that flags such as `--min-level 3 --ignore-rows a_b` stand for.
// An underscore is a space.
func withFlags(t testing.TB, options Options, flags string) Options {
	t.Helper()
	for _, flag := range strings.Split(" "+flags, " --")[1:] {
		name, value, _ := strings.Cut(flag, " ")
		value = strings.ReplaceAll(value, "_", " ")
		field := reflect.ValueOf(&options).Elem().FieldByNameFunc(func(field string) bool {
			return strings.EqualFold(field, strings.ReplaceAll(name, "-", ""))
		})
		switch target := field.Addr().Interface().(type) {
		case *bool:
			*target = true
		case *string:
			*target = value
		case *[]string:
			*target = append(*target, strings.Split(value, ",")...)
		case **Source:
			*target = source(value)
		case *int:
			first, last, _ := strings.Cut(value, "-")
			*target, _ = strconv.Atoi(first)
			options.HeaderLastRow, _ = strconv.Atoi(last)
		}
	}
	return options
}

// lines lets a table stand on one line, with " / " for each line end.
func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") + "\n" }

const (
	shop      = "Ines-Paint Ines-Saw Omar-Drill Pia-Drill Pia-Saw *=1"
	shopList  = "worker,task / Ines,Saw / Ines,Paint / Omar,Drill / Pia,Saw / Pia,Drill"
	shopGrid  = "Name,Saw,Drill,Paint / Ines,+,_,+ / Omar,_,+,_ / Pia,+,+,_"
	shopLevel = "Name,Saw,Drill,Paint / Ines,4,1,3 / Omar,0,3,1 / Pia,3,4,2"
)

func marked(yes, no string) string { return replacing("+", yes, "_", no)(shopGrid) }

// withColumn adds a last column to a table on one line.
func withColumn(table string, cells ...string) string {
	rows := strings.Split(table, " / ")
	for i := range rows {
		rows[i] += "," + cells[i]
	}
	return strings.Join(rows, " / ")
}

// A case has a warning with the given words, or none at all.
func TestTablesOfPeopleAndPrograms(t *testing.T) {
	const spaces = "spaces divide"
	const numbered = "1-2 1-3 2-1 2-3 3-3 3-4 *=1"
	for _, c := range []struct{ name, text, flags, want, warning string }{
		{"circles and crosses", marked("○", "×"), "", shop, ""},
		{"circles alone", marked("〇", ""), "", shop, ""},
		{"emoji", marked("⭕", "❌"), "", shop, ""},
		{"Y and X", marked("Y", "X"), "", shop, `"X" stands beside "Y" and was read as no`},
		{"ticks and x", marked("✓", "x"), "", shop, "was read as no"},
		{"yes and ✗", marked("yes", "✗"), "", shop, ""},
		{"O and X", marked("O", "X"), "--exists O", shop, "was read as no"},
		{"x and Y for yes", strings.Replace(marked("x", ""), "Pia,x", "Pia,Y", 1), "",
			shop, "was read as yes"},
		{"Y and X with a gap", strings.Replace(marked("Y", "X"), "X", "", 1), "", shop, "was read as no"},
		{"True and False", marked("True", "False"), "", shop, ""},
		{"NaN in a pattern", marked("1.0", "NaN"), "", shop, ""},
		{"dates", marked("4.3.2025", ""), "--exists any-date", shop, ""},
		{"dates in words", marked("4-Mar-25", "-"), "--exists any-date", shop, ""},
		{"dates as names", "pilot,flight,cost / Ada,2025-03-04,", "", "Ada-2025-03-04", "wholly empty"},
		{"dates in French", marked("4 févr. 2025", "NaT"), "--exists any-date", shop, ""},
		{"dates with weekdays", marked("Tue 4th March 2025", ""), "--exists any-date", shop, ""},
		{"dates as numbers", ",Saw,Weld / Ada,x,20250304", "--exists any-date",
			"Ada-Saw Ada-Weld=2.0250304e+07", "if it is a date"},
		{"no mark and no corner", ",Saw,Weld / Ada,, / Ben,,", "", "-Saw -Weld Ada- Ben- *=1", "no mark"},
		{"Y and X in a list", "worker,task,can / Ada,Saw,Y / Ada,Weld,X", "--min-level yes",
			"-Weld Ada-Saw *=1", "was read as no"},
		{"Y and X for safe", "worker,task,safe / Ada,Saw,Y / Ada,Weld,X", "", "Ada-Saw! Ada-Weld",
			"read as no"},

		{"IDs", withColumn(shopLevel, "Badge", "4711", "1033", "2890"), "--min-level 3", shop, `"Badge"`},
		{"IDs with a gap", withColumn(marked("x", ""), "Emp ID", "101", "", "103"), "", shop, "IDs"},
		{"names last", "Saw,Weld,Cut,Wer / 4,1,0,Ada / 0,3,3,Ben", "--min-level 3",
			"Ada-Saw Ben-Cut Ben-Weld *=1", ""},
		{"small IDs", withColumn(shopLevel, "Emp No", "1", "2", "3"), "--min-level 3", shop, "IDs"},
		{"IDs beside marks", withColumn(marked("x", ""), "Staff ID", "17", "4", "9"), "", shop, "IDs"},
		{"ages beside a pattern", withColumn(marked("1", "0"), "Age", "41", "29", "35"), "", shop, `"Age"`},
		{"scores", withColumn(shopLevel, "Result", "8", "57", "91"), "--min-level 3", shop, `"Result"`},
		{"ratings beside marks", withColumn(marked("x", ""), "Rating", "5", "4", "4"), "", shop, "scores"},
		{"sums", withColumn(shopLevel, "Pts", "8", "4", "9"), "--min-level 3 --skip-totals", shop, ""},
		{"means", withColumn(shopLevel, "Ø", "2.67", "1.33", "3"), "--min-level 3 --skip-totals", shop, ""},
		{"counts", withColumn(marked("x", ""), "Skills", "2", "1", "2"), "--skip-totals", shop, ""},
		{"row of sums", shopLevel + " / All,7,8,6", "--min-level 3 --skip-totals", shop, ""},
		{"row of targets", shopLevel + " / Target,3,2,3", "--min-level 3", shop, `"Target"`},
		{"a worker called Min", "Name,a,b / Ada,4,1 / Min,0,3 / Cy,3,0", "--min-level 3",
			"Ada-a Cy-a Min-b *=1", "read as a name"},
		{"a shift called Day", "Name,Day,Night,Late / Ada,4,1,3 / Ben,0,3,1", "--min-level 3",
			"Ada-Day Ada-Late Ben-Night *=1", ""},
		{"row of hours", shopLevel + " / Hours,40,16,24", "--min-level 3", shop, `"Hours"`},
		{"one strong column", "Name,Saw,Weld,Cut / Ada,80,0,0 / Ben,0,10,5", "--min-level 75",
			"-Cut -Weld Ada-Saw Ben- *=1", ""},
		{"row by name", marked("x", "") + " / senior,1,0,0", "--ignore-rows Senior", shop, ""},
		{"row by line", marked("x", "") + " / ,1,0,0", "--ignore-rows 5", shop, ""},
		{"row misspelt", marked("x", ""), "--ignore-rows senoir", shop, "names no row"},
		{"percent", marked("75%", "25%"), "--min-level 0.75", shop, ""},
		{"negative", marked("1", "-2"), "--min-level 1", shop, ""},
		{"negative minimum", marked("-1", "−2"), "--min-level -1", shop, ""},

		{"numbered header", "Pupil_No,Wish1 / 1,T2 / 2,T1", "", "1-T2 2-T1 *=1", "read as the header"},
		{"numbered names", "w1,t1 / w2,t2 / w3,t1", "", "w1-t1 w2-t2 w3-t1 *=1", ""},
		{"source and target", strings.Replace(shopList, "worker,task", "source,target", 1), "", shop, ""},
		{"labels 0 and 1", strings.Replace(shopList, "worker,task", "0,1", 1), "", shop, ""},
		{"labels of R", "V1,V2 / Ada,Saw / Ben,Weld", "", diagonal, "read as the header"},
		{"letters as labels", "u,v / Ada,Saw / Ben,Weld", "", diagonal, "read as the header"},
		{"labels of IDs", "user_id,item_id / Ada,Saw / Ben,Weld", "", diagonal, "read as the header"},
		{"labels of an index", "level_0,level_1 / Ada,Saw / Ben,Weld", "", diagonal, ""},
		{"a pair like the labels", ",0,1 / 0,0,1 / 1,2,3", "", "0-1 2-3 *=1", "numbers of the rows"},
		{"series", ",0 / Ada,Saw / Ben,Weld", "", diagonal, ""},
		{"filtered numbers", ",a,b / 3,11,21 / 7,12,22", "--layout list", "11-21 12-22 *=1", "of the rows"},
		{"name of the index", ",Saw,Weld / name,, / Ada,1,0 / Ben,0,1", "", diagonal, "left out"},
		{"write.table of two columns", `"Saw" "Weld" / "Ada" 1 0 / "Ben" 0 1`, "", diagonal, spaces},
		{"grid of one column", "0110 / 1010", "--layout grid", "1010-", "no mark"},
		{"lone names", "0110 / 1010", "", "0110- 1010-", "no pair"},
		{"index with gaps", ",a,b / 7,Ada,Saw / 2,Ben,Weld", "", "Ada-Saw Ben-Weld *=1", ""},
		{"index twice", ",Unnamed: 0,0,1 / 0,0,Ada,Saw / 1,1,Ben,Weld", "", "Ada-Saw Ben-Weld *=1", ""},
		{"index of numbers", ",u,v / 0,11,21 / 1,12,22", "", "11-21 12-22 *=1", "numbers of the rows"},
		{"index of a grid", ",who,Saw,Weld / 0,Ada,1,0 / 1,Ben,0,1", "", "Ada-Saw Ben-Weld *=1", ""},
		{"numbered grid", ",0,1 / 0,1,0 / 1,0,1", "", "0-0 1-1 *=1", ""},
		{"unnamed corner", strings.Replace(marked("1", "0"), "Name", "Unnamed: 0", 1), "", shop, ""},
		{"write.csv", `"","worker","task","cost" / "1","Ada","Saw",NA / "2","Ada","Weld",5`, "",
			"Ada-Saw Ada-Weld=5", "empty cell"},
		{"write.table", `"V1" "V2" / "1" "Ada Li" "Saw" / "2" "Ben" "Weld"`, "",
			"Ada Li-Saw Ben-Weld *=1", spaces},
		{"write.table of a matrix", `"Saw" "Weld" / "Ada" TRUE NA / "Ben" FALSE TRUE`, "",
			"Ada-Saw Ben-Weld *=1", spaces},
		{"write.table of a bare matrix", `"V1" "V2" "V3" / "1" 1 0 1 / "2" 0 1 0`, "",
			"1-V1 1-V3 2-V2 *=1", spaces},
		{"dictionaries", "Ines Saw {} / Ines Paint {} / Saw Pia {} / Omar Drill {} / Drill Pia {}", "",
			shop, "were turned"},
		{"both ways", "from,to / a,b / b,a / b,c", "", "a-b b-a b-c *=1", "read as two vertices"},
		{"dictionaries with prices", "Ada Saw {} / Ada Weld {'cost': np.float64(2.5), 'note': 'a, b'}", "",
			"Ada-Saw Ada-Weld=2.5", ""},
		{"dictionaries with weights", "Ada,Saw,{'weight': 3} / Ben,Weld,{'weight': 0.5}", "",
			"Ada-Saw Ben-Weld *=1", "has a weight"},
		{"weighted edge list", "Ada Saw 3.0 / Ben Weld 0.5", "", "Ada-Saw Ben-Weld *=1", "has a weight"},
		{"adjacency list", "#a.py / # GMT Mon Mar  2 09:00:00 2026 / #  / " +
			"Ines Saw Paint / Saw Pia / Paint / Omar Drill / Drill Pia / Pia", "", shop, "were turned"},
		{"adjacency list with commas", "#a.py / # GMT Mon / #  / Ada Li,Saw / Ben,Weld / Saw / Weld", "",
			"Ada Li-Saw Ben-Weld *=1", "were turned"},
		{"sets", "Name,Skills / Ada,{'Saw'} / Ben,set() / Cy,[nan] / ,[]", "", "Ada-Saw Ben- Cy- *=1", ""},
		{"arrays", "Name,Skills / Ada,[1 2] / Ben,[2]", "", "Ada-1 Ada-2 Ben-2 *=1", ""},
		{"lists of R", `"worker","task" / "Ada","c(""Saw"", ""Weld"")" / "Ben","Weld"`, "",
			"Ada-Saw Ada-Weld Ben-Weld *=1", ""},
		{"lists of Python", `Name,Skills / Ada,"['Saw', ""Bo's""]" / Ben,[]`, "",
			"Ada-Bo's Ada-Saw Ben- *=1", ""},
		{"lists of numbers", `Name,Skills / Ada,"[1, 2]" / Ben,[2]`, "", "Ada-1 Ada-2 Ben-2 *=1", ""},
		{"names like lists", "source,target,cost / a,['b'], / ['b'],[],", "", "['b']-[] a-['b'] *=1",
			"wholly empty"},

		{"choices", "student,1st choice,2nd choice / Ines,Saw,Paint / Omar,Drill,- / Pia,Saw,Drill",
			"--layout choices", shop, ""},
		{"ragged choices", "Omar,Drill / Ines,Saw,Paint / Pia,Saw,Drill", "--layout choices", shop, ""},
		{"choices of a form", "Time,Name,Wish 1,Wish 2,Comment / 9,Ada,7,8,hi / 10,Ben,,,",
			"--layout choices --ignore-columns Time", "Ada-7 Ada-8 Ben- *=1", ""},
		{"choices under unknown words", "Wer,Erst,Zweit / Ines,Saw,Paint / Omar,Drill,-- / Pia,Drill,Saw",
			"--layout choices", shop, "read as the header"},
		{"choices after a time", "When,Pupil,Wish 1 / 3/1/26 9:00,Ada,Saw / 3/1/26 9:05,Ben,Weld",
			"--layout choices", diagonal, `"When" was not read`},
		{"choices before the name", "Wish 1,Pupil / Saw,Ada / Weld,Ben", "--layout choices", diagonal, ""},
		{"choices after a colon", "Ines: Saw Paint / Omar: Drill / Pia: Saw Drill", "--layout choices",
			shop, spaces},
		{"lists in words", `Name,Skills / Ada,"Saw, and Weld" / Ben,None`, "--split ,",
			"Ada-Saw Ada-Weld Ben- *=1", ""},
		{"split", `Name,Skills / "Li, Ada","Saw, Weld" / "Wu, Ben",Weld`, "--split ,",
			"Li, Ada-Saw Li, Ada-Weld Wu, Ben-Weld *=1", ""},
		{"split on the left", "task,staff / Saw,Ines;Pia / Paint,Ines / Drill,Omar; Pia",
			"--split ; --delimiter ,",
			shop, ""},
		{"two headers", ",Mon,,Tue,,Total / Name,AM,PM,AM,PM, / Ada,x,,,x,2 / Ben,,x,x,,2",
			"--header-row 1-2 --skip-totals", "Ada-Mon AM Ada-Tue PM Ben-Mon PM Ben-Tue AM *=1", ""},
		{"bare matrix", "0,1,1,0 / 1,0,1,0 / 0,0,1,1", "--layout grid --no-header", numbered, ""},
		{"delimiters at the ends", "0,1, / 1,0,", "--layout grid --no-header", "1-2 2-1 *=1", ""},
		{"savetxt", replacing("0", "0.000000000000000000e+00", "1", "1.000000000000000000e+00")(
			"0 1 1 0 / 1 0 1 0 / 0 0 1 1"), "--layout grid --no-header", numbered, spaces},
		{"comment and exponents", "# a matrix / 0.000e+00 1.000e+00 / 1. 0.", "--layout grid --no-header",
			"1-2 2-1 *=1", spaces},
		{"margin", ",0,1 / ,1,0", "--layout grid --no-header", "1-2 2-1 *=1", ""},
		{"margin and names", ",Ada,x, / ,Ben,,x", "--layout grid --no-header", "Ada-1 Ben-2 *=1", ""},
		{"named rows alone", "Ada,x, / Ben,,x", "--layout grid --no-header", "Ada-1 Ben-2 *=1", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, summary := readText(t, lines(c.text), withFlags(t, Options{}, c.flags))
			wantEqual(t, meaning(in), c.want)
			warnings := strings.Join(summary.Warnings, "\n")
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("the warnings are %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestSecondFilesOfPeopleAndPrograms(t *testing.T) {
	const main = "worker,task\nAda,Saw\nBen,Weld\n"
	const edges = "Ada-Saw Ben-Weld *=1 "
	const offer = "Ada-Saw Ada-Weld=5 Ben-Weld"
	const shifts = edges + "Day: Ben- Night: Ada-"
	for _, c := range []struct{ flag, text, flags, want string }{
		{"costs", ",0,1,2 / 0,Ada,Weld,5", "", offer},
		{"costs", `"a" "b" "cost" / "1" "Ada" "Weld" 5 / "2" "Ben" "Saw" NA`, "", offer},
		{"costs", "Ada Weld {'cost': 5}", "", offer},
		{"costs", "worker,task,cost / Ada,Saw+Weld,5", "--split +", offer},
		{"safe", ",worker / 0,Ben", "", "Ada-Saw Ben!- Ben-Weld *=1"},
		{"safe", `"x" / "1" "Ben"`, "", "Ada-Saw Ben!- Ben-Weld *=1"},
		{"safe", ",a,b / 0,Ada,Saw", "", "Ada-Saw! Ben-Weld *=1"},
		{"safe", ",Saw,Weld / Ada,Y,X / Ben,X,X", "", "Ada-Saw! Ben-Weld *=1"},
		{"demand", "Unnamed: 0,task,n / 4,Saw,2 / 9,Weld,3", "", edges + "demand[2 3]"},
		{"demand", ",0 / Saw,2 / Weld,3", "", edges + "demand[2 3]"},
		{"demand", `"task" "n" / "1" "Saw" 2 / "2" "Weld" 3`, "", edges + "demand[2 3]"},
		{"demand", `"x" / "Saw" 2 / "Weld" 3`, "", edges + "demand[2 3]"},
		{"capacity", "worker,load / Ada,2 / Ben,3 / Spare,9", "--ignore-rows Spare", edges + "capacity[2 3]"},
		{"available", "worker,Day,Night / Ada,○,× / Ben,×,○", "", shifts},
		{"available", `"Day" "Night" / "Ada" TRUE NA / "Ben" FALSE TRUE`, "", shifts},
		{"available", "worker,shifts / Ada,['Day'] / Ben,['Night']", "", shifts},
		{"available", "worker,when / Ada,Day+Night / Ben,Night", "--split +", edges + "Day: Ben- Night:"},
		{"scenarios", "scenario,worker / Flu,Ada+Ben", "--split +", edges + "Flu: Ada- Ben-"},
		{"scenarios", `"","scenario","worker","task" / "1","Flu","Ada",NA`, "", edges + "Flu: Ada-"},
	} {
		t.Run(c.flag+" "+c.text, func(t *testing.T) {
			options := withFlags(t, Options{}, "--"+c.flag+" "+lines(c.text))
			in, _ := readText(t, main, withFlags(t, options, c.flags))
			wantEqual(t, meaning(in), c.want)
		})
	}
}

func TestArcsOfPrograms(t *testing.T) {
	for _, text := range []string{
		",source,target,weight / 0,1,2,4 / 1,2,3,0.5",
		`"from" "to" "weight" / "1" 1 2 4 / "2" 2 3 0.5`,
		"1 2 {'weight': 4} / 2 3 {'weight': 0.5}",
		"1 2 4 / 2 3 0.5",
	} {
		options := Options{Pairs: source(",source,target\n0,1,3\n")}
		p, _, err := ReadSteiner(t.Context(), strings.NewReader(lines(text)), "f", options)
		must(t, err)
		wantEqual(t, fmt.Sprint(p.Names, p.Arcs, p.Pairs), "[1 2 3] [{0 1 4} {1 2 0.5}] [{0 2}]")
	}
}

func TestCountsUnderAnotherHeader(t *testing.T) {
	for _, given := range []string{
		"--demand task,Required level / Saw,3 / Weld,4",
		"--demand task,cost / Saw,300 / Weld,400",
		"--capacity worker,Employee ID / Ada,101 / Ben,102",
	} {
		_, messages := advice{text: diagonalList, given: given}.read(t, "")
		if !strings.Contains(fmt.Sprint(messages), "was read as the counts") {
			t.Errorf("%s: the warnings are %q", given, messages)
		}
	}
}

func TestChartWithoutARecord(t *testing.T) {
	wantRefused(t, lines(diagonalList), Options{Capacity: source(",Ada\n,2\n")},
		"second:1: --capacity needs names, and their values beside or below them")
}

func TestColoursBesideMarks(t *testing.T) {
	for _, c := range []struct{ name, text, coloured, warning string }{
		{"one mark everywhere", marked("x", "x"), "", "every cell has the same mark"},
		{"scattered", "Name,a,b,c / Ada,x,, / Ben,,, / Cy,,,", "C3", "C3: the cell has a colour but no mark"},
		{"bands", "Name,a,b,c / Ada,x,, / Ben,,, / Cy,,,", "B3 C3 D3", ""},
	} {
		book := excelize.NewFile()
		for i, row := range strings.Split(c.text, " / ") {
			must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), new(strings.Split(row, ","))))
		}
		green := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"00FF00"}}
		style, err := book.NewStyle(&excelize.Style{Fill: green})
		must(t, err)
		for cell := range strings.FieldsSeq(c.coloured) {
			must(t, book.SetCellStyle("Sheet1", cell, cell, style))
		}
		file, err := book.WriteToBuffer()
		must(t, err)
		_, summary := readText(t, file.String(), Options{})
		warnings := strings.Join(summary.Warnings, "\n")
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: the warnings are %q, want %q", c.name, warnings, c.warning)
		}
	}
}

func TestPairsWithoutAPair(t *testing.T) {
	options := Options{Pairs: source("source,target\n,b\n")}
	_, summary, err := ReadSteiner(t.Context(), strings.NewReader("a,b,1\n"), "f", options)
	must(t, err)
	wantEqual(t, fmt.Sprint(summary.Warnings), "[second: no row has two names, so the table lists no pair]")
}
