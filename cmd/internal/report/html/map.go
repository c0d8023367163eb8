package html

import (
	"math"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

// maxNumberedRoutes is the most routes that get their number and an arrow on the map.
const maxNumberedRoutes = 40

// mapView is what the maps of routes and of prices have in common.
type mapView struct {
	*view.Layout
	BoxHeight string
	// Weight is the size of the dots in pixels. The lines follow it.
	Weight string
	Depots []depotMark
	Labels []label
	Badges []badge
}

type depotMark struct {
	spot
	Name string
}

// badge is a route's number, and an arrow on its first leg.
type badge struct {
	spot
	Number int
	Style  view.Style
	Arrow  spot
	// Heading is in degrees, and empty where the leg is too short for an arrow.
	Heading string
}

func newMapView(s *view.Subject, routes []view.Route, radii []float64) *mapView {
	l := s.Layout
	view := &mapView{
		Layout: l, BoxHeight: number(boxWidth * l.Height),
		Weight: number(view.DotSize(len(l.Points))),
	}
	for d, p := range l.Depots {
		view.Depots = append(view.Depots, depotMark{spotOn(l, p), s.ID(-d)})
	}
	taken := newOccupied(l, radii)
	if len(routes) <= maxNumberedRoutes {
		for at := range routes {
			view.Badges = append(view.Badges, newBadge(l, &routes[at], taken))
			path := pointsOf(l, routes[at].Path(s.Instance))
			for to := 1; to < len(path); to++ {
				taken.legs = append(taken.legs, [2]vrp.Point{path[to-1], path[to]})
			}
		}
	}
	view.Labels = placeLabels(s, taken)
	return view
}

func newBadge(l *view.Layout, route *view.Route, taken *occupied) badge {
	depot, first := l.At(route.Start), l.Points[route.Stops[0]]
	if route.NoDepots {
		depot = first
	}
	b := badge{Number: route.Number, Style: route.Style}
	if route.Road != nil {
		return badgeOnRoad(l, route.Road, b, taken)
	}
	// shortestLeg has room for an arrow between its ends, on a phone.
	const shortestLeg, arrowAt = 0.05, 0.6
	if view.Length(depot, first) > shortestLeg {
		b.Arrow = spotOn(l, along(depot, first, arrowAt))
		b.Heading = number(math.Atan2(first.Y-depot.Y, first.X-depot.X) * 180 / math.Pi)
	}

	// The number goes where the route is farthest from all else.
	const beforeOnlyStop = 0.8
	best := along(depot, first, beforeOnlyStop)
	room := taken.roomAt(best) / 2 // a leg from the depot is faint, and so a last resort
	for at := 1; at < len(route.Stops) && len(l.Points) <= maxThumbnailCustomers; at++ {
		middle := along(l.Points[route.Stops[at-1]], l.Points[route.Stops[at]], 0.5)
		if free := taken.roomAt(middle); free > room {
			best, room = middle, free
		}
	}
	b.spot = spotOn(l, best)
	taken.add(box{best, -badgeRadius, -badgeRadius, badgeRadius, badgeRadius})
	return b
}

// badgeOnRoad puts the number where the road is farthest from all else, and the arrow a third of the way along.
func badgeOnRoad(l *view.Layout, road []vrp.Point, b badge, taken *occupied) badge {
	const tried = 30
	best := road[len(road)/2]
	for at := 0; at < len(road) && len(l.Points) <= maxThumbnailCustomers; at += len(road)/tried + 1 {
		if taken.roomAt(road[at]) > taken.roomAt(best) {
			best = road[at]
		}
	}
	if from, to := road[len(road)/3], road[len(road)/3+1]; from != to {
		b.Arrow, b.Heading = spotOn(l, from), number(math.Atan2(to.Y-from.Y, to.X-from.X)*180/math.Pi)
	}
	b.spot = spotOn(l, best)
	taken.add(box{best, -badgeRadius, -badgeRadius, badgeRadius, badgeRadius})
	return b
}

func along(from, to vrp.Point, share float64) vrp.Point {
	return vrp.Point{X: from.X + share*(to.X-from.X), Y: from.Y + share*(to.Y-from.Y)}
}
