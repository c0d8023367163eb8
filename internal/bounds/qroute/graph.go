package qroute

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// mostRegions keeps the number of arc blocks, one for each cell and region, from growing with n².
	mostRegions = 128
	// mostCachedBytes limits the distances that a graph keeps; it works out the others each time.
	mostCachedBytes = 256 << 20
	// farthest is the longest arc, in cost units. Shortening one only lowers the bound.
	farthest = 1e9
)

var infinity = float32(math.Inf(1))

// graph holds the arcs between customers, which it numbers from 0 so that neighbours are close in
// number. A cell is one vector of customers as heads of arcs, and a region is a few cells as tails.
type graph struct {
	// places has a whole number of regions; past the last customer, that one is repeated.
	places     []int
	number     []int32 // by place
	customers  int
	regionSize int
	distance   func(from, to int) float64
	// blocks has, for each cell, the arcs from each region, the nearest first.
	blocks [][]arcBlock

	cacheBytes int
	scratch    []row
	spareRows  [][]row // for the blocks' costs
}

// arcBlock holds the arcs from a region into a cell.
type arcBlock struct {
	shortest float32
	region   int32
	rows     []row // nil until they are needed
	// costs is nil unless some arc has a toll. It then has all that the arcs cost, and cheapest is the least.
	costs    []row
	cheapest float32
}

// newGraph takes O(n²) time, and returns nil if ctx ends first.
func newGraph(ctx context.Context, order []int, distance func(from, to int) float64, cacheBytes int) *graph {
	cells := (len(order) + lanes - 1) / lanes
	g := &graph{places: slices.Clone(order), customers: len(order), distance: distance, cacheBytes: min(cacheBytes, mostCachedBytes)}
	g.regionSize = (cells + mostRegions - 1) / mostRegions * lanes
	for len(g.places)%g.regionSize != 0 {
		g.places = append(g.places, order[len(order)-1])
	}
	g.scratch, g.number = make([]row, g.regionSize), make([]int32, len(order)+1)
	for at, i := range order {
		g.number[i] = int32(at)
	}
	for cell := range cells {
		if ctx.Err() != nil {
			return nil
		}
		blocks := make([]arcBlock, len(g.places)/g.regionSize)
		for region := range blocks {
			blocks[region] = arcBlock{shortest: infinity, region: int32(region)}
			for _, arcs := range g.measure(cell, region, g.scratch) {
				for _, length := range &arcs {
					if length < blocks[region].shortest {
						blocks[region].shortest = length
					}
				}
			}
		}
		slices.SortStableFunc(blocks, func(a, b arcBlock) int { return cmp.Compare(a.shortest, b.shortest) })
		g.blocks = append(g.blocks, blocks)
	}
	return g
}

func (g *graph) length(from, to int) float32 {
	if from == to {
		return infinity
	}
	if length := g.distance(from, to); length < farthest {
		return float32(length)
	}
	return farthest
}

func (g *graph) measure(cell, region int, rows []row) []row {
	for at, from := range g.places[region*g.regionSize:][:g.regionSize] {
		for lane, to := range g.places[cell*lanes:][:lanes] {
			rows[at][lane] = g.length(from, to)
		}
	}
	return rows
}

// measured computes a block's rows, and caches them if memory allows. If not, they last until the next call.
func (g *graph) measured(cell int, l *arcBlock) []row {
	const rowBytes = 4 * lanes
	if g.cacheBytes < g.regionSize*rowBytes {
		return g.measure(cell, int(l.region), g.scratch)
	}
	g.cacheBytes -= g.regionSize * rowBytes
	l.rows = g.measure(cell, int(l.region), make([]row, g.regionSize))
	return l.rows
}

// spatialOrder orders the customers by halving them again and again across their longest extent.
// It needs only distances, so it serves a matrix too.
func spatialOrder(p *problem.Problem) []int {
	order, side := make([]int, p.N), make([]float64, p.N+1)
	for at := range order {
		order[at] = at + 1
	}
	farthestFrom := func(from int, among []int) int {
		return slices.MaxFunc(among, func(a, b int) int { return cmp.Compare(p.Dist(from, a), p.Dist(from, b)) })
	}
	var halve func(part []int)
	halve = func(part []int) {
		if len(part) <= chunk {
			return
		}
		one := farthestFrom(part[0], part)
		other := farthestFrom(one, part)
		for _, i := range part {
			side[i] = p.Dist(one, i)*p.Dist(one, i) - p.Dist(other, i)*p.Dist(other, i)
		}
		slices.SortStableFunc(part, func(a, b int) int { return cmp.Compare(side[a], side[b]) })
		middle := chunk
		if len(part) > lanes {
			middle = (len(part) + lanes - 1) / lanes / 2 * lanes
		}
		halve(part[:middle])
		halve(part[middle:])
	}
	halve(order)
	return order
}
