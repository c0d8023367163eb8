package prooflog

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

var errTooLarge = errors.New("the proof is larger than a certificate may be; a shorter run, or one that starts from this plan, has a smaller one")

// file packs lines of JSON, and gives them out only if the verifier's reader will take them all.
// It keeps its first error.
type file struct {
	out      io.Writer
	packed   bytes.Buffer
	packer   *gzip.Writer
	unpacked int
	err      error
}

func newFile(out io.Writer) *file {
	const level = 4 // higher ones are much slower, and save little
	f := &file{out: out}
	f.packer, f.err = gzip.NewWriterLevel(&f.packed, level)
	return f
}

func (f *file) line(value any) {
	if f.err != nil {
		return
	}
	line, err := json.Marshal(value)
	if f.unpacked += len(line) + 1; f.unpacked > certificate.MaxBytes || len(line) >= certificate.MaxLineBytes ||
		bytes.Count(line, []byte(",")) > certificate.MaxValuesInLine {
		err = errTooLarge
	}
	if f.err = err; err == nil {
		_, f.err = f.packer.Write(append(line, '\n'))
	}
}

func (f *file) close() error {
	if err := cmp.Or(f.err, f.packer.Close()); err != nil {
		return err
	}
	if f.packed.Len() > certificate.MaxPackedBytes {
		return errTooLarge
	}
	_, err := f.packed.WriteTo(f.out)
	return err
}
