package format

import (
	"strings"
	"testing"
)

func TestSettledDoubts(t *testing.T) {
	for _, c := range []doubtfulFile{
		{"crosses beside ticks", ",Saw,Weld\nAda,✓,✗\nBen,❌,✓\n", Options{}},
		{"x for no", ",Saw,Weld\nAda,✓,x\nBen,X,✓\n", Options{NotOffered: []string{"x"}}},
		{"index of a data frame", ",worker,task\n0,Ada,Saw\n1,Ben,Weld\n", Options{}},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, summary := readText(t, c.text, c.options)
			wantEqual(t, meaning(in), diagonal)
			wantEqual(t, strings.Join(summary.Warnings, "\n"), "")
		})
	}
}

func TestSkippedCountsOfMarksAreNoPrices(t *testing.T) {
	in, _ := readText(t, ",Saw,Weld\nAda,x,\nBen,x,x\nCoverage,2,1\n", Options{SkipTotals: true})
	wantEqual(t, meaning(in), "Ada-Saw Ben-Saw Ben-Weld *=1")
}

func TestCertificateOfEmptyObjectsIsRefused(t *testing.T) {
	text := `{"version":1,"groups":[` + strings.Repeat("{},", 3<<19) + "{}]}"
	_, err := ReadCertificate(t.Context(), strings.NewReader(text), "f")
	wantInvalid(t, err, "f: this is no certificate: it has over a million objects, and most are empty")
}

func TestCertificateListsHoldOnlyTheirKind(t *testing.T) {
	_, err := ReadCertificate(t.Context(), strings.NewReader("{\"version\":1,\n\"groups\":[null]}"), "f")
	wantInvalid(t, err, `f:2: this is no certificate: "null" is not a value that the schema allows there`)
}
