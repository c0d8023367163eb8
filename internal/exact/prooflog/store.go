package prooflog

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// stepsHeader starts a file of steps.
const stepsHeader = "fleetbound-steps 1\n"

// packed is a line of a certificate as a gzip member of its own. Such members make a certificate just by following each other.
type packed struct {
	// At and Size place it in the file of steps, and Unpacked is the line's length.
	At       int64 `json:"at"`
	Size     int64 `json:"size"`
	Unpacked int   `json:"unpacked"`
	// Version is the first of the format that knows the step, or 0 if the line is too large for any.
	Version int `json:"version"`
	// data has the bytes if they are in no file.
	data []byte
}

// store keeps the steps on the disk, so that a long proof takes little memory.
type store struct {
	// file is nil until it is needed. It has size bytes, with that checksum.
	file     *os.File
	size     int64
	checksum uint32
	// err is why it takes no more. Further steps stay in memory.
	err    error
	packer *gzip.Writer
}

// pack leaves the line in memory.
func (s *store) pack(value any, version int) packed {
	const level = 4 // higher ones are much slower, and save little
	var member bytes.Buffer
	if s.packer == nil {
		s.packer, _ = gzip.NewWriterLevel(nil, level) // which is valid
	}
	s.packer.Reset(&member)
	line, err := json.Marshal(value)
	_, unwritten := s.packer.Write(append(line, '\n'))
	if cmp.Or(err, unwritten, s.packer.Close()) != nil || len(line) >= certificate.MaxLineBytes || bytes.Count(line, []byte(",")) > certificate.MaxValuesInLine {
		return packed{}
	}
	return packed{Size: int64(member.Len()), Unpacked: len(line) + 1, Version: version, data: member.Bytes()}
}

// keep moves a line to the file, which is a temporary one unless open was called.
func (s *store) keep(line packed) packed {
	if s.file == nil && s.err == nil {
		if s.file, s.err = os.CreateTemp("", "fleetbound-steps"); s.err == nil {
			s.err = os.Remove(s.file.Name()) // it lasts until it is closed, however the run ends
		}
	}
	at := s.size
	if _, err := s.Write(line.data); err == nil {
		line.At, line.data = at, nil
	}
	return line
}

// Write appends to the file.
func (s *store) Write(data []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.file.WriteAt(data, s.size)
	}
	if s.err == nil {
		s.size, s.checksum = s.size+int64(len(data)), crc32.Update(s.checksum, crc32.IEEETable, data)
	}
	return len(data), s.err
}

func (s *store) reader(line packed) io.Reader {
	if line.data != nil {
		return bytes.NewReader(line.data)
	}
	return io.NewSectionReader(s.file, line.At, line.Size)
}

func (s *store) unpack(line packed) (step certificate.Step, err error) {
	unpacker, err := gzip.NewReader(s.reader(line))
	if err == nil {
		err = json.NewDecoder(unpacker).Decode(&step)
	}
	return step, err
}

// ErrOtherSteps says that a file of steps is missing, or is not the one that a Record belongs to.
var ErrOtherSteps = errors.New("is missing or damaged, or belongs to another checkpoint")

// open takes a file whose first size bytes have a checksum, and drops the rest. A size of 0 starts the file anew.
func (s *store) open(path string, size int64, checksum uint32) (err error) {
	flags := os.O_RDWR
	if size == 0 {
		flags |= os.O_CREATE
	}
	const mode = 0o644
	if s.file, err = os.OpenFile(path, flags, mode); size > 0 && errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("%s %w", path, ErrOtherSteps)
	} else if err != nil {
		return err
	}
	// A run that was just killed may need a moment to let go.
	const grace, retry = time.Second, 10 * time.Millisecond
	for started := time.Now(); errors.Is(syscall.Flock(int(s.file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK); time.Sleep(retry) {
		if time.Since(started) > grace {
			return fmt.Errorf("%s is in use by another run", path)
		}
	}
	head, sum := make([]byte, len(stepsHeader)), crc32.NewIEEE()
	length, _ := s.file.ReadAt(head, 0) // a shorter file is compared as far as it goes
	if size == 0 && string(head[:length]) != stepsHeader[:length] {
		return fmt.Errorf("%s is needed for the certificate's steps, but holds something else", path)
	} else if _, err = io.CopyN(sum, s.file, size); err != nil && !errors.Is(err, io.EOF) {
		return err
	} else if err != nil || sum.Sum32() != checksum {
		return fmt.Errorf("%s %w", path, ErrOtherSteps)
	}
	if s.size, s.checksum, s.err = size, checksum, s.file.Truncate(size); size == 0 {
		_, _ = io.WriteString(s, stepsHeader) // which sets s.err
	}
	return s.err
}
