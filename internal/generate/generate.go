// Package generate makes seeded instances, each of which has a feasible plan.
//
// The same kind and options give the same instance on every machine and in every release. So
// the package draws whole numbers only, straight from the PCG generator, and uses no solver.
package generate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

// MaxTypes is the most vehicle types that can be asked for.
const MaxTypes = 20

// maxDraws is far more than any kind needs: the least lucky size keeps one draw in a few.
const maxDraws = 1000

// Options vary an instance. A zero count stands for the kind's default.
type Options struct {
	Customers int
	Seed      uint64
	// Types and LimitedFleet are for the kinds uniform and clustered. They do not affect the customers.
	Types        int
	LimitedFleet bool
	// Clusters is for the kind clustered.
	Clusters int
	// AllRules gives a shape windows, a second kind of load, pickups, paid time and penalties.
	AllRules bool
}

// Kind describes a family of instances.
type Kind struct {
	Name, Summary string
	// Customers is the default size.
	Customers int

	ownFleet, clustered, shape, matrix bool
	// draw returns false for an instance that is not to be kept.
	draw func(d dice, o Options) (*vrp.Instance, bool)
}

// Kinds lists the kinds that Instance takes besides the Shapes.
func Kinds() []Kind {
	return []Kind{
		{Name: "uniform", Summary: "customers spread evenly, and a mixed fleet", Customers: 100, draw: uniform},
		{Name: "clustered", Summary: "customers in clusters, and a mixed fleet", Customers: 100, clustered: true, draw: clustered},
		{Name: "prins", Summary: "Prins's multi-trip scheme: 18 vehicles of 9 types", Customers: 100, ownFleet: true, draw: prins},
		{Name: "distributor", Summary: "169 vehicles of 8 types that need second trips", Customers: distributorStores, ownFleet: true, draw: distributor},
		{Name: "windows", Summary: "uniform, with time windows and shifts", Customers: 100, ownFleet: true, draw: windows},
		{Name: "depots", Summary: "three depots, each with a limited fleet", Customers: 100, ownFleet: true, draw: depots},
		{Name: "depots-windows", Summary: "three depots, time windows and shifts", Customers: 100, ownFleet: true, draw: depotsWithWindows},
	}
}

// Instance makes an instance named KIND-CUSTOMERS-SEED, or KIND-all-rules-CUSTOMERS-SEED. It fails for an
// unknown kind, and for an option that is out of range or that the kind would not use.
func Instance(kind string, o Options) (*vrp.Instance, error) {
	k, err := findKind(kind)
	if err != nil {
		return nil, err
	}
	o.Customers = cmp.Or(o.Customers, k.Customers)
	if err := k.check(o); err != nil {
		return nil, err
	}
	if o.AllRules {
		kind += "-all-rules"
	}
	d := newDice(o.Seed)
	for range maxDraws {
		if in, keep := k.draw(d, o); keep {
			in.Name = fmt.Sprintf("%s-%d-%d", kind, o.Customers, o.Seed)
			return in, nil
		}
	}
	return nil, fmt.Errorf("none of %d draws had a feasible plan; try another seed", maxDraws)
}

func findKind(name string) (Kind, error) {
	kinds := append(Kinds(), Shapes()...)
	if at := slices.IndexFunc(kinds, func(k Kind) bool { return k.Name == name }); at >= 0 {
		return kinds[at], nil
	}
	var names []string
	for _, k := range kinds {
		names = append(names, k.Name)
	}
	return Kind{}, fmt.Errorf("there is no kind %q; the kinds are %s", name, strings.Join(names, ", "))
}

func (k Kind) check(o Options) error {
	switch {
	case o.Customers < 0 || o.Customers > vrp.MaxCustomers:
		return fmt.Errorf("cannot make %d customers; give 1 to %d", o.Customers, vrp.MaxCustomers)
	case k.matrix && o.Customers > maxMatrixCustomers:
		return fmt.Errorf("cannot make %d customers; the kind %s has a matrix, so give 1 to %d", o.Customers, k.Name, maxMatrixCustomers)
	case k.ownFleet && (o.Types != 0 || o.LimitedFleet):
		return fmt.Errorf("the kind %s has a fleet of its own; only uniform and clustered take a number of types or a limited fleet", k.Name)
	case o.AllRules && !k.shape:
		return fmt.Errorf("the kind %s has rules of its own; only the shapes of a working day, such as mixed, take all rules", k.Name)
	case o.Types < 0 || o.Types > MaxTypes:
		return fmt.Errorf("cannot make %d vehicle types; give 1 to %d", o.Types, MaxTypes)
	case !k.clustered && o.Clusters != 0:
		return fmt.Errorf("the kind %s takes no number of clusters; only clustered does", k.Name)
	case o.Clusters < 0 || o.Clusters > o.Customers:
		return fmt.Errorf("cannot make %d clusters of %d customers", o.Clusters, o.Customers)
	}
	return nil
}
