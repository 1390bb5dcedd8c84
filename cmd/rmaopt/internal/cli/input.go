package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rmaopt/rmaopt/format"
)

// standard is the name of standard input and of standard output.
const standard = "-"

// readingFlag is the annotation of the flags that say how to read a file.
const readingFlag = "reading"

// input holds the flags that say what to read, and how.
type input struct {
	options format.Options

	costs, safe, pairs, vertexCosts, targets secondFile
	demand, capacity, available, scenarios   secondFile
	maxNew                                   secondFile
}

// secondFile is a file that is read beside the main one.
type secondFile struct{ path, sheet string }

func (s *secondFile) addFlags(cmd *cobra.Command, name, help string) {
	addPath(cmd, &s.path, name, "", help)
	s.addSheet(cmd, name+"-sheet", "--"+name)
}

// addCountFlags is addFlags for a flag that also takes one count for all, which goes to each.
// The words count too, and name no file.
func (s *secondFile) addCountFlags(cmd *cobra.Command, name string, each *string, help string,
	words ...string) {
	parse := func(text string) (path string, err error) {
		*each = ""
		isNumber := text != standard && strings.Trim(text, "+-.,0123456789") == ""
		if isNumber || slices.Contains(words, text) {
			*each, err = parseText(text)
			return "", err
		}
		return text, nil
	}
	cmd.Flags().Var(parsed[string]{&s.path, parse}, name, help)
	s.addSheet(cmd, name+"-sheet", "--"+name)
}

// addSheet adds the flag that picks the file's sheet in a workbook.
func (s *secondFile) addSheet(cmd *cobra.Command, name, of string) {
	addFlag(cmd, &s.sheet, name, parseText, "the `SHEET` of "+of)
	markReading(cmd, name)
}

// markReading moves flags to the section of the help on reading files.
func markReading(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, readingFlag, []string{"true"})
	}
}

// addTableFlags adds the flags that every kind of input has.
func (in *input) addTableFlags(cmd *cobra.Command) {
	o := &in.options
	flags := cmd.Flags()
	known := flagNames(flags)
	addFlag(cmd, &o.Sheet, "sheet", parseText, "a workbook's `SHEET`, by name or number")
	addFlag(cmd, &o.Encoding, "encoding", parseText, "the `NAME` of the text's code page",
		"utf-8", "utf-16", "windows-1250", "windows-1251", "windows-1252", "cp850", "macintosh", "shift_jis")
	addFlag(cmd, &o.Delimiter, "delimiter", parseText,
		"the `CHARACTER` between cells, or tab or space", "tab", "space")
	addChoice(cmd, &o.Decimal, "decimal", "the decimal `MARK`", "point", "comma")
	addChoice(cmd, &o.Layout, "layout", "the table's `LAYOUT`", "list", "grid", "choices")
	addFlag(cmd, &o.HeaderRow, "header-row", in.parseHeaderRows,
		"the header is in line `N`, or in lines such as 1-2")
	flags.BoolVar(&o.NoHeader, "no-header", false, "the table has no header")
	addFlag(cmd, &o.LeftColumn, "left-column", parseText,
		"the `COLUMN` of left names or tails, by header or number")
	addFlag(cmd, &o.RightColumn, "right-column", parseText, "the `COLUMN` of right names or heads")
	addFlag(cmd, &o.CostColumn, "cost-column", parseText, "the `COLUMN` of prices")
	addFlag(cmd, &o.LevelColumn, "level-column", parseText, "the `COLUMN` of levels")
	addFlag(cmd, &o.SafeColumn, "safe-column", parseText, "the `COLUMN` that marks what cannot fail")
	flags.StringSliceVar(&o.IgnoreColumns, "ignore-columns", nil,
		"a `LIST` of columns to leave out, with commas")
	flags.StringSliceVar(&o.IgnoreRows, "ignore-rows", nil, "a `LIST` of rows to leave out, by name or line")
	addFlag(cmd, &o.Split, "split", parseText,
		"the `TEXT` between the names of a list in one cell, or space or newline", "space", "newline")
	flags.BoolVar(&o.SkipTotals, "skip-totals", false, "leave out rows and columns of totals")
	flags.BoolVar(&o.KeepTotals, "keep-totals", false, `read words such as "Total" as names`)
	addFlag(cmd, &o.MinLevel, "min-level", parseText, "an edge exists from this `LEVEL` up")
	flags.StringSliceVar(&o.Levels, "levels", nil, "the `LIST` of levels that are words, lowest first")
	flags.BoolVar(&o.GridPrices, "grid-prices", false, "every number in the grid is a price")
	flags.StringSliceVar(&o.Exists, "exists", nil,
		"a `LIST` of words that mean, in place of a price, that the edge exists, or any-date")
	flags.StringSliceVar(&o.NotOffered, "not-offered", nil,
		"a `LIST` of words that mean, in place of a price, that there is no offer")
	flags.BoolVar(&o.KeepZeros, "keep-zeros", false, "the stored zeros of a Matrix Market file are edges")
	markReading(cmd, flagNames(flags)[len(known):]...)
}

// parseHeaderRows returns the first line of the header, and keeps the last in the options.
func (in *input) parseHeaderRows(text string) (int, error) {
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	first, badFirst := parsePositive(from)
	last, badLast := parsePositive(to)
	if badFirst != nil || badLast != nil || last < first {
		return 0, errors.New("give a whole number from 1 up, or a range such as 1-2")
	}
	in.options.HeaderLastRow = last
	return first, nil
}

// flagNames lists flags in the order in which they were added.
func flagNames(flags *pflag.FlagSet) (names []string) {
	flags.SortFlags = false
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

func (in *input) addInstanceFlags(cmd *cobra.Command) {
	in.costs.addFlags(cmd, "costs", "take prices from this `FILE`")
	addFlag(cmd, &in.options.DefaultCost, "default-cost", parseText,
		"the `PRICE` of the pairs that are not listed, or inf to forbid them", "inf")
	in.safe.addFlags(cmd, "safe", "a `FILE` that lists the edges and vertices that cannot fail")
	in.demand.addCountFlags(cmd, "demand", &in.options.DemandEach,
		"how many each right vertex needs, as a `FILE|N` (default 1)")
	in.capacity.addCountFlags(cmd, "capacity", &in.options.CapacityEach,
		"how many each left vertex can take at once, as a `FILE|N` (default 1)")
	addFlag(cmd, &in.options.PairCapacity, "pair-capacity", parseText,
		"one pair may carry `N` of those, or any (default 1)", "any")
	in.available.addFlags(cmd, "available", "a `FILE` that marks who is there in each scenario")
	in.scenarios.addFlags(cmd, "scenarios", "a `FILE` that lists what is lost in each scenario")
	in.maxNew.addCountFlags(cmd, "max-new", &in.options.MaxNewEach,
		"the most edges to buy at each left vertex, as a `FILE|N` (default any)", "any", "inf")
}

func (in *input) addPoint(cmd *cobra.Command) {
	addFlag(cmd, &in.options.Point, "point", parsePositive,
		"take point `N` of a solution that tradeoff wrote as JSON")
}

func (in *input) addSteinerFlags(cmd *cobra.Command) {
	in.pairs.addFlags(cmd, "pairs", "a `FILE` of the pairs (source,target) to connect")
	in.vertexCosts.addFlags(cmd, "vertex-costs", "a `FILE` of prices for vertices (vertex,cost)")
	in.addUndirected(cmd)
}

func (in *input) addUndirected(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&in.options.Undirected, "undirected", false, "each row of arcs counts both ways")
}

func (in *input) addCoverFlags(cmd *cobra.Command) {
	in.targets.addFlags(cmd, "targets", "a `FILE` that lists the vertices to reach (default all sinks)")
}

// paths lists the second files, with "" for each that is not given.
func (in *input) paths() (paths []string) {
	for _, second := range in.seconds(&in.options) {
		paths = append(paths, second.path)
	}
	return paths
}

// boundFile is a second file with the field of the options that takes it.
type boundFile struct {
	secondFile
	source **format.Source
}

func (in *input) seconds(options *format.Options) []boundFile {
	return []boundFile{
		{in.costs, &options.Costs},
		{in.safe, &options.Safe},
		{in.pairs, &options.Pairs},
		{in.vertexCosts, &options.VertexCosts},
		{in.targets, &options.Targets},
		{in.demand, &options.Demand},
		{in.capacity, &options.Capacity},
		{in.available, &options.Available},
		{in.scenarios, &options.Scenarios},
		{in.maxNew, &options.MaxNew},
	}
}
