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
		"watched":       func(_ *model.Certificate, r *row) { r.Watched = []model.Variable{{1, 0}} },
		"tight":         func(_ *model.Certificate, r *row) { r.Tight = true },
		"max_new":       func(_ *model.Certificate, r *row) { r.MaxNew = new(int32(0)) },
		"weak_points":   func(_ *model.Certificate, r *row) { r.WeakPoints = true },
		"fewer": func(c *model.Certificate, _ *row) {
			c.Fewer = &model.Certificate{Unit: "2", WeakPoints: new(0), Proofs: []model.Proof{{Bound: 1}}}
		},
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

func TestLimitsInACertificateAreReadStrictly(t *testing.T) {
	const row = `{"version": 2, "proofs": [{"rows": [`
	for text, want := range map[string]string{
		`{"version": 1, "weak_points": 0}`:        `the key "weak_points" needs "version": 2`,
		`{"version": 2, "weak_points": true}`:     `"true" is not a value`,
		`{"version": 2, "fewer": 3}`:              `"3" is not a value`,
		`{"version": 2, "fewer": {"version": 2}}`: `the key "version" is unknown`,
		`{"version": 2, "fewer": {"fewer": {}}}`:  `"fewer" cannot have a "fewer" of its own`,
		row + `{"weak_points": 1}]}]}`:            `"1" is not a value`,
		row + `{"weak_points": null}]}]}`:         `"null" is not a value`,
		row + `{"max_new": [0]}]}]}`:              `"[0]" is not a value`,
	} {
		_, err := ReadCertificate(t.Context(), strings.NewReader(text), "f")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	nested := &model.Certificate{Fewer: &model.Certificate{Fewer: &model.Certificate{}}}
	if err := WriteCertificate(new(strings.Builder), nested); err == nil {
		t.Error("a certificate that cannot be read was written")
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
