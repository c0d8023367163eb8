package certify

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// limitSlack is vrp's tolerance on a day's limits, and a hundredth more for the rounding of its sums.
	limitSlack = 1 + 1.01*vrp.LimitTolerance
	// leastLimit is far above the sizes at which those sums underflow.
	leastLimit = 1e-300
	// No day of a valid instance lasts as long as 2^durationBits.
	durationBits = 150
)

// knownRules are those that every step's argument allows for. Another might admit plans that the
// model leaves out, and so let a false bound pass.
var knownRules = []vrp.Rule{
	vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleMaxTrips, vrp.RuleWholeFleetFirst, vrp.RuleAllowedTypes,
	vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleSpeed, vrp.RuleServiceTime, vrp.RuleOpenRoutes,
	vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
	vrp.RuleReloadTime, vrp.RuleLoadKinds, vrp.RulePenalty, vrp.RuleCostPerDuration, vrp.RuleMaxStops,
}

// rulesOnOrder are known too, but not to the step "order".
var rulesOnOrder = []vrp.Rule{vrp.RuleWindows, vrp.RuleDurations, vrp.RuleMissingRoads, vrp.RuleDepots, vrp.RuleProfiles, vrp.RulePickups}

// model is a routing problem, of which some plan is supposed to cost at most ceiling. A route is
// one vehicle's day. The customers are the places 1 to n, and the depot is 0.
type model struct {
	in *vrp.Instance
	n  int
	// demand has the amounts of the first of the loads.
	demand []int64
	loads  []load
	// optional says that some customer has a penalty, and paidTime that some type has a cost for its duration.
	optional, paidTime bool
	types              []vehicle
	// networks has the types' different roads. reloadsElsewhere says that some type reloads where its day does not end.
	networks         []*roads
	reloadsElsewhere bool
	// windows is false where the types' limits on the duration stand for all windows.
	windows bool
	// days has the types as they were before the step "split", and is otherwise nil.
	days []vehicle
	// addresses is what the step "order" has shown of the plan's routes.
	addresses addresses
	// wholeFleetFirst is a rule that only the step "cases" uses; leaving it out admits more plans.
	wholeFleetFirst bool
	ceiling         *big.Rat
	// shrunk allows the step "shrink" only once, which limits the copies of the distances.
	shrunk bool
	// cores is the same for all models of a proof, and the only part of one that changes.
	cores *cores
}

type vehicle struct {
	// index is the type's number, and capacity that for the first load.
	index                 int
	capacity              int64
	min, max, trips       int
	fixed, rate, timeRate float64
	// maxDistance and maxDuration are nil where there is no limit. The second limits distance / speed plus the
	// services, and so is nil too where the travel times are a matrix. The shift has the limit itself.
	maxDistance, maxDuration, speed *big.Rat
	serves                          []bool
	roads                           *roads
	shift                           shift
}

func newModel(in *vrp.Instance, claim *certificate.Header) (*model, error) {
	m := &model{in: in, n: len(in.Customers), wholeFleetFirst: in.WholeFleetFirst, ceiling: whole(0)}
	if err := m.setLoads(); err != nil {
		return nil, err
	}
	m.demand = m.loads[0].amount
	// No plan costs more than all penalties, and the whole fleet driving as far and as long as it can.
	for i := 1; i <= m.n; i++ {
		if !m.isRequired(i) {
			m.optional, m.ceiling = true, sum(m.ceiling, m.penalty(i))
		}
	}
	for k := range in.VehicleTypes {
		t := m.newVehicle(k)
		m.types, m.paidTime = append(m.types, t), m.paidTime || t.timeRate != 0
		day := sum(product(exact(t.rate), m.longestDay(&t)), product(exact(t.timeRate), powerOfTwo(durationBits)))
		m.ceiling = sum(m.ceiling, product(whole(t.max), sum(exact(t.fixed), day)))
	}
	m.limitTrips()
	m.bindRoads()
	m.windows = m.hasWindows()
	if bound := exact(claim.LowerBound); !claim.Infeasible && m.hasWholeCosts() {
		m.ceiling = least(m.ceiling, difference(new(big.Rat).SetInt(ceil(bound)), whole(1)))
	} else if !claim.Infeasible {
		m.ceiling = least(m.ceiling, bound)
	}
	return m, nil
}

func (m *model) newVehicle(k int) vehicle {
	t := &m.in.VehicleTypes[k]
	limit := func(x float64) *big.Rat {
		if math.IsInf(x, 1) {
			return nil
		}
		return product(exact(max(x, leastLimit)), exact(limitSlack))
	}
	terms, serves := t.Terms(), make([]bool, m.n+1)
	for i := range serves {
		serves[i] = i == 0 || m.in.Customers[i-1].Allows(t.Name) && !slices.ContainsFunc(m.loads, func(l load) bool { return l.amount[i] > l.capacity[k] })
	}
	v := vehicle{
		index: k, capacity: m.loads[0].capacity[k], min: t.MinCount, max: min(terms.MaxCount, m.n), trips: min(terms.MaxTrips, terms.MaxStops),
		fixed: t.FixedCost, rate: terms.CostPerDistance, timeRate: t.CostPerDuration,
		maxDistance: limit(terms.MaxDistance), speed: exact(terms.Speed), serves: serves, shift: m.newShift(k, limit(terms.MaxDuration)),
	}
	if !m.hasDurations(k) {
		v.maxDuration = v.shift.longest()
	}
	return v
}

// hasDurations reports whether a type's travel times have a matrix of their own.
func (m *model) hasDurations(k int) bool {
	return m.in.Durations != nil || m.in.Profiles[m.in.VehicleTypes[k].Profile].Durations != nil
}

// limitTrips takes away the trips that a plan cannot make, or need not.
func (m *model) limitTrips() {
	most := m.n
	if m.wholeFleetFirst { // a vehicle reloads only while each of the others serves a customer
		most++
		for _, t := range m.types {
			most -= t.max
		}
	}
	for k := range m.types {
		t, ways := &m.types[k], m.in.Roads(k)
		if t.trips = max(1, min(t.trips, most)); !m.wholeFleetFirst && t.fixed == 0 && t.max == m.n && ways.End == ways.Start {
			t.trips = 1 // another vehicle can make each later trip, at no greater cost
		}
	}
}

func (m *model) longestDay(t *vehicle) *big.Rat {
	longest := least(t.maxDistance, product(whole(2*m.n), exact(noRoad)))
	if t.maxDuration != nil {
		longest = least(longest, product(t.maxDuration, t.speed))
	}
	return longest
}

func (m *model) hasWholeCosts() bool {
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	for _, t := range m.types {
		if fractional(t.fixed) || fractional(t.rate) || t.timeRate != 0 {
			return false
		}
	}
	if slices.ContainsFunc(m.in.Customers, func(c vrp.Customer) bool { return c.Penalty != nil && fractional(*c.Penalty) }) {
		return false
	}
	if m.in.Distances == nil && len(m.in.Profiles) == 0 && m.in.Rounding == vrp.RoundNearest {
		return true
	}
	for length := range m.legs(&budget{ctx: context.Background()}) {
		if fractional(length) {
			return false
		}
	}
	return true
}

// varied returns a model with other types. It forgets the days of an earlier split, which only lowers the plan's cost.
func (m *model) varied(change func(k int, t *vehicle)) *model {
	v := *m
	v.types, v.wholeFleetFirst, v.days = slices.Clone(m.types), false, nil
	for k := range v.types {
		change(k, &v.types[k])
	}
	return &v
}

// cases splits by the rule whole_fleet_first: no vehicle reloads, or all are used.
func (m *model) cases() ([]*model, error) {
	if !m.wholeFleetFirst {
		return nil, errors.New("there is no rule whole_fleet_first to split by")
	}
	return []*model{m.varied(func(_ int, t *vehicle) { t.trips = 1 }), m.varied(func(_ int, t *vehicle) { t.min = t.max })}, nil
}

// counts splits by the number of one type's vehicles. Each side leaves the type some number that it may have.
func (m *model) counts(step *certificate.Step) ([]*model, error) {
	if err := cmp.Or(within("number of types", 1, 1, len(step.Types)), within("types", 0, len(m.types)-1, step.Types...)); err != nil {
		return nil, err
	}
	k := step.Types[0]
	if err := within("at", m.types[k].min, m.types[k].max-1, step.At); err != nil {
		return nil, err
	}
	unchanged := func(int, *vehicle) {}
	fewer, more := m.varied(unchanged), m.varied(unchanged)
	fewer.types[k].max, more.types[k].min = step.At, step.At+1
	return []*model{fewer, more}, nil
}

var errReloadsElsewhere = errors.New("a trip that ends at a reload is no route, where a day ends at another depot")

// trips gives each trip of the plan a vehicle of its own, at costs that add up to no more than its day's.
func (m *model) trips(step *certificate.Step) ([]*model, error) {
	if len(step.Fixed) != len(m.types) || len(step.Rates) != len(m.types) || min(slices.Min(step.Fixed), slices.Min(step.Rates)) < 0 {
		return nil, errors.New("each type needs a fixed cost and a rate, neither negative")
	} else if m.reloadsElsewhere {
		return nil, errReloadsElsewhere
	}
	for k, t := range m.types {
		if step.FleetCost {
			t.fixed = 0
		}
		surcharge := difference(exact(max(step.Rates[k], t.rate)), exact(t.rate))
		if t.max > 0 && sum(product(exact(step.Fixed[k]), whole(t.trips)), product(surcharge, m.longestDay(&t))).Cmp(exact(t.fixed)) > 0 {
			return nil, errors.New("the trips of a day could cost more than the day")
		}
	}
	relaxed := m.varied(func(k int, t *vehicle) {
		t.max, t.trips, t.fixed, t.rate = min(t.max*t.trips, m.n), 1, step.Fixed[k], step.Rates[k]
	})
	if fleet := m.fleetCost(); step.FleetCost && fleet != nil {
		relaxed.ceiling = difference(m.ceiling, fleet)
	}
	if relaxed.hasWholeCosts() {
		relaxed.ceiling = new(big.Rat).SetInt(floor(relaxed.ceiling))
	}
	return []*model{relaxed}, nil
}
