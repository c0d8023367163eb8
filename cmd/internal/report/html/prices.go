package html

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

type pricesView struct {
	Map         *mapView
	Rows        []priceView
	Stated      bool
	AnyNegative bool
}

type priceView struct {
	ID, Demand, Price, Share, Dot string
	// Size is the disc's diameter in percent of the map's width.
	Size     string
	Negative bool
}

// newPricesView lists the dearest first, which also draws small discs over large ones.
func newPricesView(s *view.Subject) *pricesView {
	view := &pricesView{Stated: s.PricesStated}
	order, largest := make([]int, len(s.Prices)), 0.0
	for at, price := range s.Prices {
		order[at], largest = at, max(largest, math.Abs(price))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Prices[b], s.Prices[a]) })
	// Discs shrink with the room that each has, between a speck and what the map's margin holds.
	const speck, largestDisc, room = 0.4, 8, 45
	diameter := min(largestDisc, room/math.Sqrt(float64(len(order))))
	radii := make([]float64, len(order))
	for _, at := range order {
		share, price := math.Abs(s.Prices[at])/cmp.Or(largest, 1), report.AmountLike(s.Prices[at], largest)
		size := max(speck, diameter*math.Sqrt(share))
		radii[at] = math.Round(size / 100 * wideMap / 2)
		row := priceView{
			ID: s.ID(at + 1), Demand: report.Quantity(s.Instance.Customers[at].Demand), Price: price, Share: percent(share),
			Dot: dots(s.Layout.Points[at+1]), Size: number(size), Negative: strings.HasPrefix(price, "−"),
		}
		view.Rows, view.AnyNegative = append(view.Rows, row), view.AnyNegative || row.Negative
	}
	view.Map = newMapView(s, nil, radii)
	return view
}
