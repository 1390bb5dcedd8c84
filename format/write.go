package format

import (
	"io"

	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/save"
	"github.com/rmaopt/rmaopt/model"
)

// WriteInstance writes an instance as CSV, MatrixMarket or JSON, so that
// [ReadInstance] gives the same problem. JSON and MatrixMarket also keep the order
// of the names. It refuses what the form cannot hold: counts and scenarios in all but
// JSON, a default cost in CSV, and any price, forbidden pair or safe mark in MatrixMarket.
func WriteInstance(w io.Writer, form Form, in *model.Instance) error {
	return save.Instance(w, form, in)
}

// WriteAugmented is [WriteInstance] for the instance in which the added edges
// exist. Prices do not bear on whether that is robust, so it leaves out those
// that the form cannot hold: the default cost in CSV, and in MatrixMarket all of
// them, with the forbidden pairs. Counts and scenarios do bear on it, and need JSON.
// So does MaxNew, of which it writes what the added edges leave.
func WriteAugmented(w io.Writer, form Form, in *model.Instance, added []model.Offer) error {
	return save.Augmented(w, form, in, added)
}

// WriteSteiner writes a problem as JSON or STP, so that [ReadSteiner]
// gives the same arcs, costs and pairs. STP holds only a problem whose pairs
// have one source, and numbers the vertices from 1 in place of their names.
func WriteSteiner(w io.Writer, form Form, p *model.SteinerProblem) error {
	return save.Steiner(w, form, p)
}

// WriteCertificate writes a certificate as one line of JSON.
func WriteCertificate(w io.Writer, certificate *model.Certificate) error {
	return jsonfile.WriteCertificate(w, certificate)
}
