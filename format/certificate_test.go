package format

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rmaopt/rmaopt/model"
)

func TestEachRosterKeyNeedsTheSecondVersion(t *testing.T) {
	type row = model.ProofRow
	for key, edit := range map[string]func(*model.Certificate, *row){
		"losses":        func(c *model.Certificate, _ *row) { c.Losses = model.UpTo(0) },
		"scenario":      func(_ *model.Certificate, r *row) { r.Scenario = 3 },
		"lost_pairs":    func(_ *model.Certificate, r *row) { r.LostPairs = []model.Variable{{0, 1}} },
		"lost_vertices": func(_ *model.Certificate, r *row) { r.LostVertices = []int32{0} },
		"assumed":       func(_ *model.Certificate, r *row) { r.Assumed = []model.Variable{{0, 1}} },
		"further":       func(_ *model.Certificate, r *row) { r.Further = 2 },
		"divisor":       func(_ *model.Certificate, r *row) { r.Divisor = 1 },
		"scale":         func(_ *model.Certificate, r *row) { r.Scale = 5 },
	} {
		rows := []row{{Leaving: []int32{0}}, {Entering: []int32{1}}}
		certificate := &model.Certificate{K: 1, Unit: "1", Proofs: []model.Proof{{}, {Rows: rows}}}
		edit(certificate, &rows[1])
		var out strings.Builder
		must(t, WriteCertificate(&out, certificate))
		must(t, schemaError(t, "certificate", out.String()))
		read, err := ReadCertificate(t.Context(), strings.NewReader(out.String()), "f")
		must(t, err)
		if diff := cmp.Diff(certificate, read, cmp.AllowUnexported(model.Losses{})); diff != "" {
			t.Errorf("%s (-written +read):\n%s", key, diff)
		}

		first := strings.Replace(out.String(), `"version":2,`, "\"version\":1,\n", 1)
		_, err = ReadCertificate(t.Context(), strings.NewReader(first), "f")
		wantInvalid(t, err, `f:2: the key "`+key+`" needs "version": 2, and the file has version 1`)
		if schemaError(t, "certificate", first) == nil {
			t.Errorf("the schema allows %s in version 1", key)
		}
	}
}

func TestLossesOfACertificateAreAWholeNumber(t *testing.T) {
	for _, losses := range []string{"1.5", "null", "{}", "[2]", "true", "99999999999999999999"} {
		text := `{"version": 2, "losses": ` + losses + `}`
		_, err := ReadCertificate(t.Context(), strings.NewReader(text), "f")
		wantInvalid(t, err,
			`f:1: this is no certificate: "`+losses+`" is not a value that the schema allows there`)
	}
}
