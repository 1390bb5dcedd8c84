package format

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// advice is a file whose reading brings a message, the flags that the message offers, and
// what the file means with them. Tables are written as for [lines].
type advice struct{ text, given, offered, want string }

const (
	diagonal     = "Ada-Saw Ben-Weld *=1"
	diagonalList = "worker,task / Ada,Saw / Ben,Weld"
	levelList    = "worker,task,stars / Ada,Saw,3 / Ben,Weld,4 / Ben,Saw,1"
	diagonalGrid = "worker,Saw,Weld / Ada,x, / Ben,,x"
	priceList    = "worker,task,cost / Ada,Saw, / Ada,Weld,"
	twoRows      = ",Mon,,Tue, / Name,AM,PM,AM,PM / Ada,x,,,x / Ben,,x,x,"
	joinedRows   = "Ada-Mon AM Ada-Tue PM Ben-Mon PM Ben-Tue AM *=1"
	groups       = ",Shop,Shop / Name,Saw,Weld / Ada,x, / Ben,,x"
)

var advices = []advice{
	// Text and headers.
	{"worker task / Ada Saw / Ben Weld", "", "--delimiter space", diagonal},
	{"worker:task / Ada:Saw / Ben:Weld", "--header-row 1", "--delimiter :", diagonal},
	{"worker,task / \xc8\xe2\xe0\xed,a", "", "--encoding windows-1251", "Иван-a"},
	{"worker,task / Dvo\xf8ak,a", "", "--encoding windows-1250", "Dvořak-a"},
	{"worker,task / \x81ber,a", "--encoding windows-1252", "--encoding cp850", "über-a"},
	{"pilot,route / Ada,Saw / Ben,Weld", "", "--header-row 1", diagonal},
	{"Ada,Saw / Ben,Weld", "", "--no-header", diagonal},
	{"nurse,Saw, / Ben,Weld,", "", "--no-header", "Ben-Weld nurse-Saw *=1"},
	{"pilot,route, / Ada,Saw, / Ben,Weld,", "", "--header-row 1", diagonal},
	{"Skills,March / " + diagonalList, "", "--header-row 2", diagonal},
	{twoRows, "", "--header-row 1-2", joinedRows},
	{strings.Replace(twoRows, "Tue,", "Tue", 1), "", "--header-row 1-2", joinedRows},
	{",Wk,Wk / Name,1,2 / Ada,x, / Ben,,x", "", "--header-row 1-2", "Ada-Wk 1 Ben-Wk 2 *=1"},
	{"0,1 / 11,21 / 12,22", "", "--header-row 1", "11-21 12-22 *=1"},
	{"emp_2024,job_2024 / Ada,Saw / Ben,Weld", "", "--header-row 1", diagonal},
	{groups, "", "--header-row 2", diagonal},

	// Edge lists.
	{levelList, "", "--level-column stars --min-level 3", diagonal},
	{levelList, "", "--cost-column stars", "Ada-Saw=3 Ben-Saw=1 Ben-Weld=4"},
	{levelList, "", "--ignore-columns stars", "Ada-Saw Ben-Saw Ben-Weld *=1"},
	{"worker,task,can,team / Ada,Saw,yes,A / Ben,Weld,yes,A / Ben,Saw,no,B", "",
		"--level-column can --min-level yes", diagonal},
	{"worker,task,as / Ada,Saw,high / Ben,Weld,high / Ben,Saw,low", "",
		"--level-column as --levels low,high --min-level high", diagonal},
	{"worker,task,on / Ada,Saw,2025-03-04 / Ben,Weld,2024-01-09 / Ben,Saw,", "",
		"--level-column on --exists any-date --min-level yes", diagonal},
	{withColumn(levelList, "age", "30", "40", "40"), "--min-level 3", "--level-column stars", diagonal},
	{"worker,task,level / Ada,Saw,high / Ben,Weld,high", "--min-level high", "--levels low,high", diagonal},
	{"worker,task,effort / Ada,Saw, / Ada,Weld,120", "", "--cost-column effort", "Ada-Saw Ada-Weld=120"},
	{"worker,task,cost,team / Ada,Saw,5,A", "", "--ignore-columns team", "Ada-Saw=5"},
	{"worker,task / Ada,Saw,5", "", "--cost-column 3", "Ada-Saw=5"},
	{"worker,task,cost,price / Ada,Saw,1,2", "", "--cost-column price", "Ada-Saw=2"},
	{"pilot,base,route,cost / Ada,Oslo,Rome,2", "", "--left-column pilot --right-column route", "Ada-Rome=2"},
	{"worker,task" + strings.Repeat(",c", 16) + ",z / Ada,Saw" + strings.Repeat(",a", 16) + ",5",
		"--layout list", "--cost-column z", "Ada-Saw=5"},
	{"id,worker,task / 7,Ada,Saw / 7,Ada,Weld / 9,Ada,Saw", "", "--left-column id --ignore-columns worker",
		"7-Saw 7-Weld 9-Saw *=1"},
	{priceList + "n/a", "", "--not-offered n/a", "Ada-Saw Ada-Weld=inf"},
	{priceList + "done", "", "--exists done", "Ada-Saw Ada-Weld"},
	{priceList + `"1,200"`, "", "--decimal point", "Ada-Saw Ada-Weld=1200"},
	{priceList + "5 / ,,5", "", "--skip-totals", "Ada-Saw Ada-Weld=5"},
	{priceList + "5 / Total,,5", "", "--skip-totals", "Ada-Saw Ada-Weld=5"},
	{priceList + " / Ben,Saw,inf", "", "--default-cost inf", "Ada-Saw Ada-Weld Ben-"},
	{`"worker","task","cost" / "Ada","Saw",3 / "Ada","Weld",NA`, "", "--not-offered NA", "-Weld Ada-Saw=3"},
	{"source,target,weight / Ada,Saw,3 / Ben,Weld,4", "", "--cost-column weight", "Ada-Saw=3 Ben-Weld=4"},
	{"Ada Saw 3 / Ben Weld 4 / Ben Saw 1", "", "--min-level 3", diagonal},
	{"#a.py / # GMT Mon / #  / a b / b c", "", "--layout list", "a-b b-c *=1"},
	{"a b {} / b c {}", "", "--layout list", "a-b b-c *=1"},
	{"a b {} / b a {} / a a {}", "", "--layout list", "a-a a-b b-a *=1"},
	{`worker,skills / Ada,"Saw, Weld" / Ben,Weld`, "", "--split ,", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{"worker,skills / Ada,\"Saw\nWeld\" / Ben,Weld", "", "--split newline", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{`worker,skills / Ada,Saw、Weld / Ben,Weld`, "", "--split 、", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{`worker,skills / Ada,Saw;#Weld / Ben,Weld`, "", "--split ;#", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{`worker,task / Ada,"{Saw,Weld}" / Ben,{Weld}`, "", "--split ,", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{`Name,Kann / Ada,"a, b" / Ben,c / Cy,d`, "", "--split ,", "Ada-a Ada-b Ben-c Cy-d *=1"},
	{`worker,task / Ada,Saw; Weld / Ben,Weld`, "--split ,", "--split ;", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{"worker,task" + strings.Repeat(" / Ada,", 99) + ` / Ada,"a, b" / Ben,a`, "", "--split ,",
		"Ada-a Ada-b Ben-a *=1"},
	{"0,Ada,Saw / 1,Ben,Weld / 2,Cy,", "", "--ignore-columns 1", "Ada-Saw Ben-Weld Cy- *=1"},
	{"Zeit,Wer,Kann / 3/1/2026 9:00,Ada,Saw / 3/1/2026 9:05,Ben,Weld", "--header-row 1",
		"--ignore-columns Zeit", diagonal},

	// Choices.
	{"Name,Wish 1,Wish 2 / Ada,Saw,0 / Ben,Weld,0", "--layout choices", "--not-offered 0", diagonal},
	{"Name,Klasse,Erst,Zweit / Ada,7a,Saw,Weld / Ben,7b,Weld,", "--layout choices",
		"--ignore-columns Klasse", "Ada-Saw Ada-Weld Ben-Weld *=1"},
	{`Name,Wish 1 / Ada,"a, b" / Ben,c`, "--layout choices", "--split ,", "Ada-a Ada-b Ben-c *=1"},
	{marked("x", ""), "--layout choices", "--layout grid", shop},
	{"student,choice1,choice2 / Ada,Saw,Weld / Ben,Weld,", "", "--layout choices",
		"Ada-Saw Ada-Weld Ben-Weld *=1"},
	{"student,choice1,choice2 / Ada,7,8 / Ben,8,", "", "--layout choices", "Ada-7 Ada-8 Ben-8 *=1"},
	{"Name,Wish 1,Class / Ada,Saw,7a / Ben,Weld,7b", "--layout choices", "--ignore-columns Class", diagonal},

	// Grids.
	{shopLevel, "", "--min-level 3", shop},
	{marked("80%", "20%"), "", "--min-level 80%", shop},
	{",Saw,Weld / Ada,2,3", "", "--grid-prices", "Ada-Saw=2 Ada-Weld=3"},
	{",u,v / 1,4,3 / 2,2,9", "", "--grid-prices", "1-u=4 1-v=3 2-u=2 2-v=9"},
	{",Saw,Weld / 0,3,1 / 1,2,4", "", "--min-level 3", "0-Saw 1-Weld *=1"},
	{marked("100%", "50%"), "--min-level 1", "--min-level 100%", shop},
	{marked("0.75", "0.5"), "--min-level 75%", "--min-level 0.75", shop},
	{marked("high", "low"), "--min-level 3", "--levels low,high --min-level high", shop},
	{marked("x", "0"), "", "--min-level 1", shop},
	{marked("Y", "X"), "", "--not-offered X", shop},
	{"worker,Saw,Weld / Ada,Y,X / Ben,X,Y", "", "--exists X", "Ada-Saw Ada-Weld Ben-Saw Ben-Weld"},
	{marked("4", "X"), "--min-level 3", "--not-offered X", shop},
	{marked("2025-03-04", ""), "", "--exists any-date", shop},
	{diagonalGrid + " / Cy,maybe,", "", "--exists maybe", "Ada-Saw Ben-Weld Cy-Saw *=1"},
	{diagonalGrid + " / Room,A,B", "--layout grid", "--ignore-rows 4", diagonal},
	{withColumn(marked("x", ""), "Team", "A", "B", "A"), "", "--ignore-columns Team", shop},
	{withColumn(marked("x", ""), "", "leaves early", "", ""), "", "--ignore-columns 5", shop},
	{"worker,Saw,,Weld / Ada,x,new, / Ben,,,x", "--layout grid", "--ignore-columns 3", diagonal},
	{withColumn(marked("x", ""), "Age", "41", "29", "35"), "", "--ignore-columns Age", shop},
	{withColumn(marked("x", ""), "FTE", "1", "0.5", "0.8"), "", "--ignore-columns FTE", shop},
	{withColumn(shopLevel, "Overall score", "3", "2", "4"), "--min-level 3", "--ignore-columns 5", shop},
	{withColumn(shopLevel, "Years", "7", "2", "5"), "--min-level 3", "--ignore-columns Years", shop},
	{marked("x", "") + " / Hours,8,6,6", "", "--ignore-rows Hours", shop},
	{shopLevel + " / Par,3,3,3", "--min-level 3", "--ignore-rows Par", shop},
	{withColumn(shopLevel, "Pts", "8", "4", "9"), "--min-level 3", "--skip-totals", shop},
	{"worker,Saw,Weld / Ada,1,50 / Ben,3,40", "--min-level 3", "--keep-totals",
		"Ada-Weld Ben-Saw Ben-Weld *=1"},
	{diagonalGrid + " / Required,2,1", "", "--keep-totals",
		"Ada-Saw Ben-Weld Required-Saw=2 Required-Weld=1"},
	{diagonalGrid + " / Night shift,,", "", "--ignore-rows 4", diagonal},
	{diagonalGrid + " / Required at night,1,1", "", "--ignore-rows 4", diagonal},
	{diagonalGrid + " / ,1,1", "", "--skip-totals", diagonal},
	{"worker,Saw,Weld,Index / Ada,x,,x / Ben,,x,", "", "--layout grid", "Ada-Index Ada-Saw Ben-Weld *=1"},
	{withColumn(marked("1", "0"), "Service", "5", "2", "4"), "", "--ignore-columns Service", shop},
	{marked("1", "0") + " / Par,3,2,2", "", "--ignore-rows Par", shop},
	{withColumn(shopLevel, "Unit", "A", "B", "A"), "--min-level 3", "--ignore-columns Unit", shop},
	{withColumn(marked("x", ""), "Since", "2020-01-03", "", ""), "", "--ignore-columns Since", shop},
	{withColumn(marked("x", ""), "Rate", "$25", "$30", "$22"), "", "--ignore-columns Rate", shop},
	{withColumn(shopLevel, "Driver", "yes", "no", "no"), "--min-level 3", "--ignore-columns Driver", shop},
	{withColumn(marked("Y", "N"), "Active", "Y", "Y", "N"), "", "--ignore-columns Active", shop},
	{withColumn(shopLevel, "Max shifts", "2", "3", "2"), "--min-level 3", "--ignore-columns 5", shop},
	{"Lp,Name,Saw,Weld / 1,Ada,4,0 / 2,Ben,0,3 / 3,Cy,1,1", "--min-level 3", "--ignore-columns Lp",
		"Ada-Saw Ben-Weld Cy- *=1"},
	{"Hall,Name,Saw,Weld / 4,Ada,4,0 / 2,Ben,0,3", "--min-level 3", "--ignore-columns Hall", diagonal},
	{shopLevel + " / Norma,3,4,3", "--min-level 3", "--ignore-rows Norma", shop},
	{marked("tak", "nie"), "", "--exists tak --not-offered nie", shop},
	{"Saw,Weld,Cut,pilot / x,x,x,Ada / x,,,Ben / x,,,Ben", "--layout grid",
		"--layout grid --left-column pilot",
		"Ada-Cut Ada-Saw Ada-Weld Ben-Saw *=1"},
	{"Ada,x,,x / Ben,,x,x", "", "--layout grid --no-header", "Ada-1 Ada-3 Ben-2 Ben-3 *=1"},
	{"V1,V2,V3 / 1,0,0 / 0,1,0 / 1,0,1", "", "--layout grid --no-header --ignore-rows 1",
		"1-1 2-2 3-1 3-3 *=1"},
	{marked("O", "X"), "", "--exists O", shop},
	{"1,0,1 / 0,1,1", "", "--layout grid --no-header", "1-1 1-3 2-2 2-3 *=1"},
	{"0,1,2,3 / 1,0,0,1 / 1,1,0,0 / 0,0,1,0", "", "--layout grid --no-header --ignore-rows 1",
		"1-1 1-4 2-1 2-2 3-3 *=1"},

	// Second files.
	{diagonalList, "--costs worker,task,a,b / Ada,Weld,x,5", "--cost-column b --ignore-columns a",
		"Ada-Saw Ada-Weld=5 Ben-Weld"},
	{diagonalList, "--costs worker,task,cost,b / Ada,Weld,,5", "--cost-column b",
		"Ada-Saw Ada-Weld=5 Ben-Weld"},
	{diagonalList, "--demand task,n / Saw,2 / Weld,3 / Total,5", "--skip-totals", diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,n / Saw,2 / Weld,3 / ,5", "--skip-totals", diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,Day,room / Saw,2,A / Weld,3,B", "--ignore-columns room",
		diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,demand,floor / Saw,2,1 / Weld,3,1", "--ignore-columns floor",
		diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,shift,a,b / Saw,Early,2,1 / Weld,Early,3,1", "--ignore-columns b",
		diagonal + " Early: [2 3]"},
	{diagonalList, "--capacity worker,a,b / Ada,2,1 / Ben,3,1", "--ignore-columns b",
		diagonal + " capacity[2 3]"},
	{diagonalList, "--capacity worker,load,b / Ada,2,1 / Ben,3,1", "--ignore-columns b",
		diagonal + " capacity[2 3]"},
	{shopList, "--demand task,Day,Night,Both / Saw,2,1,3 / Paint,1,0,1 / Drill,1,1,2",
		"--ignore-columns Both", shop + " Day: [2 1 1] Night: [1 0 1]"},
	{diagonalList, "--demand task,Line No,Day / Saw,11,2 / Weld,14,3",
		"--ignore-columns Line_No", diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,Level,n / Saw,3,2 / Weld,4,3", "--ignore-columns Level",
		diagonal + " demand[2 3]"},
	{diagonalList, "--demand task,Min,Max / Saw,2,5 / Weld,3,4", "--ignore-columns Max",
		diagonal + " demand[2 3]"},
	{diagonalList, "--demand Lp,task,Osoby / 1,Saw,2 / 2,Weld,2", "--ignore-columns Lp",
		diagonal + " demand[2 2]"},
	{diagonalList, "--available worker,Day,Night / Ada,1,x / Ben,x,1", "--not-offered x",
		diagonal + " Day: Ben- Night: Ada-"},
	{diagonalList, "--max-new worker,a,b / Ada,2,1 / Ben,3,1", "--ignore-columns b", diagonal},
	{diagonalList, "--available worker,Day,Night / Ada,Y,X / Ben,X,Y", "--not-offered X",
		diagonal + " Day: Ben- Night: Ada-"},
	{diagonalList, "--available worker,shift / Ada,Day+Night / Ben,Night", "--split +",
		diagonal + " Day: Ben- Night:"},
	{diagonalList, "--scenarios scenario,worker,task,odds / Flu,Ada,,low", "--ignore-columns odds",
		diagonal + " Flu: Ada-"},
}

// read returns what a case means with more flags, and its error or its warnings.
func (a advice) read(t *testing.T, flags string) (means string, messages []string) {
	flags = strings.TrimSpace(strings.ReplaceAll(a.given, " / ", "\n") + " " + flags)
	options := withFlags(t, Options{}, flags)
	in, summary, err := ReadInstance(t.Context(), strings.NewReader(lines(a.text)), "f", options)
	if err != nil {
		return err.Error(), []string{err.Error()}
	}
	return meaning(in), summary.Warnings
}

var flagName = regexp.MustCompile(`--[a-z][a-z-]+`)

// offer returns the message of a case that has all the flags that it is said to offer, or "".
func (a advice) offer(t *testing.T) string {
	_, messages := a.read(t, "")
	for _, message := range messages {
		lacks := func(flag string) bool { return !strings.Contains(message+a.given, flag) }
		if flagName.MatchString(message) &&
			!slices.ContainsFunc(flagName.FindAllString(a.offered, -1), lacks) {
			return message
		}
	}
	t.Errorf("%q: no message offers %s: %q", a.text, a.offered, messages)
	return ""
}

func TestOfferedFlagsLeadToTheRightReading(t *testing.T) {
	for _, a := range advices {
		t.Run(a.offered, func(t *testing.T) {
			message := a.offer(t)
			means, after := a.read(t, a.offered)
			wantEqual(t, means, a.want)
			if slices.Contains(after, message) {
				t.Errorf("the message stays: %s", message)
			}
		})
	}
}

// These would change the reading of the main file.
func TestSecondFilesOfferNoFlagOfTheMainFile(t *testing.T) {
	for _, given := range []string{
		"--costs pilot,route,fare / Ada,Weld,5",
		"--costs Ada,Weld,5,a,b",
		"--demand Plan,March / task,n / Saw,2 / Weld,3",
		"--demand task,n / Saw,2,3 / Weld,3",
		"--safe ,Saw,Weld / Ada,2,3",
	} {
		_, messages := advice{text: diagonalList, given: given}.read(t, "")
		if len(messages) == 0 || flagName.MatchString(fmt.Sprint(messages)) {
			t.Errorf("%s: got %q, want a message without a flag", given, messages)
		}
	}
}

// notReadings are words of the messages whose flags settle no reading of a table: they ask for
// another file, or tell the user what was wrong with a flag.
var notReadings = []string{
	"leave out --min-level", "--capacity says how much", "list the absences with --scenarios",
	"can come from", "is the level for all", "a table of several with --demand", "targets with --pairs",
	"--budget %s",
}

// The messages are taken from the source, so that a new one cannot come without its case.
func TestEveryOfferOfAFlagHasACase(t *testing.T) {
	var met []string
	for _, a := range advices {
		_, messages := a.read(t, "")
		met = append(met, messages...)
	}
	verb := regexp.MustCompile(`%(\\\[\d\\\])?[sdvq]`)
	found := 0
	for _, folder := range []string{"amount", "dispatch", "input", "layout", "load", "reading", "sidetable"} {
		for _, text := range stringsIn(t, "internal/"+folder) {
			_, remedy, _ := strings.Cut(text, "; ")
			exempt := slices.ContainsFunc(notReadings, func(words string) bool {
				return strings.Contains(text, words)
			})
			if !flagName.MatchString(remedy) || exempt {
				continue
			}
			found++
			pattern := verb.ReplaceAllString(strings.ReplaceAll(regexp.QuoteMeta(text), "%w", "%s"), ".*")
			message := regexp.MustCompile(strings.ReplaceAll(pattern, "%%", "%"))
			if !slices.ContainsFunc(met, message.MatchString) {
				t.Errorf("no case in advices brings: %s", text)
			}
		}
	}
	if found == 0 {
		t.Error("no message was found")
	}
}

// stringsIn lists the string literals of a package, with those that + joins as one.
func stringsIn(t *testing.T, folder string) (texts []string) {
	paths, err := filepath.Glob(folder + "/*.go")
	must(t, err)
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		must(t, err)
		ast.Inspect(file, func(node ast.Node) bool {
			text := joined(node)
			if strings.Trim(text, "%s") == "" {
				return true
			}
			texts = append(texts, text)
			return false
		})
	}
	return texts
}

// joined returns the text of a sum of strings, with %s for each term that is no literal.
func joined(node ast.Node) string {
	switch node := node.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(node.Value); err == nil {
			return text
		}
	case *ast.BinaryExpr:
		if node.Op == token.ADD {
			return joined(node.X) + joined(node.Y)
		}
	}
	return "%s"
}
