package formulations_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/problem"
)

func TestPartitioningHasTheTrueOptimum(t *testing.T) {
	cases := append(instances.SingleTrip(t), instances.MultiTrip(t)...)
	for seed := range uint64(100) {
		in := instances.RandomMultiTrip(rand.New(rand.NewPCG(seed, 9)), 2+int(seed%5))
		in.Name = fmt.Sprint("seed ", seed)
		_, optimum := oracle.Optimum(in)
		cases = append(cases, instances.Case{Instance: in, Optimum: optimum})
	}
	for _, c := range cases {
		p, err := problem.New(c.Instance)
		if err != nil {
			t.Fatal(err)
		}
		list, err := formulations.AllRoutes(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for _, day := range list {
			if !p.Fits(day) {
				t.Fatalf("%s: the day %v does not fit", c.Instance.Name, day)
			}
		}
		model, err := formulations.SetPartitioning(p, list, formulations.PartitioningOptions{Complete: true})
		if err != nil {
			t.Fatal(err)
		}
		solution, err := cbc.Solver{}.Solve(t.Context(), &model.Model, mip.Options{})
		if solution.Status == mip.Infeasible {
			solution.Cost = math.Inf(1)
		}
		if err != nil || solution.Cost < c.Optimum*(1-1e-7) || solution.Cost > c.Optimum*(1+1e-7) {
			t.Errorf("%s: got %v, %v; want %v", c.Instance.Name, solution.Cost, err, c.Optimum)
		}
	}
}

func TestListGivesUpOnALargeProblem(t *testing.T) {
	p, err := problem.New(instances.Town(1, 3000))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := formulations.AllRoutes(t.Context(), p); !errors.Is(err, formulations.ErrTooManyRoutes) {
		t.Errorf("got %v, want ErrTooManyRoutes", err)
	}
}
