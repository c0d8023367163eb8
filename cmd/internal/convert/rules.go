package convert

import (
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// rule is something that an instance may say and a format may have no words for.
type rule struct {
	name string
	// stated reports whether the instance says it.
	stated func(*vrp.Instance) bool
	// matters, if it is not nil, reports whether a stated rule can affect any plan.
	matters func(*vrp.Instance) bool
	// waiver is the flag by which a user may drop the rule on purpose, if there is one.
	waiver string
}

// declared gives a rule of the model. Unless it is said otherwise here, it matters wherever it is stated.
func declared(of vrp.Rule) rule {
	r := rule{name: string(of), stated: func(in *vrp.Instance) bool { return slices.Contains(in.Rules(), of) }}
	switch of {
	case vrp.RuleMinCount:
		r.matters = func(in *vrp.Instance) bool {
			return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.MinCount > fewestVehicles(in, &vrp.VehicleType{}) })
		}
	case vrp.RuleOpenRoutes:
		r.waiver = "--open=false"
	case vrp.RuleRounding:
		r.waiver = "--rounding none"
	case vrp.RuleDistances:
		r.name = "a matrix of distances"
	case vrp.RuleSpeed:
		r.matters = func(in *vrp.Instance) bool {
			return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.Terms().Speed != 1 && t.MaxDuration != nil })
		}
	case vrp.RuleServiceTime:
		r.matters = declared(vrp.RuleMaxDuration).stated
	case vrp.RuleWholeFleetFirst:
		r.matters = declared(vrp.RuleMaxTrips).stated
	case vrp.RuleAllowedTypes:
		r.matters = barsAType
	}
	return r
}

var (
	maxDuration     = declared(vrp.RuleMaxDuration)
	openRoutes      = declared(vrp.RuleOpenRoutes)
	rounding        = declared(vrp.RuleRounding)
	matrix          = declared(vrp.RuleDistances)
	greatCircles    = declared(vrp.RuleLatLon)
	serviceTime     = declared(vrp.RuleServiceTime)
	wholeFleetFirst = declared(vrp.RuleWholeFleetFirst)
	allowedTypes    = declared(vrp.RuleAllowedTypes)

	// In a table, an empty cell allows every type.
	noAllowedType = rule{name: "an empty list of allowed_types", stated: func(in *vrp.Instance) bool {
		return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.AllowedTypes != nil && len(c.AllowedTypes) == 0 })
	}}
	unequalLimits = rule{name: "a max_distance or max_duration that differs by type", stated: func(in *vrp.Instance) bool {
		first := in.VehicleTypes[0].Terms()
		return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool {
			return t.Terms().MaxDistance != first.MaxDistance || t.Terms().MaxDuration != first.MaxDuration
		})
	}}
)

func (r rule) binds(in *vrp.Instance) bool {
	return r.stated(in) && (r.matters == nil || r.matters(in))
}

func isRounded(in *vrp.Instance) bool { return in.Rounding == vrp.RoundNearest && in.Distances == nil }

func barsAType(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool {
		return c.AllowedTypes != nil && slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return !c.Allows(t.Name) })
	})
}

// fewestVehicles is min_count, or 1 if that is more and no other type could serve the customers.
func fewestVehicles(in *vrp.Instance, t *vrp.VehicleType) int {
	if len(in.VehicleTypes) == 1 && len(in.Customers) > 0 {
		return max(t.MinCount, 1)
	}
	return t.MinCount
}

// enoughVehicles is a count that means "unlimited", since each vehicle used serves a customer.
func enoughVehicles(in *vrp.Instance, t *vrp.VehicleType) int {
	return max(len(in.Customers), t.MinCount, 1)
}

// countOrEnough is max_count, for a format that needs one.
func countOrEnough(in *vrp.Instance, t *vrp.VehicleType) int {
	if t.MaxCount == nil {
		return enoughVehicles(in, t)
	}
	return *t.MaxCount
}

// longestLeg is at least the distance between any two places.
func longestLeg(in *vrp.Instance) float64 {
	longest := 0.0
	for from := range len(in.Customers) + 1 {
		if in.Distances == nil { // by way of the depot, and 1 for each rounding
			longest = max(longest, 2*(in.Distance(from, 0)+1))
			continue
		}
		for to := range in.Distances {
			longest = max(longest, in.Distance(from, to))
		}
	}
	return longest
}

// unreachable is a power of ten above the distance and the duration of any one trip at speed 1.
// As a limit it means "unlimited".
func unreachable(in *vrp.Instance) float64 {
	longest := float64(len(in.Customers)+1) * longestLeg(in)
	for _, c := range in.Customers {
		longest += c.ServiceTime
	}
	return math.Pow10(len(fmt.Sprintf("%.0f", longest)))
}
