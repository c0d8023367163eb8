package auto

import (
	"math"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

func trendOf(values ...float64) (t trend) {
	for _, value := range values {
		t.add(10, value)
	}
	return t
}

func TestATrendIsTheGainOfTheLastHalfOfTheWork(t *testing.T) {
	for want, figure := range map[float64]trend{
		0: trendOf(90, 50, 50, 50), 0.5: trendOf(90, 50, 45, 40), 1: trendOf(math.Inf(1), math.Inf(1), 60, 40), 0.25: trendOf(1, 2, 2, 7),
	} {
		if got := figure.rate(); got != want {
			t.Errorf("%+v: got %v, want %v", figure, got, want)
		}
	}
}

func TestTimeGoesToWhatClosesTheGap(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 250))
	s, err := newSearch(t.Context(), p, Config{Best: problem.NewIncumbent(p, nil)})
	if err != nil {
		t.Fatal(err)
	}
	s.construct(t.Context())
	s.warmingUp = false
	stalled, slow, fast := trendOf(5, 5), trendOf(5, 6), trendOf(5, 7)
	for want, trends := range map[float64][2]trend{1: {stalled, stalled}, 2: {fast, slow}, 0.5: {slow, fast}, maxRatio: {slow, stalled}, 1.0 / maxRatio: {stalled, slow}} {
		if s.costs, s.bounds = trends[0], trends[1]; s.share() != want {
			t.Errorf("got %v, want %v", s.share(), want)
		}
	}
}
