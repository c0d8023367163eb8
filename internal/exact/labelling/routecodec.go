package labelling

import (
	"encoding/binary"
	"math"

	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// Encode returns the routes as a checkpoint stores them, little-endian. Each type has a count of 32 bits. Each of its
// routes has a cost of 64, and 16 each for its number of stops and for those.
func (e *EnumeratedRoutes) Encode() (data []byte) {
	order := binary.LittleEndian
	for _, t := range e.tables {
		data = order.AppendUint32(data, uint32(len(t.cost)))
		for r, cost := range t.cost {
			stops := t.stops[t.start[r]:t.start[r+1]]
			data = order.AppendUint16(order.AppendUint64(data, math.Float64bits(cost)), uint16(len(stops)))
			for _, stop := range stops {
				data = order.AppendUint16(data, stop)
			}
		}
	}
	return data
}

// DecodeRoutes undoes Encode, or returns nil. The routes can be used once they are On a pool.
func DecodeRoutes(p *problem.Problem, data []byte) *EnumeratedRoutes {
	const countBytes, costBytes, stopBytes = 4, 8, 2
	order, e := binary.LittleEndian, &EnumeratedRoutes{problem: p}
	var stops []uint16
	for k := range p.Types {
		if len(data) < countBytes || int(order.Uint32(data)) > len(data)/costBytes {
			return nil
		}
		count := int(order.Uint32(data))
		t := newRouteTable(p, k, count)
		for data = data[countBytes:]; count > 0; count-- {
			if len(data) < costBytes+stopBytes {
				return nil
			}
			cost, length := math.Float64frombits(order.Uint64(data)), int(order.Uint16(data[costBytes:]))
			if data = data[costBytes+stopBytes:]; length == 0 || len(data) < stopBytes*length {
				return nil
			}
			for stops = stops[:0]; len(stops) < length; data = data[stopBytes:] {
				if stops = append(stops, order.Uint16(data)); int(stops[len(stops)-1]) > p.N {
					return nil
				}
			}
			t.add(stops, cost)
		}
		e.tables = append(e.tables, t)
	}
	return e
}

// On returns the same routes, priced on a pool's cores.
func (e *EnumeratedRoutes) On(pool *parallel.Pool) *EnumeratedRoutes {
	return &EnumeratedRoutes{e.problem, pool, e.tables}
}
