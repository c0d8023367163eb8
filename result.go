package fleetbound

import (
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/methods"
	"github.com/fleetbound/fleetbound/vrp"
)

// resultFormatVersion is the version of Result's JSON form.
const resultFormatVersion = 1

// Status says what a result promises.
type Status string

const (
	// Optimal promises that cost − lower bound ≤ 10⁻⁶ × cost.
	Optimal Status = "optimal"
	// Feasible promises that the plan obeys every rule.
	Feasible Status = "feasible"
	// Infeasible promises that no plan exists.
	Infeasible Status = "infeasible"
	// Unknown means that no plan was found and none was ruled out.
	Unknown Status = "unknown"
)

// Result is the answer to an instance. Its JSON form is the command line's.
type Result struct {
	FormatVersion int    `json:"format_version"`
	Status        Status `json:"status"`
	// Reason says why an instance is infeasible.
	Reason string `json:"reason,omitempty"`
	// Fault says what went wrong, if a solver gave up or crashed. The plan and the bound hold all the same.
	Fault string `json:"fault,omitempty"`
	// Cost is nil where there is no plan.
	Cost *float64 `json:"cost"`
	// LowerBound is never above the optimum. It is nil where the method gives none.
	LowerBound *float64 `json:"lower_bound"`
	// Gap is (cost − lower bound) / cost, or nil where either is.
	Gap *float64 `json:"gap"`
	// Estimate is a method's guess at the optimum, if it makes one. It is no bound: it may lie on either side.
	Estimate *float64 `json:"estimate,omitempty"`
	Seconds  float64  `json:"seconds"`
	Method   string   `json:"method"`
	// Fleet counts the vehicles used, by the name of their type.
	Fleet  map[string]int `json:"fleet"`
	Routes []Route        `json:"routes"`
	// Unserved has the ids of the customers that the plan leaves out, and CostParts adds up to Cost. Both are nil
	// where there is no plan. A plan that leaves everybody out has no Routes.
	Unserved  []string       `json:"unserved,omitzero"`
	CostParts *vrp.CostParts `json:"cost_parts,omitempty"`
	// DualPrices says by id what each customer adds to the cost of the linear relaxation, before any cut
	// or branch; a run that stops sooner has the prices behind its bound. It is nil where the method has no
	// such relaxation, or the run ended without pricing it.
	DualPrices map[string]float64 `json:"dual_prices,omitempty"`
	// Warnings are what the command line said about the input. Solve and Bound read no files, and leave it nil.
	Warnings []string `json:"warnings,omitzero"`
	// Plan holds the same routes in the model's numbering.
	Plan vrp.Plan `json:"-"`
}

// Route is one trip of a result. Routes with the same VehicleType and Vehicle are one
// vehicle's trips.
type Route struct {
	VehicleType string   `json:"vehicle_type"`
	Vehicle     int      `json:"vehicle"`
	Customers   []string `json:"customers"`
	Load        float64  `json:"load"`
	Distance    float64  `json:"distance"`
	Cost        float64  `json:"cost"`
	// Loads has what it delivers of each further kind of load.
	Loads vrp.Amounts `json:"loads,omitempty"`
	// OnBoard is what it carries as it leaves the depot, and then each customer; KindsOnBoard is the same for the
	// further kinds. They are set where the instance has pickups or further kinds.
	OnBoard      []float64            `json:"on_board,omitempty"`
	KindsOnBoard map[string][]float64 `json:"kinds_on_board,omitempty"`
	// Start and End are the ids of the depots that the trip leaves and reaches, where the instance lists its
	// depots. An open route has no End.
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"`
	// Departure, Duration and Schedule are set where the instance has times. The duration runs from the trip's
	// departure to its end, waiting included. The vehicle leaves at the earliest time that makes its day shortest.
	Departure *float64 `json:"departure,omitempty"`
	Duration  *float64 `json:"duration,omitempty"`
	Schedule  []Stop   `json:"schedule,omitempty"`
}

// Stop has the times at one customer. The vehicle waits from Arrival to Start, and serves until Departure.
type Stop struct {
	ID        string  `json:"id"`
	Arrival   float64 `json:"arrival"`
	Start     float64 `json:"start"`
	Departure float64 `json:"departure"`
}

func newResult(instance *vrp.Instance, o *methods.Outcome) (*Result, error) {
	r := &Result{
		FormatVersion: resultFormatVersion, Status: Unknown, Method: o.Method, Fleet: map[string]int{}, Routes: []Route{},
		LowerBound: finite(min(o.Bound, o.Cost)), Gap: finite(methods.Gap(o.Cost, o.Bound)), Estimate: o.Estimate,
	}
	if o.Fault != nil {
		r.Fault = o.Fault.Error()
	}
	switch {
	case o.Plan != nil:
		if err := r.describe(instance, *o.Plan); err != nil {
			return nil, err
		}
		if r.Status = Feasible; methods.Gap(o.Cost, o.Bound) <= methods.OptimalGap {
			r.Status = Optimal
		}
	case o.Reason != "":
		r.Status, r.Reason = Infeasible, o.Reason
		return r, nil
	}
	r.price(instance, o.Prices)
	return r, nil
}

// describe fills in a plan, with the figures that the model's checker gives it.
func (r *Result) describe(instance *vrp.Instance, plan vrp.Plan) error {
	verdict := instance.Check(plan)
	if !verdict.Feasible() {
		return fmt.Errorf("fault: the best plan breaks a rule: %s", verdict.Violations[0].Message)
	}
	kinds, err := instance.LoadKinds()
	if err != nil {
		return err
	}
	r.Plan, r.Cost, r.CostParts, r.Unserved = plan, &verdict.Cost, &verdict.Parts, idsOf(instance, verdict.Unserved)
	for at, route := range plan.Routes {
		name, figures := instance.VehicleTypes[route.Type].Name, verdict.Routes[at]
		ids := idsOf(instance, route.Customers)
		r.Fleet[name] = verdict.Fleet[route.Type]
		r.Routes = append(r.Routes, Route{
			VehicleType: name, Vehicle: route.Vehicle, Customers: ids, Load: figures.Load, Distance: figures.Distance, Cost: figures.Cost,
		})
		if len(kinds) > 1 || kinds[0].Pickup != nil {
			r.Routes[at].setLoads(kinds, route.Customers)
		}
		if instance.Depots != nil {
			start, end := instance.DepotsOf(plan, at)
			if r.Routes[at].Start = instance.DepotAt(start).ID; !instance.OpenRoutes {
				r.Routes[at].End = instance.DepotAt(end).ID
			}
		}
	}
	if instance.HasTimes() {
		for at, schedule := range instance.Schedules(plan) {
			r.Routes[at].setTimes(schedule)
		}
	}
	return nil
}

func idsOf(instance *vrp.Instance, places []int) []string {
	ids := make([]string, len(places))
	for at, place := range places {
		ids[at] = instance.Customers[place-1].ID
	}
	return ids
}

func (r *Route) setLoads(kinds []vrp.Loads, places []int) {
	if len(kinds) > 1 {
		r.Loads, r.KindsOnBoard = vrp.Amounts{}, map[string][]float64{}
	}
	for _, kind := range kinds {
		var onBoard []float64
		for _, units := range kind.OnBoard(places) {
			onBoard = append(onBoard, kind.Amount(units))
		}
		if kind.Name == "" {
			r.OnBoard = onBoard
		} else {
			r.Loads[kind.Name], r.KindsOnBoard[kind.Name] = onBoard[0], onBoard
		}
	}
}

func (r *Route) setTimes(schedule vrp.Schedule) {
	r.Departure, r.Duration = &schedule.Departure, new(schedule.End-schedule.Departure)
	for s, visit := range schedule.Visits {
		r.Schedule = append(r.Schedule, Stop{r.Customers[s], visit.Arrival, visit.Start, visit.Departure})
	}
}

// price fills in the dual prices, which are given by place, if there are any.
func (r *Result) price(instance *vrp.Instance, prices []float64) {
	if prices == nil || slices.ContainsFunc(prices, func(price float64) bool { return finite(price) == nil }) {
		return
	}
	r.DualPrices = make(map[string]float64, len(instance.Customers))
	for at, customer := range instance.Customers {
		r.DualPrices[customer.ID] = prices[at+1]
	}
}

func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}
