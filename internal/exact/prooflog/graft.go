package prooflog

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// Lend starts a log in which another process goes on with some nodes, which it numbers from 1. Its steps go to a file at path.
func (l *Log) Lend(numbers []int, path string) (*Record, error) {
	if l == nil {
		return nil, nil
	}
	lent := New(l.problem, nil)
	defer lent.Close()
	for _, number := range numbers {
		lent.newNode().Finest = l.node(number).Finest
	}
	if err := lent.Keep(path, nil); err != nil {
		return nil, err
	}
	return lent.Record()
}

// Graft adds what was done in a log that Lend has started. It returns the new number of each of that log's nodes.
func (l *Log) Graft(numbers []int, done *Record, path string) (renumber func(int) int, err error) {
	if len(done.Nodes) < len(numbers) {
		return nil, fmt.Errorf("%s %w", path, ErrOtherSteps)
	}
	start, before := l.store.size, len(l.nodes)
	if err := l.store.appendFile(path, done.Size, done.Checksum); err != nil {
		return nil, err
	}
	renumber = func(number int) int {
		if number <= len(numbers) {
			return numbers[number-1]
		}
		return before + number - len(numbers)
	}
	for range len(done.Nodes) - len(numbers) {
		l.newNode()
	}
	for at, theirs := range done.Nodes {
		own := l.node(renumber(at + 1))
		for _, s := range theirs.Steps {
			s.At += start
			own.Steps = append(own.Steps, s)
		}
		if own.Finest = theirs.Finest; theirs.Ceiling > 0 {
			own.Ceiling = theirs.Ceiling
		}
		if theirs.Down != 0 {
			own.Down, own.Row, own.At = renumber(theirs.Down), theirs.Row, theirs.At
		}
	}
	return renumber, nil
}

// appendFile copies the start of another file of steps, if that has the checksum.
func (s *store) appendFile(path string, size int64, checksum uint32) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	sum := crc32.NewIEEE()
	if _, err := io.CopyN(io.MultiWriter(sum, s), file, size); err != nil || sum.Sum32() != checksum {
		return fmt.Errorf("%s %w", path, ErrOtherSteps) // what was copied stays unused
	}
	return nil
}
