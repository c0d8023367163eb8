package isolate

import (
	"errors"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// request is what the parent sends.
type request struct {
	Call Call
	// Started is when the time limit began to run, in Unix nanoseconds.
	Started int64
	// HeapLimit is the parent's limit for Go's collector.
	HeapLimit int64
	// Logged and Certified stand for Options.Log and Options.Certificate, which cannot be sent.
	Logged, Certified bool
}

// message is what the child sends. The first is empty, and each other has one field set.
type message struct {
	Progress    *fleetbound.Progress
	Log         *string
	Certificate []byte
	End         *ending
}

type ending struct {
	Answer  Answer
	Failure *flatError
}

// flatError is an error, with as much of its chain as callers ask for.
type flatError struct {
	Text    string
	OfInput bool
	Field   *vrp.FieldError
}

func flatten(err error) *flatError {
	if err == nil {
		return nil
	}
	f := &flatError{Text: err.Error()}
	_, f.OfInput = errors.AsType[*fleetbound.InputError](err)
	f.Field, _ = errors.AsType[*vrp.FieldError](err)
	return f
}

func (f *flatError) restore() error {
	switch {
	case f == nil:
		return nil
	case f.OfInput:
		return &fleetbound.InputError{Err: f}
	}
	return f
}

func (f *flatError) Error() string { return f.Text }

func (f *flatError) Unwrap() error {
	if f.Field == nil {
		return nil
	}
	return f.Field
}
