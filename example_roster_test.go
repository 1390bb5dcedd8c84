//go:build cgo

package rmaopt_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// crew returns a builder with five workers at two tasks, and the courses that they can take.
func crew() *model.Builder {
	var b model.Builder
	b.AddEdge("Ada", "Weld")
	b.AddEdge("Ben", "Weld")
	b.AddEdge("Cy", "Saw")
	b.AddOffer("Ada", "Saw", 40)
	b.AddOffer("Ben", "Saw", 60)
	b.AddOffer("Dee", "Saw", 90)
	b.AddOffer("Dee", "Weld", 300)
	b.AddOffer("Eli", "Saw", 100)
	b.AddOffer("Eli", "Weld", 250)
	b.SetDemand("Weld", 2)
	return &b
}

// Head counts differ by shift, Ada does not work nights, and any two workers may be absent as well.
func ExampleSolve_roster() {
	b := crew()
	b.Scenario("Day")
	night := b.Scenario("Night")
	night.SetDemand("Weld", 0)
	night.MarkAbsent("Ada")
	in, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	req := model.Requirement{Fail: model.FailLeft, Losses: model.UpTo(2)}
	result, err := rmaopt.Solve(context.Background(), in, rmaopt.Options{Requirement: req})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost, "for", len(result.Added), "courses")
	// Output: optimal 700 for 4 courses
}

// Ada and Ben can each fill both places at Weld, so only Saw needs a course. A limit decides who takes it.
func ExampleSolve_capacityAndMaxNew() {
	b := crew()
	b.SetCapacity("Ada", 2)
	b.SetCapacity("Ben", 2)
	b.SetPairCapacity(2)
	for _, most := range []int{1, 0} {
		b.SetMaxNew("Ada", most)
		in, err := b.Build()
		if err != nil {
			log.Fatal(err)
		}
		req := model.Requirement{Fail: model.FailLeft}
		result, err := rmaopt.Solve(context.Background(), in, rmaopt.Options{Requirement: req})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("at most", most, "for Ada:", result.Cost)
	}
	// Output:
	// at most 1 for Ada: 40
	// at most 0 for Ada: 60
}

// A budget that cannot protect everything leaves as few weak points as it can.
func ExampleSolve_budget() {
	in, err := crew().Build()
	if err != nil {
		log.Fatal(err)
	}
	req := model.Requirement{Fail: model.FailLeft, Budget: model.Within(100)}
	result, err := rmaopt.Solve(context.Background(), in, rmaopt.Options{Requirement: req})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	for _, loss := range result.WeakPoints {
		fmt.Println("still needed:", in.Left[loss.Left])
	}
	// Output:
	// optimal 90
	// still needed: Ada
	// still needed: Ben
}

func ExampleTradeoff() {
	in, err := crew().Build()
	if err != nil {
		log.Fatal(err)
	}
	var options rmaopt.TradeoffOptions
	options.Fail = model.FailLeft
	points, err := rmaopt.Tradeoff(context.Background(), in, options)
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range points {
		fmt.Println("cost", point.Cost, "weak points", len(point.WeakPoints))
	}
	// Output:
	// cost 0 weak points 3
	// cost 90 weak points 2
	// cost 250 weak points 1
	// cost 290 weak points 0
}

// The margin is how many absences a roster survives as it stands. It needs no solver.
func Example_margin() {
	b := crew()
	b.AddEdge("Fay", "Saw")
	in, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	margin, err := verify.Margin(context.Background(), in, model.Requirement{Fail: model.FailLeft}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("all tasks:", margin.Survived)
	for task, own := range margin.Own {
		fmt.Printf("%s: %d\n", in.Right[task], own.Survived)
	}
	// Output:
	// all tasks: 0
	// Weld: 0
	// Saw: 1
}
