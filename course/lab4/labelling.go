//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab4

import (
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Extend returns a new label for the path that goes on to customer j. It is nil if the path has been
// there, if the load would be too great, or if the type may not serve j.
func Extend(p *problem.Problem, d pricing.Duals, from *Label, j int) *Label {
	// The type p.Types[from.Type] has Capacity, Rate and Serves. See also p.Demand, p.Dist and d.Customer.
	return nil
}

// Dominates reports whether b may be dropped because of a, which has the same type: every way to finish
// b is open to a, and leaves a no dearer.
func Dominates(p *problem.Problem, a, b *Label) bool {
	return false
}

// Search returns the labels of type k that end at a customer and that no other dominates.
func Search(p *problem.Problem, d pricing.Duals, k int) []*Label {
	// Keep a queue, at first of Start(p, d, k), and a list of labels for each customer.
	return nil
}
