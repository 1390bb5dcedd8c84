package apirecord

import (
	"strings"
	"testing"
)

func TestAChangedLineIsABrokenPromise(t *testing.T) {
	got := compare([]string{"func F(int)", "func G()"}, []string{"func G()", "func F(int64)"})
	if len(got) != 2 ||
		!strings.HasPrefix(got[0], "broken promise") || !strings.HasSuffix(got[0], "- func F(int)") ||
		!strings.Contains(got[1], "-update-api") || !strings.HasSuffix(got[1], "+ func F(int64)") {
		t.Errorf("got %q", got)
	}
}
