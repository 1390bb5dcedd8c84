//go:build unix

// Command bench times whole runs of an rmaopt binary on generated instances,
// beside the compact MILPs where those stand a chance, and prints Markdown.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"time"
)

// benchmark is a run of the command, with its flags.
type benchmark struct {
	runner
	only, table          string
	seed                 int
	limit, baselineLimit time.Duration
}

func main() {
	var b benchmark
	flag.StringVar(&b.only, "only", "", "run the cases whose FAMILY:SIZE begins with this")
	flag.StringVar(&b.table, "table", "", "run only this table: plain, rosters or limits")
	flag.IntVar(&b.seed, "seed", 1, "the seed of the instances")
	flag.DurationVar(&b.limit, "limit", 0, "the time limit of the default method, if not each case's own")
	flag.DurationVar(&b.baselineLimit, "baseline-limit", time.Minute, "the time limit of the compact MILPs")
	flag.Parse()
	if flag.NArg() != 1 || !slices.Contains([]string{"", plain.name, rosters.name, limits.name}, b.table) {
		log.Fatal("usage: bench [flags] RMAOPT-BINARY; -help lists the flags")
	}
	folder, err := os.MkdirTemp("", "rmaopt-bench")
	if err != nil {
		log.Fatal(err)
	}
	b.runner = runner{binary: flag.Arg(0), folder: folder}
	err = errors.Join(b.report(plain), b.report(rosters), b.report(limits))
	_ = os.RemoveAll(folder)
	if err != nil {
		log.Fatal(err)
	}
}

// report runs the cases of a table, and prints a row after each.
func (b benchmark) report(t table) error {
	if b.table != "" && b.table != t.name {
		return nil
	}
	rows := 0
	var ratios []float64
	for _, in := range t.instances {
		if !strings.HasPrefix(in.String(), b.only) {
			continue
		}
		if rows == 0 {
			printHeader(t)
		}
		rows++
		ratio, err := b.printRow(in, t.baselines)
		if err != nil {
			return err
		}
		if in.baseline {
			ratios = append(ratios, ratio)
		}
	}
	if len(ratios) > 0 {
		fmt.Printf("\nA ratio is to the fastest compact MILP on that instance, "+
			"and their geometric mean is %.0f. A run that reaches its limit counts at the limit.\n",
			geometricMean(ratios))
	}
	if rows > 0 {
		fmt.Println()
	}
	return nil
}

func printHeader(t table) {
	fmt.Print("| Instance | Cost | Seconds | Gap | Peak MB |")
	for _, method := range t.baselines {
		fmt.Printf(" `%s`: seconds | Gap | Peak MB |", method)
	}
	fmt.Println(" Ratio |")
	fmt.Println("|---|" + strings.Repeat("--:|", 5+3*len(t.baselines)))
}

// printRow measures one case. It returns how many times as long the fastest baseline takes, if they run.
func (b benchmark) printRow(in instance, baselines []string) (ratio float64, err error) {
	file, err := b.generate(in, b.seed)
	if err != nil {
		return 0, err
	}
	ours, err := b.median(file, in, "auto", cmp.Or(b.limit, in.limit))
	if err != nil {
		return 0, err
	}
	row := fmt.Sprintf("| %s | %.0f | %s |", in, ours.Cost, ours)
	if !in.baseline {
		fmt.Println(row + strings.Repeat(" |", 3*len(baselines)+1))
		return 0, nil
	}
	ratio = math.Inf(1)
	for _, method := range baselines {
		theirs, err := b.median(file, in, method, b.baselineLimit)
		if err != nil {
			return 0, err
		}
		if ours.rulesOut(theirs) || theirs.rulesOut(ours) {
			return 0, fmt.Errorf("%s disagrees on %s: it has %v to %v, and auto %v to %v",
				method, in, theirs.LowerBound, theirs.Cost, ours.LowerBound, ours.Cost)
		}
		row += fmt.Sprintf(" %s |", theirs)
		ratio = min(ratio, theirs.seconds/ours.seconds)
	}
	fmt.Printf("%s %.1f |\n", row, ratio)
	return ratio, nil
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
