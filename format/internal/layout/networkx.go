package layout

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/table"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// openNetworkX knows the two files of NetworkX that are no plain tables: an adjacency list, by
// the time in its second line, and an edge list with a dictionary at the end of each line.
func (r *Reader) openNetworkX() error {
	if r.Table.Delimiter == 0 {
		return nil
	}
	text := strings.TrimLeft(r.Text[:min(len(r.Text), 1<<16)], "\r\n")
	first, rest, _ := strings.Cut(text, "\n")
	switch {
	case strings.HasPrefix(first, "#") && strings.HasPrefix(rest, "# GMT "):
		if strings.Contains(rest, " {}") || strings.Contains(rest, " {'") {
			return r.Errorf(0, "this is a multiline adjacency list of NetworkX; write it with write_edgelist")
		}
		if strings.Contains(rest, "\n(") && strings.Contains(rest, ") (") {
			return r.Errorf(0, "the names are tuples, whose spaces divide them; "+
				"write the file with delimiter=\";\"")
		}
		r.Use(0, "the file is an adjacency list of NetworkX")
		if r.Options.Delimiter == "" {
			delimiter := adjacencyDelimiter(rest)
			r.Options.Delimiter = string(delimiter)
			r.Table = table.Delimited(r.Ctx, r.Text, r.File, delimiter, ' ')
		}
		r.Options.Layout = "choices"
		r.Options.NoHeader = true
		r.graph = isGraph
	case strings.HasSuffix(strings.TrimSpace(first), "}") && edgeLine().MatchString(strings.TrimSpace(first)):
		return r.openEdgeDictionaries()
	}
	return nil
}

// adjacencyDelimiter returns the delimiter that write_adjlist was given, which is a space by default.
func adjacencyDelimiter(text string) byte {
	for _, delimiter := range []byte("\t;|,") {
		for line := range strings.Lines(text) {
			if line[0] != '#' && strings.IndexByte(line, delimiter) >= 0 {
				return delimiter
			}
		}
	}
	return ' '
}

var (
	edgeLine = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^.+[ ,;\t]\{('[^']*': .*)?\}$`)
	})
	// attribute has a key, and a value in quotes, in a call such as np.float64(2.5), or bare.
	attribute = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`'([^']*)': (?:'([^']*)'|"([^"]*)"|[\w.]+\(([^)]*)\)|([^,]*))`)
	})
)

// openEdgeDictionaries makes a table with a column for each key of the dictionaries.
func (r *Reader) openEdgeDictionaries() error {
	const mostColumns = 64
	header := []string{"left", "right"}
	text := r.Text
	scan := func(ctx context.Context, visit visitor) error {
		var row table.Row
		for line := range strings.Lines(text) {
			row.Line++
			line = strings.TrimSpace(line)
			if line == "" || line[0] == '#' {
				continue
			}
			names, attributes := splitEdgeLine(line)
			if len(names) != 2 || names[0] == "" || names[1] == "" {
				return r.Errorf(row.Line, "%s is not two names and a dictionary; "+
					"if a name has spaces, write the file with delimiter=\",\"", input.Quote(line))
			}
			row.Cells = make([]string, len(header))
			copy(row.Cells, names)
			for _, found := range attribute().FindAllStringSubmatch(attributes, mostColumns) {
				if !slices.Contains(header[2:], found[1]) && len(header) < mostColumns {
					header = append(header, found[1])
					row.Cells = append(row.Cells, "")
				}
				if at := slices.Index(header[2:], found[1]); at >= 0 {
					row.Cells[2+at] = strings.Join(found[2:], "")
				}
			}
			if err := visit(&row); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	// The first pass gathers the keys.
	if err := scan(r.Ctx, func(*table.Row) error { return r.Ctx.Err() }); err != nil {
		return err
	}
	r.Use(0, "the file is an edge list of NetworkX, with a column for each key of its dictionaries")
	r.Table = &table.Table{Delimiter: ',', Rows: r.Table.Rows, Scan: scan}
	r.makeHeader(header)
	r.graph = isGraph
	return nil
}

func splitEdgeLine(line string) (names []string, attributes string) {
	at := strings.Index(line, "{'")
	if at < 0 && strings.HasSuffix(line, "{}") {
		at = len(line) - len("{}")
	}
	if at < 1 || !strings.HasSuffix(line, "}") {
		return nil, ""
	}
	return strings.Split(line[:at-1], line[at-1:at]), line[at+1 : len(line)-1]
}

// graphSign says how sure it is that a file lists the edges of a graph with one set of names.
// Such a file has an edge's two ends in either order.
type graphSign int

const (
	noGraph graphSign = iota
	// mayBeGraph gets a warning, and likelyGraph is turned unless its names are numbered.
	mayBeGraph
	likelyGraph
	isGraph
)

func (r *Reader) graphSignOf(s sample, c *columns) graphSign {
	switch {
	case c.cost != noColumn || r.Options.NoHeader || r.Options.HeaderRow > 0 && !r.indexed:
	case hasPairHeader(s):
		return likelyGraph
	case r.Table.Delimiter == ' ' && !c.hasHeader():
		return mayBeGraph
	}
	return noGraph
}

// sortSides gives each name of a bipartite graph one side, if some stand in both columns.
func (r *Reader) sortSides() error {
	if r.graph == noGraph || r.Purpose != reading.ForInstance || r.asWritten {
		return nil
	}
	if err := r.Flush(); err != nil {
		return err
	}
	lefts := r.Left.Names()
	at := slices.IndexFunc(lefts, func(name string) bool { return r.Right.Find(name) != intern.None })
	if at < 0 {
		return nil
	}
	shared := input.Quote(lefts[at])
	// Rows and columns that are both numbered from 1 are two sets of names.
	turns := r.graph == isGraph || r.graph == likelyGraph && !vocab.HasDigit(lefts[at])
	const mostToDoubt = 100_000 // edges; beyond them a mere warning is not worth its time
	if !turns && len(r.Pairs) > mostToDoubt {
		return nil
	}
	all := intern.New()
	edges := make([]model.Edge, len(r.Pairs))
	for i, e := range r.Pairs {
		edges[i] = model.Edge{Left: all.Add(r.Left.Name(e.Left)), Right: all.Add(r.Right.Name(e.Right))}
	}
	turns = turns && (r.graph == isGraph || !hasBothWays(edges))
	isRight, bipartite := twoColour(all.Len(), edges)
	switch {
	case !bipartite && r.graph != isGraph:
	case !bipartite, !turns, len(r.SafeLeft)+len(r.SafeRight) > 0:
		r.Warn(0, 0, "%s is in both columns, and was read as two vertices; "+
			"if it is one, put each edge's left end first; otherwise --layout list settles it", shared)
	default:
		r.Warn(0, 0, "%s is in both columns, so the edges were turned to give each name one side, "+
			"with the first of each connected part on the left; --layout list reads them as written", shared)
		r.turnEdges(all, edges, isRight)
	}
	return nil
}

// hasBothWays reports an edge beside its reverse. An undirected graph would list only one of them.
func hasBothWays(edges []model.Edge) bool {
	listed := make(map[model.Edge]bool, len(edges))
	for _, e := range edges {
		if listed[model.Edge{Left: e.Right, Right: e.Left}] {
			return true
		}
		listed[e] = true
	}
	return false
}

// twoColour puts the first vertex of each component on the left. It fails at an odd cycle.
func twoColour(count int, edges []model.Edge) (isRight []bool, bipartite bool) {
	neighbours := make([][]int32, count)
	for _, e := range edges {
		neighbours[e.Left] = append(neighbours[e.Left], e.Right)
		neighbours[e.Right] = append(neighbours[e.Right], e.Left)
	}
	isRight = make([]bool, count)
	seen := make([]bool, count)
	for root := range int32(count) {
		if seen[root] {
			continue
		}
		seen[root] = true
		for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			for _, w := range neighbours[v] {
				if !seen[w] {
					seen[w] = true
					isRight[w] = !isRight[v]
					queue = append(queue, w)
				} else if isRight[w] == isRight[v] {
					return nil, false
				}
			}
		}
	}
	return isRight, true
}

// turnEdges numbers the vertices anew by their sides. One without an edge keeps its column.
func (r *Reader) turnEdges(all *intern.Table, edges []model.Edge, isRight []bool) {
	sides := [2]*intern.Table{intern.New(), intern.New()}
	for i, e := range edges {
		if isRight[e.Left] {
			e = model.Edge{Left: e.Right, Right: e.Left}
		}
		r.Pairs[i] = model.Edge{Left: sides[0].Add(all.Name(e.Left)), Right: sides[1].Add(all.Name(e.Right))}
	}
	for side, names := range sides {
		for _, name := range r.Side(side).Names() {
			if all.Find(name) == intern.None {
				names.Add(name)
			}
		}
	}
	r.Left = sides[0]
	r.Right = sides[1]
}
