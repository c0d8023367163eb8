package prooflog

import (
	"bytes"
	"errors"
	"testing"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

func TestWritesNothingThatTheReaderWouldRefuse(t *testing.T) {
	for count, want := range map[int]error{certificate.MaxValuesInLine: nil, certificate.MaxValuesInLine + 1: errTooLarge} {
		var out bytes.Buffer
		f := &writer{store: &store{}}
		f.step(certificate.Step{Duals: make([]int64, count)})
		if err := f.close(&out, certificate.Header{Format: certificate.Format}); !errors.Is(err, want) || (out.Len() == 0) != (want != nil) {
			t.Fatalf("%d duals: got %v and %d bytes, want %v", count, err, out.Len(), want)
		} else if err != nil {
			continue
		}
		reader, _, err := certificate.Open(out.Bytes())
		if err == nil {
			_, err = reader.Next()
		}
		if err != nil {
			t.Errorf("%d duals: %v", count, err)
		}
	}
}
