package vrp

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
)

// loadDecimals is how many decimals of a demand or capacity count.
const loadDecimals = 9

// maxLoadBits keeps the total demand, in units, far enough below 2⁶³ to add a few of them.
const maxLoadBits = 60

var billion = big.NewInt(1e9)

// Loads are the demands, pickups and capacities of one kind of load as whole numbers of one unit, the greatest
// common divisor of the demands and pickups. A trip fits a vehicle in these numbers exactly when it does in decimal
// arithmetic.
type Loads struct {
	// Demand is indexed by place; the depot's is 0.
	Demand []int64
	// Capacity is indexed by vehicle type. It is rounded down, and at most the total of the demands and pickups.
	Capacity []int64

	unit *big.Int // in billionths

	// Pickup is indexed by place. It is nil if nothing of this kind is picked up.
	Pickup []int64
	// Name is the kind's key in [Amounts]. It is empty for the first kind, that of Demand, Pickup and Capacity.
	Name string
}

// Loads converts the first kind of load. The amounts must be finite and not negative. It fails where their total is
// more than 2⁶⁰ units.
func (in *Instance) Loads() (Loads, error) { return in.loadsOf("") }

// LoadKinds is [Instance.Loads] for every kind of load: the first, and then the further ones in the order of their names.
func (in *Instance) LoadKinds() ([]Loads, error) {
	var kinds []Loads
	for _, name := range append([]string{""}, in.kindNames()...) {
		loads, err := in.loadsOf(name)
		if err != nil {
			return nil, err
		}
		kinds = append(kinds, loads)
	}
	return kinds, nil
}

// kindNames lists the further kinds of load that any customer or type names.
func (in *Instance) kindNames() []string {
	named := Amounts{}
	for i := range in.Customers {
		maps.Copy(named, in.Customers[i].Demands)
		maps.Copy(named, in.Customers[i].Pickups)
	}
	for k := range in.VehicleTypes {
		maps.Copy(named, valueOr(in.VehicleTypes[k].Capacities, nil))
	}
	return slices.Sorted(maps.Keys(named))
}

// amounts returns the customer's demand and pickup of a kind.
func (c *Customer) amounts(kind string) (demand, pickup float64) {
	if kind == "" {
		return c.Demand, c.Pickup
	}
	return c.Demands[kind], c.Pickups[kind]
}

func (t *VehicleType) capacityFor(kind string) float64 {
	if kind == "" {
		return t.Capacity
	}
	return valueOr(t.Capacities, nil)[kind]
}

func (in *Instance) loadsOf(kind string) (Loads, error) {
	amounts := make([]*big.Int, 0, 2*len(in.Customers)) // each customer's demand, and then its pickup
	for i := range in.Customers {
		demand, pickup := in.Customers[i].amounts(kind)
		amounts = append(amounts, billionths(demand), billionths(pickup))
	}
	unit, total := new(big.Int), new(big.Int)
	for _, amount := range amounts {
		if amount.Sign() != 0 {
			unit.GCD(nil, nil, unit, amount)
			total.Add(total, amount)
		}
	}
	if unit.Sign() == 0 {
		unit.Set(billion)
	}
	if total.Quo(total, unit); total.BitLen() > maxLoadBits {
		return Loads{}, &FieldError{"customers", fmt.Sprintf(
			"the demands%s are too large for their %d decimals to add up exactly; round them or use a larger unit", ofKind(kind), loadDecimals)}
	}
	loads := Loads{Demand: make([]int64, len(in.Customers)+1), unit: unit, Name: kind}
	for at, amount := range amounts {
		switch {
		case amount.Sign() == 0:
		case at%2 == 0:
			loads.Demand[at/2+1] = amount.Quo(amount, unit).Int64()
		default:
			if loads.Pickup == nil {
				loads.Pickup = make([]int64, len(loads.Demand))
			}
			loads.Pickup[at/2+1] = amount.Quo(amount, unit).Int64()
		}
	}
	for k := range in.VehicleTypes {
		capacity := billionths(in.VehicleTypes[k].capacityFor(kind))
		if capacity.Quo(capacity, unit).Cmp(total) > 0 {
			capacity = total
		}
		loads.Capacity = append(loads.Capacity, capacity.Int64())
	}
	return loads, nil
}

// ofKind is what a message adds to an amount of a further kind.
func ofKind(name string) string {
	if name == "" {
		return ""
	}
	return fmt.Sprintf(" of %q", name)
}

// OnBoard returns what a trip carries as it leaves the depot, and then as it leaves each customer. The customers must
// exist. A repeated visit changes nothing.
func (l Loads) OnBoard(customers []int) []int64 {
	onBoard, seen := make([]int64, len(customers)+1), make(map[int]bool, len(customers))
	delivered := int64(0)
	for at, place := range customers {
		if onBoard[at+1] = onBoard[at]; seen[place] {
			continue
		}
		seen[place] = true
		delivered += l.Demand[place]
		if onBoard[at+1] -= l.Demand[place]; l.Pickup != nil {
			onBoard[at+1] += l.Pickup[place]
		}
	}
	for at := range onBoard {
		onBoard[at] += delivered
	}
	return onBoard
}

// Amount converts a number of units back to the instance's own measure.
func (l Loads) Amount(units int64) float64 {
	scaled := new(big.Int).Mul(big.NewInt(units), l.unit)
	amount, _ := new(big.Rat).SetFrac(scaled, billion).Float64()
	return amount
}

// billionths rounds the shortest decimal that prints as x, halves up.
func billionths(x float64) *big.Int {
	if x == 0 {
		return new(big.Int)
	}
	exact, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	if !ok {
		return new(big.Int)
	}
	exact.Mul(exact, new(big.Rat).SetInt(billion)).Add(exact, big.NewRat(1, 2))
	return new(big.Int).Quo(exact.Num(), exact.Denom())
}
