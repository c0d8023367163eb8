package certificate

// Count is the kind of step that divides a problem by how many vehicles one of its Types has: up to At, or more.
const Count = "count"

// QRoutes has the fields of a Weigh step.
type QRoutes struct {
	// Weights is by customer, and Vehicles has a price for each type's routes. Order lists the
	// customers so that neighbours are close; that only makes the check quicker.
	Weights  []int   `json:"weights,omitempty"`
	Vehicles []int64 `json:"vehicles,omitempty"`
	Order    []int   `json:"order,omitempty"`
	// Load is the load that the Weights stand for, numbered as in a Row.
	Load int `json:"load,omitempty"`
	// A type that has Tiers is weighed by Times in place of Weights, and each tier is a limit on its walks.
	Times []int   `json:"times,omitempty"`
	Tiers [][]int `json:"tiers,omitempty"`
	// Days has, by type and ring, the prices of a unit of a day's distance and of its duration. They are not scaled.
	// Rings is by customer, and a route belongs to the highest ring among its customers.
	Days  [][][2]float64 `json:"days,omitempty"`
	Rings []int          `json:"rings,omitempty"`
}

// version is that of a Weigh step. The solver gives Days wherever a vehicle may reload, which version 2 refuses.
func (s *Step) version() int {
	if len(s.Days) > 0 || len(s.Rows) > 0 {
		return 4
	}
	return 2
}
