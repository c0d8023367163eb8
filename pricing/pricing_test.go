package pricing_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/pricing/pricingtest"
	"github.com/fleetbound/fleetbound/problem"
)

func TestElementaryAgreesWithBruteForce(t *testing.T) {
	pricingtest.Check(t, pricing.NewElementary)
	pricingtest.CheckWindows(t, pricing.NewElementary)
	pricingtest.CheckLoads(t, pricing.NewElementary)
}

func TestNGAgreesWithBruteForce(t *testing.T) {
	for _, effort := range []pricing.Effort{pricing.HeuristicFirst, pricing.ExactOnly} {
		newPricer := func(p *problem.Problem) (pricing.Pricer, error) {
			return pricing.NewNG(t.Context(), p, pricing.NGOptions{Effort: effort})
		}
		pricingtest.Check(t, newPricer)
		pricingtest.CheckWindows(t, newPricer)
		pricingtest.CheckLoads(t, newPricer)
	}
}

// The two labellings share no code. Up to nine customers the ng-neighbourhoods hold everyone, so the
// least reduced costs are equal. Beyond that, the engine's may be lower but never higher.
func TestNGAgreesWithElementary(t *testing.T) {
	negative := 0
	for seed := range instances.Seeds(200) {
		random := rand.New(rand.NewPCG(seed, 13))
		generate := instances.Random
		if seed%2 == 1 {
			generate = instances.RandomTimed
		}
		in := generate(random, 4+int(seed%9))
		if seed%5 < 2 {
			instances.AddLoads(random, in)
		}
		p := instances.LayOut(t, in)
		d := pricing.Duals{Customer: make([]float64, p.N+1), PhaseOne: seed%7 == 0}
		size := 1e-9
		for i := 1; i <= p.N; i++ {
			d.Customer[i] = (random.Float64() - 0.1) * p.RouteCost(problem.Route{Type: random.IntN(len(p.Types)), Stops: []int{i}})
			size += math.Abs(d.Customer[i])
		}
		for range p.Types {
			d.Vehicle = append(d.Vehicle, random.NormFloat64()*size/20)
		}
		want := must(must(pricing.NewElementary(p)).Price(t.Context(), d))
		got := must(must(pricing.NewNG(t.Context(), p, pricing.NGOptions{Effort: pricing.ExactOnly})).Price(t.Context(), d))
		for k, least := range want.Least {
			if excess := (got.Least[k] - least) / size; excess > 1e-12 || p.N <= 9 && excess < -1e-9 {
				t.Errorf("seed %d, type %d: the least reduced cost is %v, want %v", seed, k, got.Least[k], least)
			}
		}
		if slices.Min(want.Least) < -1e-6*size {
			if negative++; len(got.Routes) == 0 {
				t.Errorf("seed %d: no route, though %v is negative", seed, want.Routes[0])
			}
		}
	}
	if negative < 50 {
		t.Errorf("only %d problems had a negative route", negative)
	}
}

func TestPricersRefuseAndStop(t *testing.T) {
	reloading := instances.Town(1, 5)
	reloading.VehicleTypes[0].MaxTrips = 2
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, newPricer := range []func(*problem.Problem) (pricing.Pricer, error){
		pricing.NewElementary,
		func(p *problem.Problem) (pricing.Pricer, error) {
			return pricing.NewNG(t.Context(), p, pricing.NGOptions{})
		},
	} {
		if _, err := newPricer(instances.LayOut(t, reloading)); err == nil || !strings.Contains(err.Error(), "max_trips") {
			t.Errorf("got %v, want a refusal of max_trips", err)
		}
		pricer := must(newPricer(square()))
		if found, err := pricer.Price(ended, duals); !errors.Is(err, context.Canceled) || found.Least != nil {
			t.Errorf("%T, stopped: got %v, %v; want no Least", pricer, found, err)
		}
		for _, bad := range []pricing.Duals{{}, {Customer: []float64{0, 1, math.NaN(), 1}, Vehicle: []float64{0}}} {
			if _, err := pricer.Price(t.Context(), bad); err == nil {
				t.Errorf("%T took the duals %v", pricer, bad)
			}
		}
	}
}

func TestNoBoundWithoutLeast(t *testing.T) {
	for _, least := range [][]float64{nil, {math.NaN()}, {0, 0}} {
		if bound, ok := pricing.LagrangianBound(square(), duals, pricing.Result{Least: least}); ok {
			t.Errorf("Least %v gave the bound %v", least, bound)
		}
	}
}
