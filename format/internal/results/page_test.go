package results

import "testing"

func TestPlurals(t *testing.T) {
	for label, want := range map[string]string{
		"worker": "workers", "tasks": "tasks", "duty": "duties", "day": "days", "person": "people",
		"class": "classes", "mitarbeiter": "mitarbeiter", "skill id": "skill ids", "工人": "工人",
		"": "left vertices",
	} {
		if got := nounOf(label, "left").many; got != want {
			t.Errorf("the plural of %q is %q, want %q", label, got, want)
		}
	}
}
