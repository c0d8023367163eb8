package sisr

import (
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
)

func TestRunFindsTheOptimaOfTheClockCases(t *testing.T) {
	for number, c := range instances.Clocks(t) {
		wantOptimum(t, number, c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearchOnClocks(t *testing.T) {
	for number := range 300 {
		in := instances.RandomClocks(rand.New(rand.NewPCG(uint64(number), 9)), 1+number%7)
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}
