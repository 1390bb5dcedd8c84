//go:build unix

package main

import (
	"fmt"
	"strings"
	"time"
)

// instance is a case of the benchmark. Flags give its requirement, limit is the time limit of
// the default method, and baseline says that the compact MILPs run too.
type instance struct {
	family   string
	size     int
	flags    string
	limit    time.Duration
	baseline bool
}

func (in instance) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s:%d %s", in.family, in.size, in.flags))
}

// table is the instances that are reported together, and the methods that are their baselines.
type table struct {
	name      string
	baselines []string
	instances []instance
}

var plain = table{"plain", []string{"flow", "summed"}, []instance{
	{"staff", 100, "", time.Minute, true},
	{"staff", 150, "", time.Minute, true},
	{"spare", 100, "", time.Minute, true},
	{"dense", 60, "", time.Minute, true},
	{"sparse", 150, "", time.Minute, true},
	{"triangular", 150, "", time.Minute, true},

	{"staff", 1000, "", time.Minute, false},
	{"staff", 2000, "", time.Minute, false},
	{"staff", 5000, "", time.Minute, false},
	{"staff", 20_000, "", 2 * time.Minute, false},
	{"short", 1000, "", time.Minute, false},
	{"flat", 1000, "", time.Minute, false},
	{"courses", 2000, "", time.Minute, false},
	{"twins", 3000, "", time.Minute, false},
	{"sites", 4000, "", time.Minute, false},
	{"ranks", 3000, "", time.Minute, false},
	{"ranks", 30_000, "", time.Minute, false},
	{"careers", 5000, "", time.Minute, false},
	{"dense", 1000, "", time.Minute, false},
	{"sparse", 20_000, "", time.Minute, false},
	{"triangular", 5000, "", time.Minute, false},
	{"scatter", 100_000, "", time.Minute, false},
	{"scatter", 1_000_000, "", time.Minute, false},
	{"ladder", 100_000, "", time.Minute, false},
	{"ladder", 1_000_000, "", time.Minute, false},
	{"hub", 100_000, "", time.Minute, false},
}}

const (
	oneAbsence    = "--fail left"
	twoAbsences   = "--fail left --losses 2"
	threeAbsences = "--fail left --losses 3"
	twoEdges      = "--losses 2"
	noLoss        = "--losses 0"
)

// For a roster, flow takes the smallest exact model, which may be the summed one.
var rosters = table{"rosters", []string{"flow"}, []instance{
	{"stations", 200, threeAbsences, time.Minute, true},
	{"stations-unit", 60, threeAbsences, time.Minute, true},
	{"shifts", 100, oneAbsence, time.Minute, true},
	{"capacities", 60, oneAbsence, time.Minute, true},
	{"hours", 60, oneAbsence, time.Minute, true},
	{"outages", 200, noLoss, time.Minute, true},
	{"staff", 20, twoEdges, time.Minute, true},

	{"stations", 1000, threeAbsences, time.Minute, false},
	{"stations", 5000, threeAbsences, time.Minute, false},
	{"stations", 20_000, threeAbsences, time.Minute, false},
	{"stations-unit", 1000, threeAbsences, time.Minute, false},
	{"shifts", 1000, oneAbsence, time.Minute, false},
	{"shifts", 1000, twoAbsences, time.Minute, false},
	{"capacities", 1000, oneAbsence, time.Minute, false},
	{"hours", 200, oneAbsence, time.Minute, false},
	{"outages", 1000, noLoss, time.Minute, false},
	{"staff", 100, twoEdges, time.Minute, false},
	{"staff", 200, twoEdges, time.Minute, false},
}}

// tradeoffPoints begins the flags of a case that runs tradeoff in place of solve.
const tradeoffPoints = "--points"

var limits = table{"limits", []string{"flow"}, []instance{
	{"staff", 40, "--budget 100", time.Minute, true},
	{"stations", 60, oneAbsence + " --budget 100", time.Minute, true},
	{"staff", 100, "--max-new 1", time.Minute, true},

	{"staff", 200, "--budget 500", time.Minute, false},
	{"stations", 1000, oneAbsence + " --budget 1000", time.Minute, false},
	{"staff", 1000, "--max-new 1", time.Minute, false},
	{"staff", 100, tradeoffPoints + " 10", time.Minute, false},
}}
