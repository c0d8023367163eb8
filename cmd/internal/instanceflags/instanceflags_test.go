package instanceflags

import (
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestRoundingInTheUnitSquareIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		x        float64
		flag     *vrp.Rounding
		warnings int
	}{{0.4, nil, 1}, {40, nil, 0}, {0.4, new(vrp.RoundNearest), 1}, {0.4, new(vrp.RoundNone), 0}} {
		in := &vrp.Instance{Rounding: vrp.RoundNearest, Customers: []vrp.Customer{{Point: vrp.Point{X: c.x}}}}
		if warnings, err := (&Set{rounding: c.flag}).Apply(in); err != nil || len(warnings) != c.warnings {
			t.Errorf("%+v: got %q, %v", c, warnings, err)
		}
	}
}
