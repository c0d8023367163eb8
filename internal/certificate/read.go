package certificate

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// The limits on a file, which is not trusted.
const (
	MaxPackedBytes = 256 << 20
	MaxBytes       = 1 << 30
	MaxLineBytes   = 8 << 20
	// Two characters of text can ask for a whole Row, of 130 bytes.
	MaxValuesInLine = 500_000
)

// Reader holds one line of a certificate at a time.
type Reader struct {
	lines *bufio.Scanner
	// Line is the number of the last line that was read, and Lines that of the file's last.
	Line, Lines int
	// Offset is the size of the lines that were read, unpacked.
	Offset int64
}

// Open reads the header. It first unpacks the whole file once, to refuse a damaged or oversized
// one before any time is spent on its proof.
func Open(packed []byte) (*Reader, *Header, error) {
	if len(packed) > MaxPackedBytes {
		return nil, nil, fmt.Errorf("the file has more than %d MiB", MaxPackedBytes>>20)
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, nil, errors.New("the file is not a certificate: it is not compressed with gzip")
	}
	r := &Reader{lines: bufio.NewScanner(unpacked)}
	r.lines.Buffer(nil, MaxLineBytes)
	header, err := r.header()
	if err != nil {
		return nil, nil, err
	}
	var count lineCount
	err = checkWhole(packed, &count)
	r.Lines = count.ended + count.open
	return r, header, err
}

func (r *Reader) header() (*Header, error) {
	var header Header
	err := r.decode(&header)
	switch {
	case header.Format == Format && (header.Version < FirstVersion || header.Version > Version):
		return nil, fmt.Errorf("the file has format version %d, and this release reads versions %d to %d", header.Version, FirstVersion, Version)
	case err != nil:
		return nil, fmt.Errorf("the file is not a certificate, or its first line is damaged: %w", err)
	case header.Format != Format:
		return nil, errors.New("the file is not a certificate: its first line does not name the format")
	}
	return &header, nil
}

// lineCount counts the lines that are written to it. The last may have no end.
type lineCount struct{ ended, open int }

func (c *lineCount) Write(text []byte) (int, error) {
	if c.ended, c.open = c.ended+bytes.Count(text, []byte("\n")), 1; bytes.HasSuffix(text, []byte("\n")) {
		c.open = 0
	}
	return len(text), nil
}

func checkWhole(packed []byte, text io.Writer) error {
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = io.CopyN(text, unpacked, MaxBytes+1)
	}
	switch {
	case err == nil:
		return fmt.Errorf("the file unpacks to more than %d MiB", MaxBytes>>20)
	case !errors.Is(err, io.EOF):
		return fmt.Errorf("the file is damaged: %w", err)
	}
	return nil
}

// Next returns io.EOF after the last step.
func (r *Reader) Next() (*Step, error) {
	var step Step
	return &step, r.decode(&step)
}

func (r *Reader) decode(value any) error {
	if r.Line++; !r.lines.Scan() {
		if errors.Is(r.lines.Err(), bufio.ErrTooLong) {
			return fmt.Errorf("the line has more than %d MiB", MaxLineBytes>>20)
		} else if r.lines.Err() != nil {
			return r.lines.Err()
		}
		return io.EOF
	}
	line := r.lines.Bytes()
	r.Offset += int64(len(line))
	if bytes.Count(line, []byte(",")) > MaxValuesInLine {
		return fmt.Errorf("the line has more than %d values", MaxValuesInLine)
	}
	return json.Unmarshal(line, value)
}
