package prooflog

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

var errTooLarge = errors.New("the proof is larger than a certificate may be; a shorter run, or one that starts from this plan, has a smaller one")

// writer lists a certificate's lines, and gives them out only if the verifier's reader will take them all.
type writer struct {
	*store
	problem *problem.Problem
	lines   []packed
	// fault is the first error.
	fault error
}

func (w *writer) step(step certificate.Step) { w.lines = append(w.lines, w.pack(step, step.Version())) }

// close puts the header in front of the steps.
func (w *writer) close(out io.Writer, header certificate.Header) error {
	header.Version = certificate.FirstVersion
	for _, line := range w.lines {
		header.Version = max(header.Version, line.Version)
	}
	lines := slices.Insert(w.lines, 0, w.pack(header, header.Version))
	size, unpacked := int64(0), 0
	for _, line := range lines {
		if size, unpacked = size+line.Size, unpacked+line.Unpacked; line.Version == 0 || size > certificate.MaxPackedBytes || unpacked > certificate.MaxBytes {
			return errTooLarge
		}
	}
	if w.fault != nil {
		return w.fault
	}
	const chunk = 1 << 20
	buffered := bufio.NewWriterSize(out, chunk)
	for _, line := range lines {
		if _, err := io.CopyN(buffered, w.reader(line), line.Size); err != nil {
			return err
		}
	}
	return buffered.Flush()
}
