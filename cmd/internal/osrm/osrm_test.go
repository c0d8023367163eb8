package osrm

import (
	"encoding/json"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"path"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/vrp"
)

// street has the depot at longitude 0, and a customer at each further thousandth of a degree.
func street(customers int) *vrp.Instance {
	in := &vrp.Instance{Coordinates: vrp.Geographic}
	for i := 1; i <= customers; i++ {
		in.Customers = append(in.Customers, vrp.Customer{ID: "c" + strconv.Itoa(i), Point: vrp.Point{X: float64(i) / 1000}})
	}
	return in
}

// mock answers for a street on which each house is 100 m and 6 s after the last, and twice that on the way back.
type mock struct {
	// limit is --max-table-size. No road leads to the house cutOff, and the house far is 900 m from the street.
	limit, cutOff, far int
}

func (m mock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var houses []int
	for pair := range strings.SplitSeq(path.Base(r.URL.Path), ";") {
		lon, _ := strconv.ParseFloat(strings.Split(pair, ",")[0], 64)
		houses = append(houses, int(math.Round(lon*1000)))
	}
	chosen := func(key string) (some []int) {
		_, list, found := strings.Cut(r.URL.RawQuery, key+"=") // URL.Query takes no semicolons
		if list, _, _ = strings.Cut(list, "&"); !found {
			return houses
		}
		for index := range strings.SplitSeq(list, ";") {
			at, _ := strconv.Atoi(index)
			some = append(some, houses[at])
		}
		return some
	}
	origins, destinations := chosen("sources"), chosen("destinations")
	if len(origins)*len(destinations) > m.limit*m.limit {
		http.Error(w, `{"code": "TooBig", "message": "Too many table coordinates"}`, http.StatusBadRequest)
		return
	}
	var metres, seconds [][]any
	var sources []map[string]int
	for i, from := range origins {
		metres, seconds = append(metres, make([]any, len(destinations))), append(seconds, make([]any, len(destinations)))
		for j, to := range destinations {
			if steps := max(to-from, 2*(from-to)); to != m.cutOff {
				metres[i][j], seconds[i][j] = 100*steps, 6*steps
			}
		}
		sources = append(sources, map[string]int{"distance": map[bool]int{true: 900}[from == m.far]})
	}
	_ = json.NewEncoder(w).Encode(map[string]any{"code": "Ok", "distances": metres, "durations": seconds, "sources": sources})
}

func serve(t *testing.T, handler http.Handler) *Servers {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	s := &Servers{Pause: time.Millisecond}
	if err := s.Add(strings.Replace(server.URL, "//", "//user:secret@", 1)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAMatrixComesInBlocksThatTheServerAllows(t *testing.T) {
	for _, c := range []struct{ customers, limit int }{{1, 100}, {100, 100}, {230, 100}, {120, 13}, {4, 1}} {
		s, shown := serve(t, mock{c.limit, -1, -1}), 0
		s.Progress = func(done, all int) { shown = 100 * done / all }
		roads, warnings, err := s.Measure(street(c.customers), "")
		if err != nil || warnings != nil || c.customers >= usualBlock && shown != 100 {
			t.Fatalf("%+v: got %v, %q and %d%%", c, err, warnings, shown)
		}
		for from := range c.customers + 1 {
			for to := range c.customers + 1 {
				if want := float64(max(to-from, 2*(from-to))) / 10; roads.Distances[from][to] != want || roads.Durations[from][to] != want {
					t.Fatalf("%+v: from %d to %d is %v km and %v min, want %v", c, from, to, roads.Distances[from][to], roads.Durations[from][to], want)
				}
			}
		}
	}
}

func TestNullsAndFarPlacesAreNamed(t *testing.T) {
	roads, warnings, err := serve(t, mock{100, 2, 3}).Measure(street(3), "")
	if err != nil || !math.IsInf(roads.Distances[0][2], 1) || !math.IsInf(roads.Durations[3][2], 1) || roads.Distances[2][2] != 0 {
		t.Fatal(roads, err)
	}
	if diff := cmp.Diff([]string{
		`OSRM: these places are far from any road on the map, and are driven to as if they lay at the nearest; check their positions: "c3" (0.9 km)`,
		`OSRM: there is no road for 3 of the ways between places, and none between "depot" and "c2"`,
	}, warnings); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyFaultsThatMayPassAreRetried(t *testing.T) {
	for _, c := range []struct {
		status, failures, requests int
		body, want                 string
	}{
		{http.StatusServiceUnavailable, 2, 3, "", ""},
		{http.StatusTooManyRequests, 9, attempts, "", "status 429 (Too Many Requests), in 4 attempts"},
		{http.StatusBadRequest, 9, 1, `{"code": "NoSegment", "message": "No segment"}`, `"NoSegment": "No segment"; check the positions`},
		{http.StatusNotFound, 9, 1, "<html>", "status 404 (Not Found); check the address"},
		{http.StatusFound, 9, 1, "", "status 302"},
		{http.StatusOK, 9, 1, "<html>", "not what OSRM gives"},
		{http.StatusOK, 9, 1, `{"code": "Ok", "durations": [[0, 1], [1, 0]]}`, "distances need OSRM 5.19"},
	} {
		var requests atomic.Int64
		_, _, err := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) > int64(c.failures) {
				mock{100, -1, -1}.ServeHTTP(w, r)
				return
			}
			w.Header().Set("Location", "/again")
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		})).Measure(street(1), "")
		if (err == nil) != (c.want == "") || err != nil && (!strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "secret")) || requests.Load() != int64(c.requests) {
			t.Errorf("%+v: got %v after %d requests", c, err, requests.Load())
		}
	}
}

func TestASilentServerTimesOut(t *testing.T) {
	s := serve(t, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	s.Timeout = 10 * time.Millisecond
	if _, _, err := s.Measure(street(1), ""); err == nil || !strings.Contains(err.Error(), "no answer within 10ms, in 4 attempts") {
		t.Error(err)
	}
}

func TestALongRoadComesInParts(t *testing.T) {
	s := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if pairs := strings.Split(path.Base(r.URL.Path), ";"); len(pairs) > 3 {
			http.Error(w, `{"code": "TooBig"}`, http.StatusBadRequest)
		} else {
			_, _ = io.WriteString(w, `{"code": "Ok", "routes": [{"geometry": {"coordinates": [[`+strings.Join(pairs, "],[")+`]]}}]}`)
		}
	}))
	line, err := s.Road(t.Context(), "", []vrp.Point{{X: 1}, {X: 2}, {X: 3, Y: 7}, {X: 4}, {X: 5}})
	if diff := cmp.Diff([]vrp.Point{{X: 1}, {X: 2}, {X: 3, Y: 7}, {X: 3, Y: 7}, {X: 4}, {X: 5}}, line); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestOnlyAddressesOfServersAreTaken(t *testing.T) {
	var s Servers
	for _, c := range []struct {
		text string
		ok   bool
	}{{"http://localhost:5000/?key=a", true}, {"bike=https://localhost", true}, {"http://localhost:5001", false}, {"van=localhost:5000", false}, {"van=file:///x", false}} {
		if err := s.Add(c.text); (err == nil) != c.ok {
			t.Errorf("%s: %v", c.text, err)
		}
	}
	if diff := cmp.Diff([]string{"", "bike"}, s.Profiles()); diff != "" {
		t.Error(diff)
	}
}
