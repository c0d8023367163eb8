package checkpoint_test

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

const everyKindOfRow = `"plan":[{"type":1,"stops":[1,2,3]},{"type":1,"stops":[4,5,6]}],"cutoff":900,"begun":true,"rows":[
{"kind":"vehicles","lower":1,"upper":4,"weight":[1,1]},
{"kind":"entries","lower":1,"cut":true,"customers":[1,2],"weight":[1,1]},
{"kind":"edge","upper":0,"customers":[1,2],"directed":true},
{"kind":"rank-1","customers":[1,2,3],"numerators":[1,1,1],"denominator":2,"places":[1,2,3,4],"edges":[[4,5]]},
{"kind":"touches","lower":1,"customers":[3,4],"weight":[1,1]},
{"kind":"together","lower":1,"customers":[5,6]}],
"routes":[{"type":0,"stops":[1,3]}],"edges":{"cutoff":900,"nodes":[{"bound":10,"rows":[0,1,2]}]},
"nodes":[{"bound":10,"depth":1,"rows":[0,1,2,3],"routes":[0],"parts":[{"bound":11,"rows":[4,5]}]},{"bound":12,"rows":[]}]}`

// The JSON gets a true checksum and fingerprint, since no mutation would get past those. Its bounds are
// then believed, but the run must refuse the file or end with a feasible plan.
func FuzzCheckpoint(f *testing.F) {
	in, path := instances.Town(1, 6), filepath.Join(f.TempDir(), "proof")
	p, err := problem.New(in)
	if err != nil {
		f.Fatal(err)
	}
	opening := openingOf(f, path, p)
	f.Add(everyKindOfRow, false)
	for _, change := range [][2]string{
		{`"weight":[1,1]`, `"weight":[1e308,-1e308]`}, {`"lower":1`, `"lower":1e308`}, {`"upper":4`, `"upper":-1e308`}, {`"bound":1`, `"bound":9e30`},
		{`[1,2]`, `[2,2]`}, {`"customers":[1,2,3]`, `"customers":[1,1,1]`}, {`[1,2,3],"numerators":[1,1,1]`, `[],"numerators":[]`},
		{`"cutoff":900`, `"cutoff":-1e308`}, {`"depth":1`, `"depth":-1`}, {`[1,3]`, `[1,1,0,1]`}, {`[4,5,6]`, `[4,0,9]`}, {`"type":1`, `"type":-1`}, {`[0,1,2,3]`, `[3,3,2,2]`},
		{`[0,1,2]}`, `[3,4,5]}`},
	} {
		f.Add(strings.ReplaceAll(everyKindOfRow, change[0], change[1]), false)
	}
	f.Add(`"plan":null,"begun":false}`, true)
	f.Add(everyKindOfRow, true)
	f.Fuzz(func(t *testing.T, rest string, firstVersion bool) {
		version := 2
		if firstVersion {
			version = 1
		}
		var body bytes.Buffer
		packer, _ := gzip.NewWriterLevel(&body, gzip.NoCompression)
		_, err := io.WriteString(packer, opening+rest)
		err = errors.Join(err, packer.Close())
		file := fmt.Appendf(nil, "fleetbound-checkpoint %d %x\n%s", version, sha256.Sum256(body.Bytes()), body.Bytes())
		if err := errors.Join(err, os.WriteFile(path, file, 0o600)); err != nil {
			t.Fatal(err)
		}
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Checkpoint: path, Threads: 1, Iterations: 1, TimeLimit: time.Second})
		if _, refused := errors.AsType[*fleetbound.InputError](err); refused && strings.Contains(err.Error(), path) && rest != everyKindOfRow {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(result.Fault, "crashed") {
			t.Error(result.Fault)
		}
		if checked := in.Check(result.Plan); result.Cost != nil && !checked.Feasible() {
			t.Errorf("the plan breaks a rule: %v", checked.Violations)
		}
		if _, err := checkpoint.Load(path, p, p); err != nil {
			t.Errorf("the run left a checkpoint that cannot be read: %v", err)
		}
	})
}

// openingOf returns a checkpoint's JSON up to the comma after its fingerprint.
func openingOf(f *testing.F, path string, p *problem.Problem) string {
	f.Helper()
	if err := checkpoint.Save(path, p, p, checkpoint.Contents{}); err != nil {
		f.Fatal(err)
	}
	file, _ := os.ReadFile(path)
	_, body, _ := bytes.Cut(file, []byte("\n"))
	unpacker, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		f.Fatal(err)
	}
	text, _ := io.ReadAll(unpacker)
	return string(text[:bytes.IndexByte(text, ',')+1])
}
