package mip_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/modelfile"
)

// knapsack is: maximise 5a + 4b, with 3a + 2b ≤ 4 and both binary. A model minimises, so the costs are negative.
func knapsack() *mip.Model {
	m := &mip.Model{}
	a, b := m.AddVar("a", -5, 0, 1, true), m.AddVar("b", -4, 0, 1, true)
	m.AddConstraint("weight", math.Inf(-1), 4, mip.Term{Var: a, Coefficient: 3}, mip.Term{Var: b, Coefficient: 2})
	return m
}

func ExampleSolver() {
	for _, name := range []string{"lpsolve", "cbc"} {
		solver, err := backend.New(name)
		if err != nil {
			log.Fatal(err)
		}
		solution, err := solver.Solve(context.Background(), knapsack(), mip.Options{})
		fmt.Println(name, solution.Cost, solution.Values[0], err)
	}
	// Output:
	// lpsolve -5 1 <nil>
	// cbc -5 1 <nil>
}

// The relaxation takes b and two thirds of a.
func ExampleLP() {
	lp := clp.New(knapsack())
	defer lp.Close()
	if status, err := lp.Solve(context.Background(), mip.LPOptions{}); status != mip.Optimal {
		fmt.Println(status, err)
	}
	fmt.Printf("%.2f %.2f %.2f\n", lp.Objective(), lp.Values(), lp.Duals())
	// Output: -7.33 [0.67 1.00] [-1.67]
}

// Any dual gives a bound. The relaxation's own gives the best.
func ExampleModel_DualBound() {
	fmt.Printf("%.2f %.2f\n", knapsack().DualBound([]float64{-1}), knapsack().DualBound([]float64{-5.0 / 3}))
	// Output: -8.00 -7.33
}

func ExampleModel_AddConstraint() {
	m := &mip.Model{}
	x := m.AddVar("x", 1, 0, 10, false)
	m.AddConstraint("twice", 3, math.Inf(1), mip.Term{Var: x, Coefficient: 1}, mip.Term{Var: x, Coefficient: 1})
	if err := modelfile.Write(os.Stdout, modelfile.CPLEX, "example", nil, m); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Minimize
	//  cost: + x
	// Subject To
	//  twice: + 2 x >= 3
	// Bounds
	//  0 <= x <= 10
	// End
}

// A model can also be built by columns, as in column generation.
func ExampleModel_AddColumn() {
	m := &mip.Model{}
	row := m.AddRow("visit", 1, 1)
	m.Put(row, m.AddColumn(mip.Column{Name: "route", Cost: 7, Upper: 1}), 1)
	fmt.Println(m.Columns[0].Entries)
	// Output: {[0] [1]}
}
