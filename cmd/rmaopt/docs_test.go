package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestDocs runs the examples in README.md and docs/*.md, by this convention:
//
//   - A fenced block of the kind sh, console or python is run if it mentions testdata/, or a
//     file that a block before it wrote with -o. The blocks of a page run in order, in one
//     empty folder that has a link to testdata.
//   - Of a shell block, the lines that call rmaopt (also as ./rmaopt or go run ./cmd/rmaopt)
//     or cbc are run. Each must exit with 0, or with N if it ends in the comment "# exit N".
//   - In a console block, commands begin with "$ ". Each other line but "..." must be in
//     the output of the command before it.
//   - A table row that begins with such a command and has a column "True" or "Gadget" must
//     give that cost, or that status.
func TestDocs(t *testing.T) {
	if !hasHiGHS() {
		t.Skip("the examples need HiGHS")
	}
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	readme, _ := filepath.Glob(filepath.Join(root, "README.md"))
	total := 0
	for _, page := range append(pages, readme...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		examples := append(inBlocks(string(text)), inTables(string(text))...)
		total += len(examples)
		t.Run(filepath.Base(page), func(t *testing.T) {
			folder := t.TempDir()
			testdata := filepath.Join(root, "testdata")
			if err := os.Symlink(testdata, filepath.Join(folder, "testdata")); err != nil {
				t.Fatal(err)
			}
			for _, e := range examples {
				e.run(t, folder)
			}
		})
	}
	if total < 30 {
		t.Errorf("only %d examples were found", total)
	}
}

type example struct {
	command []string
	// needs is a program besides rmaopt.
	needs string
	exit  string
	shown []string
	// value is the cost or the status in the JSON result.
	value string
}

var (
	fenced   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	spelling = regexp.MustCompile(`(\./rmaopt|go run \./cmd/rmaopt) `)
	runnable = regexp.MustCompile(`^(rmaopt|cbc) .*?(?:# exit (\d))?$`)
	written  = regexp.MustCompile(` -o (\S+)`)
	inRow    = regexp.MustCompile("^\\| `(rmaopt [^`]*testdata/[^`]*)` \\|")
)

func inBlocks(page string) (examples []*example) {
	files := []string{"testdata/"}
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		kind, body := block[1], block[2]
		if !slices.ContainsFunc(files, func(file string) bool { return strings.Contains(body, file) }) {
			continue
		}
		for _, match := range written.FindAllStringSubmatch(body, -1) {
			files = append(files, match[1])
		}
		switch kind {
		case "python":
			examples = append(examples, &example{command: []string{"python3", "-c", body}, needs: "python3"})
		case "sh", "console":
			examples = append(examples, inShell(body, kind == "console")...)
		}
	}
	return examples
}

func inShell(body string, prompted bool) (examples []*example) {
	last := &example{}
	for line := range strings.SplitSeq(strings.ReplaceAll(body, "\\\n", " "), "\n") {
		command, hasPrompt := strings.CutPrefix(line, "$ ")
		if prompted && !hasPrompt {
			last.shown = append(last.shown, line)
			continue
		}
		last = &example{}
		if match := runnable.FindStringSubmatch(spelling.ReplaceAllString(command, "rmaopt ")); match != nil {
			last = &example{command: []string{"sh", "-c", match[0]}, needs: match[1], exit: match[2]}
			examples = append(examples, last)
		}
	}
	return examples
}

func inTables(page string) (examples []*example) {
	column := -1
	for line := range strings.SplitSeq(page, "\n") {
		cells := strings.Split(strings.Trim(line, "| "), " | ")
		if cells[0] == "Command" {
			column = max(slices.Index(cells, "True"), slices.Index(cells, "Gadget"))
		}
		if match := inRow.FindStringSubmatch(line); match != nil && column >= 0 {
			e := &example{
				command: append(strings.Fields(match[1]), "--format", "json"),
				needs:   "rmaopt",
				value:   cells[column],
			}
			if e.value == "infeasible" {
				e.exit = "1"
			}
			examples = append(examples, e)
		}
	}
	return examples
}

func (e *example) run(t *testing.T, folder string) {
	if _, err := exec.LookPath(e.needs); err != nil {
		t.Skipf("the rest of the page needs %s", e.needs)
	}
	cmd := exec.Command(e.command[0], e.command[1:]...)
	var messages strings.Builder
	cmd.Dir = folder
	cmd.Stderr = &messages
	output, _ := cmd.Output()
	all := messages.String() + string(output)
	if code := fmt.Sprint(cmd.ProcessState.ExitCode()); code != e.exit && (e.exit != "" || code != "0") {
		t.Fatalf("%q exits with %s:\n%s", e.command, code, all)
	}
	for _, line := range e.shown {
		if strings.TrimSpace(line) != "..." && !strings.Contains(all, line) {
			t.Errorf("%q does not print %q, but:\n%s", e.command, line, all)
		}
	}
	if e.value == "" {
		return
	}
	var result struct {
		Status string
		Cost   json.Number
	}
	err := json.Unmarshal(output, &result)
	if err != nil || e.value != result.Status && e.value != result.Cost.String() {
		t.Errorf("%q does not give %s, but:\n%s", e.command, e.value, all)
	}
}
