package rvnd

import "github.com/fleetbound/fleetbound/problem"

// route is one vehicle with its stops, and the prefix sums that give the resources of any segment in constant
// time.
type route struct {
	kind int
	*problem.Type
	// needed says that the type's minimum count is not met without this vehicle.
	needed bool

	// visits has the depot at both ends.
	visits []visit
	// barred[k*len(visits)+i] counts the customers up to visit i that type k may not serve.
	// It is empty where every type may go everywhere.
	barred []int32

	cost, penalty float64
	excess        int64 // the load above the capacity
	onlyExcess    bool  // no rule but the capacity is broken

	key     uint64 // a hash of all that decides which moves the route has
	pending uint8  // a bit for each neighbourhood not tried since the route changed
	// bestPartners has the route's best partner in each neighbourhood that is not pending.
	bestPartners [neighbourhoods]bestPartner
	updatedIn    int // the last round in which a best partner was updated
}

// bestPartner is the other route of a route's best move, and that move's change in cost. The zero value is no
// gain.
type bestPartner struct {
	delta      float64
	partner    *route
	partnerKey uint64
}

// stale reports whether the partner has changed or gone since.
func (p *bestPartner) stale() bool { return p.partner != nil && p.partner.key != p.partnerKey }

// visit is a place on a route, with the totals from the depot up to and including it.
type visit struct {
	place    int
	load     int64
	length   float64
	backward float64 // the length of the same stretch, driven the other way
	service  float64
}

// size counts the customers, which are the visits 1 to size.
func (r *route) size() int { return len(r.visits) - 2 }

func (r *route) end() *visit { return &r.visits[len(r.visits)-1] }

// assign gives the route new stops.
func (s *Search) assign(r *route, stops []int) {
	r.visits = append(r.visits[:0], visit{})
	for _, place := range stops {
		r.visits = append(r.visits, s.extend(r.end(), place))
		s.routeOf[place] = r
	}
	r.visits = append(r.visits, s.extend(r.end(), 0))
	if s.restricted {
		s.countBarred(r)
	}
	s.evaluate(r)
}

// evaluate brings the route's cost, penalty and key up to date, and marks all its neighbourhoods as pending.
func (s *Search) evaluate(r *route) {
	used := s.join(r.kind, []piece{r.segment(1, r.size())})
	r.cost, r.penalty = used.cost(r), s.penalty(r, used)
	r.excess = max(used.load-r.Capacity, 0)
	used.load = 0
	r.onlyExcess = s.penalty(r, used) == 0

	r.key = uint64(2*r.kind + 1)
	if r.needed {
		r.key++
	}
	for i := range r.visits {
		r.key = scramble(r.key) + uint64(r.visits[i].place)
	}
	r.pending = everyNeighbourhood
}

// piece is the visits from..to of a route, both included. It is empty if to < from.
type piece struct {
	route    *route
	from, to int
	reversed bool
}

func (r *route) segment(from, to int) piece { return piece{r, from, to, false} }
func (r *route) head(to int) piece          { return piece{r, 1, to, false} }
func (r *route) tail(from int) piece        { return piece{r, from, r.size(), false} }

func (p piece) flipped(reversed bool) piece {
	p.reversed = reversed
	return p
}

// appendPieces appends the places that the pieces visit.
func appendPieces(stops []int, pieces ...piece) []int {
	for _, p := range pieces {
		for i := p.from; i <= p.to; i++ {
			at := i
			if p.reversed {
				at = p.from + p.to - i
			}
			stops = append(stops, p.route.visits[at].place)
		}
	}
	return stops
}
