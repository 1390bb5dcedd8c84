package results

import (
	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/csvfile"
	"github.com/rmaopt/rmaopt/format/internal/jsonfile"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

type answerKind int

const (
	steinerAnswer answerKind = iota
	coverAnswer
	connectAnswer
	pricedConnectAnswer
)

// digraphAnswer is the answer to a problem on a digraph.
type digraphAnswer struct {
	lookup
	g      *model.Digraph
	result *model.DigraphResult
	kind   answerKind
	// required counts the terminal pairs or the targets.
	required int
}

// rows returns the answer as a table, with the names passed through guard.
func (a *digraphAnswer) rows(guard func(string) string) (header []string, rows [][]string) {
	name := func(v int32) string { return guard(a.name(a.g.Names, v)) }
	if a.kind == coverAnswer {
		return []string{"source"}, writing.Mapped(a.result.Sources, func(v int32) []string {
			return []string{name(v)}
		})
	}
	header = []string{"tail", "head", "cost"}
	if a.kind == connectAnswer {
		header = header[:2]
	}
	return header, writing.Mapped(a.result.Arcs, func(arc model.Arc) []string {
		return []string{name(arc.Tail), name(arc.Head), amount.Format(arc.Cost)}[:len(header)]
	})
}

func (a *digraphAnswer) text(p *page) {
	parts := []string{
		vocab.CountOf(len(a.g.Names), "vertex", "vertices"),
		vocab.CountOf(len(a.g.Arcs), "arc", "arcs"),
	}
	if a.kind == steinerAnswer {
		parts = append(parts, vocab.CountOf(a.required, "pair", "pairs")+" to connect")
	} else if a.required > 0 {
		parts = append(parts, vocab.CountOf(a.required, "target", "targets"))
	}
	if p.summary != nil && p.summary.Offers > 0 {
		parts = append(parts, vocab.CountOf(p.summary.Offers, "offer", "offers"))
	}
	p.read(parts...)
	p.line("")
	header, rows := a.rows(func(name string) string { return name })
	r := a.result
	switch {
	case r.Status == model.Infeasible && r.Unreachable != nil:
		p.line("Infeasible: no path leads from %s to %s.",
			a.name(a.g.Names, r.Unreachable.Source), a.name(a.g.Names, r.Unreachable.Target))
		return
	case r.Status == model.Infeasible:
		p.line("Infeasible: there is no answer.")
		return
	case a.kind == steinerAnswer:
		p.line("Every pair is connected by %s, at a cost of %s.",
			vocab.CountOf(len(rows), "arc", "arcs"), amount.Format(r.Cost))
	case a.kind == coverAnswer:
		p.line("Every target is reached from %s.", vocab.CountOf(len(rows), "source", "sources"))
	case a.kind == pricedConnectAnswer:
		p.line("The digraph is strongly connected with %s, at a cost of %s.",
			vocab.CountOf(len(rows), "new arc", "new arcs"), amount.Format(r.Cost))
	default:
		p.line("The digraph is strongly connected with %s.",
			vocab.CountOf(len(rows), "new arc", "new arcs"))
	}
	if len(rows) > 0 {
		p.table(header, len(rows), func(i int) []string { return rows[i] })
	}
	p.proof(a.result.Outcome)
}

func (a *digraphAnswer) arcJSON(arc model.Arc) jsonfile.Arc {
	out := jsonfile.Arc{Tail: a.name(a.g.Names, arc.Tail), Head: a.name(a.g.Names, arc.Head)}
	if a.kind != connectAnswer {
		out.Cost = new(jsonfile.Number(arc.Cost))
	}
	return out
}

func (a *digraphAnswer) terminalPairJSON(pair model.Pair) jsonfile.TerminalPair {
	return jsonfile.TerminalPair{
		Source: a.name(a.g.Names, pair.Source),
		Target: a.name(a.g.Names, pair.Target),
	}
}

func (a *digraphAnswer) json(h jsonfile.Head) any {
	out := struct {
		outcomeJSON
		Arcs        []jsonfile.Arc         `json:"arcs,omitzero"`
		Sources     []string               `json:"sources,omitzero"`
		Unreachable *jsonfile.TerminalPair `json:"unreachable,omitempty"`
	}{outcomeJSON: newOutcomeJSON(h, a.result.Outcome)}
	if a.kind == coverAnswer {
		out.Sources = a.all(a.g.Names, a.result.Sources)
	} else {
		out.Arcs = writing.Mapped(a.result.Arcs, a.arcJSON)
	}
	if pair := a.result.Unreachable; pair != nil {
		out.Unreachable = new(a.terminalPairJSON(*pair))
	}
	return out
}

func (a *digraphAnswer) csv(out *csvfile.Sheet) {
	header, rows := a.rows(vocab.GuardName)
	if a.kind == pricedConnectAnswer && out.File != "" {
		header = header[:2] // many files share one header, and some may have no prices
	}
	out.Row(header...)
	for _, row := range rows {
		out.Row(row[:len(header)]...)
	}
}
