package naming

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestLabelsAreReadableAndDistinct(t *testing.T) {
	in := &vrp.Instance{}
	for _, id := range []string{"mill", "depot", "Café Noël", "a_b", "a b", "a.b#4", "東京", strings.Repeat("x", 21), "7"} {
		in.Customers = append(in.Customers, vrp.Customer{ID: id})
	}
	labels := New(in)
	want := []string{"depot", "mill", "depot#2", "Cafe.Noel#3", "a.b#4", "a.b#5", "a.b.4#6", "#7", strings.Repeat("x", 20) + "#8", "7"}
	if diff := cmp.Diff(want, labels.Place); diff != "" {
		t.Error(diff)
	}
	if got, want := labels.Legend[1], `Cafe.Noel#3 is the customer "Caf\u00e9 No\u00ebl".`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
