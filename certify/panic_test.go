package certify

import (
	"bytes"
	"compress/gzip"
	"errors"
	"testing"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestAPanicInAStepOrATypeIsAnError(t *testing.T) {
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	_, _ = packer.Write([]byte(`{"format":"fleetbound-certificate","version":1}` + "\n" + `{"step":"simple"}`))
	_ = packer.Close()
	steps, _, err := certificate.Open(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	noModel := child{parent: &task{done: true, children: []node{{}}}}
	if err := follow(t.Context(), steps, []child{noModel}, Options{Threads: 2, MemoryLimit: 1e9}); !errors.Is(err, errPanic) {
		t.Errorf("a step: got %v", err)
	}
	m := &model{in: &vrp.Instance{VehicleTypes: make([]vrp.VehicleType, 2)}, types: make([]vehicle, 2), cores: &cores{used: make(chan struct{}, 1)}}
	if err := m.eachType(budget{t.Context(), 1}, func(int, budget) error { panic("a bug") }); !errors.Is(err, errPanic) {
		t.Errorf("a type: got %v", err)
	}
}
