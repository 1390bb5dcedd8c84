//go:build unix

// Command bench times whole runs of an rmaopt binary on generated instances,
// beside the compact flow MILP where that stands a chance, and prints Markdown.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"time"
)

// instance is a case of the benchmark. Limit is the time limit of the default method,
// and baseline says that the flow MILP runs too.
type instance struct {
	family   string
	size     int
	limit    time.Duration
	baseline bool
}

var instances = []instance{
	{"staff", 100, time.Minute, true},
	{"staff", 150, time.Minute, true},
	{"spare", 100, time.Minute, true},
	{"dense", 60, time.Minute, true},
	{"sparse", 150, time.Minute, true},
	{"triangular", 150, time.Minute, true},

	{"staff", 1000, time.Minute, false},
	{"staff", 2000, time.Minute, false},
	{"staff", 5000, time.Minute, false},
	{"staff", 20_000, 2 * time.Minute, false},
	{"short", 1000, time.Minute, false},
	{"dense", 1000, time.Minute, false},
	{"sparse", 20_000, time.Minute, false},
	{"triangular", 5000, time.Minute, false},
	{"scatter", 100_000, time.Minute, false},
	{"scatter", 1_000_000, time.Minute, false},
	{"ladder", 100_000, time.Minute, false},
	{"ladder", 1_000_000, time.Minute, false},
	{"hub", 100_000, time.Minute, false},
}

func main() {
	only := flag.String("only", "", "run the cases whose FAMILY:SIZE begins with this")
	seed := flag.Int("seed", 1, "the seed of the instances")
	baselineLimit := flag.Duration("baseline-limit", time.Minute, "the time limit of the flow model")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: bench [flags] RMAOPT-BINARY")
	}
	folder, err := os.MkdirTemp("", "rmaopt-bench")
	if err != nil {
		log.Fatal(err)
	}
	err = report(runner{binary: flag.Arg(0), folder: folder}, *only, *seed, *baselineLimit)
	_ = os.RemoveAll(folder)
	if err != nil {
		log.Fatal(err)
	}
}

// report runs the cases, and prints a row of the table after each.
func report(r runner, only string, seed int, baselineLimit time.Duration) error {
	fmt.Println("| Instance | Cost | Seconds | Gap | Peak MB | Flow: seconds | Gap | Peak MB | Ratio |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
	logRatios := 0.0
	raced := 0
	for _, in := range instances {
		name := fmt.Sprintf("%s:%d", in.family, in.size)
		if !strings.HasPrefix(name, only) {
			continue
		}
		file, err := r.generate(in, seed)
		if err != nil {
			return err
		}
		ours, err := r.median(file, "auto", in.limit)
		if err != nil {
			return err
		}
		baseline := "| | | |"
		if in.baseline {
			flow, err := r.median(file, "flow", baselineLimit)
			if err != nil {
				return err
			}
			if flow.Cost < ours.LowerBound || ours.Cost < flow.LowerBound {
				return fmt.Errorf("the methods disagree on %s: %+v and %+v", name, ours, flow)
			}
			ratio := flow.seconds / ours.seconds
			logRatios += math.Log(ratio)
			raced++
			baseline = fmt.Sprintf("%s | %.0f |", flow, ratio)
		}
		fmt.Printf("| %s | %.0f | %s | %s\n", name, ours.Cost, ours, baseline)
	}
	if raced > 0 {
		fmt.Printf("\nThe geometric mean of the ratios is %.0f. "+
			"A run that reaches its limit counts at the limit.\n", math.Exp(logRatios/float64(raced)))
	}
	return nil
}
