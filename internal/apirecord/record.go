// Package apirecord lets a test hold an interface to its record in the folder api.
package apirecord

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update-api", false, "add new lines to the records in the folder api")

// Keep fails the test unless the file has exactly the given lines. With the
// flag -update-api it adds those that are new. It never removes one.
func Keep(t *testing.T, path string, lines []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if *update {
		recorded = append(recorded, lines...)
		slices.Sort(recorded)
		recorded = slices.Compact(recorded)
		if err := os.WriteFile(path, []byte(strings.Join(recorded, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, complaint := range compare(recorded, lines) {
		t.Errorf("%s: %s", path, complaint)
	}
}

// compare returns a complaint for each line that only one of the lists has.
func compare(recorded, current []string) (complaints []string) {
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			complaints = append(complaints, fmt.Sprintf("broken promise: "+
				"this was removed or changed, and users may rely on it; restore it:\n- %s", line))
		}
	}
	for _, line := range current {
		if !slices.Contains(recorded, line) {
			complaints = append(complaints, fmt.Sprintf("not recorded; to keep it for good, "+
				"run this test with -update-api:\n+ %s", line))
		}
	}
	return complaints
}
