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
	// version is the first of the format that knows all steps so far.
	version int
	err     error
}

func newWriter(out io.Writer, p *problem.Problem) *writer {
	const level = 4 // higher ones are much slower, and save little
	w := &writer{problem: p, out: out, version: certificate.FirstVersion}
	w.packer, w.err = gzip.NewWriterLevel(&w.packed, level)
	return w
}

func (w *writer) step(step certificate.Step) {
	w.version = max(w.version, step.Version())
	w.line(step)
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

// close puts the header in front of the steps. It is packed last, as a gzip member of its own, since only then is
// the version known.
func (w *writer) close(header certificate.Header) error {
	w.err = cmp.Or(w.err, w.packer.Close())
	steps := w.packed
	w.packed, header.Version = bytes.Buffer{}, w.version
	w.packer.Reset(&w.packed)
	w.line(header)
	if err := cmp.Or(w.err, w.packer.Close()); err != nil {
		return err
	}
	if w.packed.Len()+steps.Len() > certificate.MaxPackedBytes {
		return errTooLarge
	}
	_, err := io.Copy(w.out, io.MultiReader(&w.packed, &steps))
	return err
}
