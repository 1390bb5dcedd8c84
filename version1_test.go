package rmaopt_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// The files in testdata/v1 and testdata/v2 stand for those that users have kept. They must
// never be edited or written anew: if a test here fails, mend the code.
var storedSums = map[string]string{
	"v1/certificate.json":         "66ad396d0215cf91",
	"v1/instance.csv":             "4d46a43a4a4c36c6",
	"v1/instance.json":            "0693bcafcd73b5c6",
	"v1/result.csv":               "5dfc9a1a2fec8b34",
	"v1/result.json":              "99cc05995ab8f355",
	"v2/budget_certificate.json":  "5e16d6903fcbf44e",
	"v2/budget_result.json":       "2a8622bddf1f67e2",
	"v2/budget_result.xlsx":       "bc701ec99dcaf4f2",
	"v2/caps.json":                "2ed847176dcee3d5",
	"v2/caps_certificate.json":    "4ea98c42614b573a",
	"v2/caps_result.json":         "07fe5c071556567e",
	"v2/caps_result.xlsx":         "7aad0d94073b839b",
	"v2/hours.json":               "552455c678176377",
	"v2/hours_certificate.json":   "0b7cca7c37e99384",
	"v2/hours_result.json":        "f58d21d27d872117",
	"v2/over_certificate.json":    "68857fbb97ed47ed",
	"v2/over_result.json":         "51327e50e9bc773f",
	"v2/roster.json":              "ba1618faf340497a",
	"v2/roster_certificate.json":  "02e08d6face82b71",
	"v2/roster_result.json":       "b7eb71b4cc814c99",
	"v2/tight.json":               "883cbecdd62ed286",
	"v2/tight_certificate.json":   "8a0db1202f8c2d38",
	"v2/tight_result.json":        "f607ca0ec11880c0",
	"v2/tradeoff.json":            "688cf4d8ca216c6d",
	"v2/watched.json":             "27356b26715d53cd",
	"v2/watched_certificate.json": "10b36ad242df83f7",
	"v2/watched_result.json":      "99117d9f707ace93",
	"v2/zones.json":               "c1ba85c4d0d23a23",
	"v2/zones_certificate.json":   "21f86b859a9ae022",
	"v2/zones_result.json":        "ef0634057b337c3c",
}

func stored(t *testing.T, name string) *bytes.Reader {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	if fmt.Sprintf("%.8x", sha256.Sum256(data)) != storedSums[name] {
		t.Fatalf("testdata/%s has changed, and must never be edited; restore it", name)
	}
	return bytes.NewReader(data)
}

// storedAnswer names files that belong together.
type storedAnswer struct {
	folder, instance, result, certificate string
	// point is set for a trade-off.
	point int
}

// open returns what the files hold, and the requirement that the result states.
func (s storedAnswer) open(
	t *testing.T,
) (*model.Instance, model.Requirement, *format.Solution, verify.Claim) {
	t.Helper()
	instance := stored(t, s.folder+s.instance)
	in, _, err := format.ReadInstance(t.Context(), instance, s.instance, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	source := format.Source{Reader: stored(t, s.folder+s.result), Name: s.result}
	solution, err := format.ReadSolution(t.Context(), source, in, format.Options{Point: s.point})
	if err != nil {
		t.Fatal(err)
	}
	if len(solution.MissingTables)+len(solution.ChangedTables) > 0 {
		t.Errorf("the result seems to be for other tables: %+v", solution)
	}
	proof := stored(t, s.folder+s.certificate)
	certificate, err := format.ReadCertificate(t.Context(), proof, s.certificate)
	if err != nil {
		t.Fatal(err)
	}
	req := model.Requirement{Budget: solution.Budget}
	if solution.Fail != nil {
		req.Fail = *solution.Fail
	}
	if solution.Losses != nil {
		req.Losses = *solution.Losses
	}
	return in, req, solution, verify.Claim{Added: solution.Added, Certificate: certificate}
}

func TestStoredFilesStillProveTheirOptimum(t *testing.T) {
	for _, c := range []struct {
		storedAnswer
		cost       float64
		weakPoints int
	}{
		{storedAnswer{"v1/", "instance.csv", "result.csv", "certificate.json", 0}, 63.5, 0},
		{storedAnswer{"v1/", "instance.csv", "result.json", "certificate.json", 0}, 63.5, 0},
		{storedAnswer{"v1/", "instance.json", "result.csv", "certificate.json", 0}, 63.5, 0},
		{storedAnswer{"v1/", "instance.json", "result.json", "certificate.json", 0}, 63.5, 0},
		{storedAnswer{"v2/", "roster.json", "roster_result.json", "roster_certificate.json", 0}, 4170, 0},
		{storedAnswer{"v2/", "roster.json", "budget_result.json", "budget_certificate.json", 0}, 740, 1},
		{storedAnswer{"v2/", "roster.json", "budget_result.xlsx", "budget_certificate.json", 0}, 740, 1},
		{storedAnswer{"v2/", "roster.json", "tradeoff.json", "budget_certificate.json", 4}, 740, 1},
		{storedAnswer{"v2/", "caps.json", "caps_result.json", "caps_certificate.json", 0}, 4540, 0},
		{storedAnswer{"v2/", "caps.json", "caps_result.xlsx", "caps_certificate.json", 0}, 4540, 0},
		{storedAnswer{"v2/", "hours.json", "hours_result.json", "hours_certificate.json", 0}, 24.5, 0},
		{storedAnswer{"v2/", "watched.json", "watched_result.json", "watched_certificate.json", 0}, 3, 5},
		{storedAnswer{"v2/", "tight.json", "tight_result.json", "tight_certificate.json", 0}, 2, 3},
		{storedAnswer{"v2/", "zones.json", "zones_result.json", "zones_certificate.json", 0}, 999, 0},
	} {
		t.Run(c.folder+c.instance+" "+c.result, func(t *testing.T) {
			in, req, solution, claim := c.open(t)
			hasStatus := !strings.HasSuffix(c.result, ".csv")
			if solution.Cost == nil || *solution.Cost != c.cost ||
				hasStatus && solution.Status != model.Optimal {
				t.Errorf("the result claims %+v", solution)
			}
			if req.Budget.Given && (solution.WeakPoints == nil || *solution.WeakPoints != c.weakPoints) {
				t.Errorf("the result claims other weak points: %+v", solution)
			}
			verdict, err := verify.Solution(t.Context(), in, req, claim)
			if err != nil || !verdict.Optimal || verdict.Cost != c.cost ||
				verdict.ProvedLowerBound != c.cost || len(verdict.Critical) != c.weakPoints {
				t.Errorf("got %+v, %v, want a proved optimum of %v", verdict, err, c.cost)
			}
		})
	}
}

func TestStoredShortfallIsStillProved(t *testing.T) {
	files := storedAnswer{"v2/", "hours.json", "over_result.json", "over_certificate.json", 0}
	in, req, solution, claim := files.open(t)
	shortfall, err := verify.Shortfall(t.Context(), in, req, claim.Certificate)
	if err != nil || solution.Status != model.Infeasible || shortfall.Staffing.LowerBound != 5.5 {
		t.Errorf("got %+v, %v, want that an assignment costs 5.5", shortfall, err)
	}
}

// A proof that lost a part in reading might still hold, so each must also write as it was stored.
func TestStoredCertificatesAreReadWhole(t *testing.T) {
	for name := range storedSums {
		if !strings.HasSuffix(name, "certificate.json") {
			continue
		}
		certificate, err := format.ReadCertificate(t.Context(), stored(t, name), name)
		if err != nil {
			t.Fatal(err)
		}
		var got, want bytes.Buffer
		_, _ = stored(t, name).WriteTo(&want) // a buffer takes everything
		if err := format.WriteCertificate(&got, certificate); err != nil || got.String() != want.String() {
			t.Errorf("%s is written back as %s, %v", name, &got, err)
		}
	}
}
