package certify

import (
	"bytes"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestACertificateIsRejectedUnderAnUnknownRule(t *testing.T) {
	in := instances.Town(1, 5)
	in.OpenRoutes = true
	var file bytes.Buffer
	if _, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Certificate: &file}); err != nil {
		t.Fatal(err)
	}
	defer func(known []vrp.Rule) { knownRules = known }(knownRules)
	for _, want := range []string{"", "the verifier cannot handle open routes"} {
		verdict, err := Verify(t.Context(), in, bytes.NewReader(file.Bytes()), Options{})
		if err != nil || verdict.Verified != (want == "") || verdict.Reason != want {
			t.Errorf("got %+v, %v; want the reason %q", verdict, err, want)
		}
		knownRules = nil
	}
}
