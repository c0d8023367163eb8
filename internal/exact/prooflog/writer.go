package prooflog

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

var errTooLarge = errors.New("the proof is larger than a certificate may be; a shorter run, or one that starts from this plan, has a smaller one")

// writer packs a certificate's lines of JSON, and gives them out only if the verifier's reader will take them all.
// It keeps its first error.
type writer struct {
	problem  *problem.Problem
	out      io.Writer
	packed   bytes.Buffer
	packer   *gzip.Writer
	unpacked int
	err      error
}

func newWriter(out io.Writer, p *problem.Problem) *writer {
	const level = 4 // higher ones are much slower, and save little
	w := &writer{problem: p, out: out}
	w.packer, w.err = gzip.NewWriterLevel(&w.packed, level)
	return w
}

func (w *writer) line(value any) {
	if w.err != nil {
		return
	}
	line, err := json.Marshal(value)
	if w.unpacked += len(line) + 1; w.unpacked > certificate.MaxBytes || len(line) >= certificate.MaxLineBytes ||
		bytes.Count(line, []byte(",")) > certificate.MaxValuesInLine {
		err = errTooLarge
	}
	if w.err = err; err == nil {
		_, w.err = w.packer.Write(append(line, '\n'))
	}
}

func (w *writer) close() error {
	if err := cmp.Or(w.err, w.packer.Close()); err != nil {
		return err
	}
	if w.packed.Len() > certificate.MaxPackedBytes {
		return errTooLarge
	}
	_, err := w.packed.WriteTo(w.out)
	return err
}
