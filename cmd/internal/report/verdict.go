package report

import "github.com/fleetbound/fleetbound/certify"

// Verdict says in a line what a certificate proves.
func Verdict(v certify.Verdict) string {
	switch {
	case !v.Verified:
		return "Not verified: " + Escape(v.Reason) + ".\n"
	case v.Infeasible:
		return "Verified: the instance has no plan.\n"
	case v.Optimal && !isClosed(v.Cost, v.LowerBound):
		return "Verified: the plan costs " + amount(*v.Cost) + ", and is optimal " + nearlyOptimal(*v.Cost, *v.LowerBound) + ".\n"
	case v.Optimal:
		return "Verified: the plan costs " + amount(*v.Cost) + ", and is optimal.\n"
	case v.Cost == nil:
		return "Verified: no plan costs less than " + lowerBound(*v.LowerBound) + ".\n"
	}
	return "Verified: the plan costs " + amount(*v.Cost) + ", and none costs less than " + lowerBound(*v.LowerBound) +
		", a gap of " + gap((*v.Cost-*v.LowerBound) / *v.Cost) + ".\n"
}
