package certify_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func unpack(tb testing.TB, file []byte) string {
	tb.Helper()
	unpacker, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		tb.Fatal(err)
	}
	text, err := io.ReadAll(unpacker)
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

// packer is used again, since making one takes longer than a small proof.
var packer, _ = gzip.NewWriterLevel(nil, gzip.NoCompression)

func pack(text []byte) []byte {
	var file bytes.Buffer
	packer.Reset(&file)
	_, _ = packer.Write(text)
	_ = packer.Close()
	return file.Bytes()
}

// forgery is a certificate that can be changed. It has no plan, which would give a false claim away at once.
type forgery struct {
	*rand.Rand
	header *certificate.Header
	steps  []*certificate.Step
}

func newForgery(tb testing.TB, rng *rand.Rand, file []byte) *forgery {
	tb.Helper()
	reader, header, err := certificate.Open(file)
	if err != nil {
		tb.Fatal(err)
	}
	header.Cost, header.Plan = nil, nil
	f := &forgery{Rand: rng, header: header}
	for {
		step, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return f
		} else if err != nil {
			tb.Fatal(err)
		}
		f.steps = append(f.steps, step)
	}
}

func (f *forgery) file(tb testing.TB) []byte {
	tb.Helper()
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	err := encoder.Encode(f.header)
	for _, step := range f.steps {
		err = errors.Join(err, encoder.Encode(step))
	}
	if err != nil {
		tb.Fatal(err)
	}
	return pack(text.Bytes())
}

func pick[T any](f *forgery, from ...T) T { return from[f.IntN(len(from))] }

func (f *forgery) customer() int { return 1 + f.IntN(f.header.Customers) }

func (f *forgery) subset(first, last int) (set []int) {
	for i := first; i <= last; i++ {
		if f.IntN(2) == 0 {
			set = append(set, i)
		}
	}
	return set
}

// row makes up a row, as often wrong as right.
func (f *forgery) row() certificate.Row {
	row := certificate.Row{Kind: pick(f, rowKinds...), Types: f.subset(0, f.header.Types-1), Unit: int64(f.IntN(120)), Denominator: 1 + f.IntN(4), Directed: f.IntN(2) == 0}
	switch row.Kind {
	case certificate.Visit:
		row.Customers = []int{f.customer()}
	case certificate.Edge, certificate.Together:
		row.Customers = []int{f.customer(), f.customer()}
	case certificate.Entries, certificate.Touches, certificate.RankOne, certificate.Inflow, certificate.Connect, certificate.Multistar, certificate.Route, certificate.Unserved:
		row.Customers = append(f.subset(1, f.header.Customers), pick(f, nil, nil, []int{f.customer()})...)
	case certificate.Path:
		row.Sets = [][]int{slices.Concat(pick(f, nil, []int{0}), f.subset(1, f.header.Customers), pick(f, nil, []int{0}))}
	case certificate.Comb:
		row.Sets = append([][]int{f.subset(0, f.header.Customers)}, slices.Collect(slices.Chunk(f.Perm(f.header.Customers+1), 2))[:1+f.IntN(3)]...)
	}
	row.Load = pick(f, 0, 0, f.IntN(8)-2)
	if row.Resource = pick(f, certificate.Load, certificate.Distance, certificate.Duration, certificate.TripCount); f.IntN(2) == 0 {
		row.Types = []int{f.IntN(f.header.Types)}
	}
	if row.Kind == certificate.Fleet || row.Kind == certificate.Entries || row.Kind == certificate.Touches {
		row.Resource, row.Demand = pick(f, "", row.Resource), int64(f.IntN(300))
		for range f.header.Types {
			row.Capacities = append(row.Capacities, int64(f.IntN(200)-10))
		}
	}
	for range row.Customers {
		row.Numerators = append(row.Numerators, 1+f.IntN(2))
	}
	return row
}

var rowKinds = []string{
	certificate.Vehicles, certificate.Visit, certificate.Edge, certificate.Together,
	certificate.Fleet, certificate.Entries, certificate.Touches, certificate.RankOne,
	certificate.Inflow, certificate.Comb, certificate.Connect, certificate.Multistar, certificate.Route,
	certificate.DayCount, certificate.Usage, certificate.Path, certificate.Unserved,
}

// alter makes one change to the proof.
func (f *forgery) alter() {
	at := f.IntN(len(f.steps))
	step, amount := f.steps[at], int64(1)<<(25+f.IntN(38))*pick[int64](f, 1, 1, -1)
	switch choice := f.IntN(12); {
	case choice == 0 && len(f.steps) > 1:
		f.steps = slices.Delete(f.steps, at, at+1)
	case choice == 1 && step.Row != nil: // a branch goes, and one side's closing step with it
		if end := slices.IndexFunc(f.steps[at:], func(s *certificate.Step) bool { return s.Kind == certificate.Close || s.Kind == certificate.Edges }); end >= 0 {
			f.steps = slices.Delete(f.steps, at, at+end+1)
		}
	case choice == 2:
		step.Kind = pick(f, certificate.Close, certificate.Narrow, certificate.List, certificate.Simple, certificate.Cases, certificate.Edges, certificate.Split, certificate.Ceiling)
	case choice == 8 && f.IntN(2) == 0:
		f.steps = slices.Insert(f.steps, at, &certificate.Step{Kind: certificate.Ceiling})
	case choice == 3:
		step.Scale += pick(f, -1, 1, -60, 60)
	case choice == 4: // both sides of a made-up branch get the same proof
		row, rest := f.row(), f.steps[at:at+1]
		f.steps = slices.Insert(f.steps, at, &certificate.Step{Kind: certificate.Branch, Row: &row, At: f.IntN(3) - 1}, rest[0])
	case step.Row != nil:
		step.At += pick(f, -1, 0, 1)
		*step.Row = pick(f, *step.Row, f.row())
	case step.Kind == certificate.Order:
		step.Addresses = append(step.Addresses[1:], pick(f, f.subset(1, f.header.Customers), append(step.Addresses[0], f.customer())))
	case step.Kind == certificate.Trips:
		step.Fixed[f.IntN(len(step.Fixed))] *= pick(f, 1, 1.001, 2)
		step.Rates[f.IntN(len(step.Rates))] *= pick(f, 1, 1.001, 2)
		step.FleetCost = f.IntN(2) == 0
	case step.Duals == nil:
	case choice == 5:
		step.Duals[f.customer()-1] += amount
	case choice == 6:
		row := f.row()
		row.Dual = amount
		step.Rows = append(step.Rows, row)
	case choice == 7 && step.Neighbours != nil:
		step.Neighbours[f.customer()-1] = f.subset(pick(f, 0, 1, 1), f.header.Customers)
		step.Counted[f.IntN(f.header.Types)] = f.subset(1, f.header.Customers)
		step.Types = f.subset(0, f.header.Types-1)
	case choice == 7 && step.Conservation != nil:
		step.Conservation[f.IntN(f.header.Types)][f.customer()-1] += amount
	case step.Rows != nil:
		f.alterRow(&step.Rows[f.IntN(len(step.Rows))], amount)
	}
}

func (f *forgery) alterRow(row *certificate.Row, amount int64) {
	switch f.IntN(8 + len(row.Capacities)) {
	case 0:
		row.Dual += amount
	case 1:
		row.Dual = -row.Dual
	case 2:
		row.Kind = pick(f, rowKinds...)
	case 3:
		row.Customers, row.Numerators = append(row.Customers, f.customer()), append(row.Numerators, 1)
	case 4:
		row.Unit, row.Denominator = row.Unit+pick[int64](f, -1, 1), row.Denominator+pick(f, -1, 1)
	case 5:
		row.Memory, row.Types = &certificate.Memory{Places: f.subset(1, f.header.Customers)}, f.subset(0, f.header.Types-1)
	case 6:
		if row.Resource = f.row().Resource; row.Sets != nil {
			row.Sets[f.IntN(len(row.Sets))] = f.subset(0, f.header.Customers)
		}
	case 7:
		row.Directed, row.Reload = f.IntN(2) == 0, f.IntN(2) == 0
	default:
		row.Capacities[f.IntN(len(row.Capacities))] /= 2
		row.Demand += pick(f, 0, row.Unit)
	}
}

// claim raises the claim, and if asked the duals in proportion: then only pricing can tell.
func (f *forgery) claim(bound float64, withDuals bool) {
	factor := bound / f.header.LowerBound
	f.header.LowerBound = bound
	for _, step := range f.steps {
		for i := 0; withDuals && factor < 2 && i < len(step.Duals); i++ {
			step.Duals[i] = int64(float64(step.Duals[i]) * factor)
		}
		for r := 0; withDuals && factor < 2 && r < len(step.Rows); r++ {
			step.Rows[r].Dual = int64(float64(step.Rows[r].Dual) * factor)
		}
	}
}

// cheaper returns the instance with one cost lowered or one rule relaxed.
func cheaper(rng *rand.Rand, original *vrp.Instance) *vrp.Instance {
	in := *original
	in.Customers, in.VehicleTypes = slices.Clone(in.Customers), slices.Clone(in.VehicleTypes)
	c, t := &in.Customers[rng.IntN(len(in.Customers))], &in.VehicleTypes[rng.IntN(len(in.VehicleTypes))]
	switch rng.IntN(9) {
	case 0:
		t.FixedCost, t.CostPerDistance = t.FixedCost*0.999, new(t.Terms().CostPerDistance*0.999)
	case 1:
		t.Capacity += float64(1 + rng.IntN(20))
	case 2:
		c.Demand, c.ServiceTime, c.AllowedTypes = 0, 0, nil
	case 3:
		t.MaxDistance, t.MaxDuration = nil, nil
	case 4:
		if t.MinCount = 0; t.MaxCount != nil {
			t.MaxCount = new(*t.MaxCount + 1)
		}
	case 5:
		if in.WholeFleetFirst = false; !in.OpenRoutes {
			t.MaxTrips = t.Terms().MaxTrips + 1
		}
	default: // a short cut
		in.Distances = make([][]float64, len(in.Customers)+1)
		for i := range in.Distances {
			for j := range in.Distances {
				in.Distances[i] = append(in.Distances[i], original.Distance(i, j))
			}
		}
		in.Distances[rng.IntN(len(in.Distances))][rng.IntN(len(in.Distances))] = 0
	}
	return &in
}

// shortRoutes has so weak a relaxation that its proof needs cuts, also once its routes are listed.
func shortRoutes(seed uint64) instances.Case {
	in := instances.Town(seed, 11)
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 55, FixedCost: 10}}
	return withOptimum(in)
}

// sameAddress makes branch-and-cut branch on a set's inflow.
func sameAddress(t *testing.T, seed uint64) instances.Case {
	t.Helper()
	in, err := generate.Instance("same-address", generate.Options{Customers: 11, Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 35}}
	return withOptimum(in)
}

func TestNoForgeryProvesAFalseBound(t *testing.T) {
	tried, falseClaims, accepted := 0, 0, 0
	seen := map[string]bool{}
	for seed := range instances.Seeds(70) {
		c, rng := randomCase(1e6+seed, 6, 9), rand.New(rand.NewPCG(seed, 7))
		options := fleetbound.Options{Threads: 1, Iterations: 1, Without: ways[seed%uint64(len(ways))]}
		if seed%3 == 2 && !slices.ContainsFunc(c.Instance.VehicleTypes, func(t vrp.VehicleType) bool { return t.MaxTrips > 1 }) {
			options.Method = "branch-cut"
		} else if seed%5 < 2 {
			c, options.Without = shortRoutes(seed), [][]string{
				{"capacity-cuts", "enumeration"}, {"capacity-cuts"}, {"rank-1-cuts"}, {"capacity-cuts", "rank-1-cuts", "enumeration"}, {"capacity-cuts", "rank-1-cuts"},
			}[seed/5%5]
		}
		options.Without = append(slices.Clip(options.Without), "branch-cut") // which the method of that name ignores
		switch seed % 12 {
		case 2:
			c, options.Method = sameAddress(t, seed), "branch-cut"
		case 7:
			c, options.Method = sameAddress(t, seed), ""
		case 9:
			c = timed(seed)
		}
		if seed%25 == 1 {
			c, options.Method, options.Without = reloads(t), "", ways[seed/25%2*3]
		}
		_, file := solve(t.Context(), t, c.Instance, options)
		if seed%50 == 0 {
			c, file = oneVan(), stored(t, "one-van-v1.cert")
		}
		for _, step := range newForgery(t, rng, file).steps {
			seen[step.Kind] = true
			for _, row := range step.Rows {
				seen[row.Kind], seen["workload"] = true, seen["workload"] || row.Capacities != nil
			}
		}
		for round := range 6 {
			in, optimum := c.Instance, c.Optimum
			if round >= 2 {
				in = cheaper(rng, in)
				_, optimum = oracle.Optimum(in)
			}
			for try := range 12 {
				f := newForgery(t, rng, file)
				if round < 2 && try%4 != 3 && !math.IsInf(optimum, 1) {
					f.claim(optimum*(1+pick(f, 1e-10, 1e-7, 1e-4, 1e-2))+1e-9, try%2 == 0)
					f.header.Infeasible = f.IntN(10) == 0
				}
				for changes := try / 3; changes > 0 && len(f.steps) > 0; changes-- {
					f.alter()
				}
				isFalse := !math.IsInf(optimum, 1) && (f.header.Infeasible || f.header.LowerBound > optimum*(1+1e-12))
				verified := verify(t, in, f.file(t)).Verified
				if tried++; isFalse {
					falseClaims++
				} else if verified {
					accepted++
				}
				if isFalse && verified {
					t.Errorf("seed %d, round %d, try %d: verified %+v, but the optimum is %v", seed, round, try, *f.header, optimum)
				}
			}
		}
	}
	summary := fmt.Sprintf("%d forgeries, %d with a false claim; %d with a true one were verified", tried, falseClaims, accepted)
	if t.Log(summary); falseClaims < tried/4 || accepted < tried/20 {
		t.Errorf("the test has lost its bite: %s", summary)
	}
	for _, kind := range []string{
		"close", "narrow", "list", "branch", "simple", "trips", "edges", "split", "days", "usage", "order", "workload",
		"vehicles", "edge", "together", "fleet", "entries", "touches", "rank-1", "inflow", "connect", "multistar",
	} {
		if !seen[kind] {
			t.Errorf("no certificate had a step or a row %q", kind)
		}
	}
}
