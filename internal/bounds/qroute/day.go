package qroute

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// A day has two resources, in the order that a certificate gives them.
const (
	dayDistance = iota
	dayDuration
	dayResources
)

// dayLimit says that perDistance × a day's length + perService × its service times ≤ most. It is zero for no limit.
type dayLimit struct{ perDistance, perService, most float64 }

func dayLimits(t *problem.Type) [dayResources]dayLimit {
	limits := [dayResources]dayLimit{dayDistance: {1, 0, t.MaxDistance}, dayDuration: {t.Pace, 1, t.MaxDuration}}
	for resource, limit := range limits {
		if limit.most < shortestDay || math.IsInf(limit.most, 1) {
			limits[resource] = dayLimit{}
		}
	}
	return limits
}

// sameDayRates reports whether two types limit the same resources, and use them at the same rates.
func sameDayRates(a, b *problem.Type) bool {
	for resource, limit := range dayLimits(a) {
		if other := dayLimits(b)[resource]; limit.perDistance != other.perDistance || limit.perService != other.perService {
			return false
		}
	}
	return true
}

// dayCharges returns what the prices of its resources add to a type's cost per distance and per service time, and
// what they refund for a whole day.
func dayCharges(t *problem.Type, prices [dayResources]float64) (perDistance, perService, refund float64) {
	for resource, limit := range dayLimits(t) {
		price := prices[resource]
		perDistance, perService, refund = perDistance+price*limit.perDistance, perService+price*limit.perService, refund+price*limit.most
	}
	return perDistance, perService, refund
}
