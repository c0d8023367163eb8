package certificate

// QRoutes has the fields of a Weigh step.
type QRoutes struct {
	// Weights is by customer, and Vehicles has a price for each type's routes. Order lists the
	// customers so that neighbours are close; that only makes the check quicker.
	Weights  []int   `json:"weights,omitempty"`
	Vehicles []int64 `json:"vehicles,omitempty"`
	Order    []int   `json:"order,omitempty"`
	// A type that has Tiers is weighed by Times in place of Weights, and each tier is a limit on its walks.
	Times []int   `json:"times,omitempty"`
	Tiers [][]int `json:"tiers,omitempty"`
}

func (q *QRoutes) version() int { return 2 }
