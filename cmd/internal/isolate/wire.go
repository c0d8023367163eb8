package isolate

import (
	"bufio"
	"errors"
	"io"
	"reflect"
	"unsafe"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// The two processes are one build, so values travel as they lie in memory. The standard encodings
// would change an instance: gob drops pointers to zero and makes empty slices nil, and JSON has
// no infinity and mends strings. Both would also hold a second copy of a large matrix.
// Functions and interfaces arrive as nil. A value must have no cycle.

// send writes what a pointer points to, and flushes it.
func send(out *bufio.Writer, pointer any) error {
	w := wire{move: out.Write}
	w.value(reflect.ValueOf(pointer).Elem())
	return out.Flush() // which returns the error of any earlier write
}

// receive reads into a pointer to a zero value.
func receive(in io.Reader, pointer any) error {
	w := wire{receiving: true, move: func(memory []byte) (int, error) { return io.ReadFull(in, memory) }}
	w.value(reflect.ValueOf(pointer).Elem())
	return w.err
}

// wire walks a value in the same way for both directions. It keeps its first error.
type wire struct {
	receiving bool
	move      func(memory []byte) (int, error)
	err       error
}

func (w *wire) memory(start unsafe.Pointer, size int) {
	if w.err == nil {
		_, w.err = w.move(unsafe.Slice((*byte)(start), size))
	}
}

// none is the length of a nil pointer, slice or map.
const none = -1

// length moves the number of things that a pointer, slice, map or string holds.
func (w *wire) length(v reflect.Value) int {
	n := 1
	if v.Kind() != reflect.String && v.IsNil() {
		n = none
	} else if v.Kind() != reflect.Pointer {
		n = v.Len()
	}
	if w.memory(unsafe.Pointer(&n), int(unsafe.Sizeof(n))); w.err != nil {
		return none
	}
	return n
}

func isScalar(t reflect.Type) bool { return t.Kind() <= reflect.Complex128 }

// value moves v, which must be addressable.
func (w *wire) value(v reflect.Value) {
	t, address := v.Type(), v.Addr().UnsafePointer()
	switch kind := t.Kind(); {
	case isScalar(t):
		w.memory(address, int(t.Size()))
	case kind == reflect.Func || kind == reflect.Interface:
	case kind == reflect.Struct:
		for field := range t.Fields() { // by address, which also reaches those that are not exported
			w.value(reflect.NewAt(field.Type, unsafe.Add(address, field.Offset)).Elem())
		}
	case kind == reflect.Array:
		w.elements(v.Slice(0, v.Len()))
	default:
		if n := w.length(v); n != none {
			w.contents(v, n)
		}
	}
}

// contents moves the n things in a pointer, slice, map or string.
func (w *wire) contents(v reflect.Value, n int) {
	switch t := v.Type(); t.Kind() {
	case reflect.Pointer:
		if w.receiving {
			v.Set(reflect.New(t.Elem()))
		}
		w.value(v.Elem())
	case reflect.Slice:
		if w.receiving {
			v.Set(reflect.MakeSlice(t, n, n))
		}
		w.elements(v)
	case reflect.String:
		text := make([]byte, n)
		copy(text, v.String())
		if w.elements(reflect.ValueOf(text)); w.receiving {
			v.SetString(string(text))
		}
	default:
		w.entries(v, n)
	}
}

func (w *wire) elements(slice reflect.Value) {
	if t := slice.Type().Elem(); isScalar(t) {
		w.memory(slice.UnsafePointer(), slice.Len()*int(t.Size()))
		return
	}
	for at := range slice.Len() {
		w.value(slice.Index(at))
	}
}

func (w *wire) entries(m reflect.Value, n int) {
	if w.receiving {
		m.Set(reflect.MakeMapWithSize(m.Type(), n))
	}
	next := m.MapRange()
	for range n {
		key, element := reflect.New(m.Type().Key()).Elem(), reflect.New(m.Type().Elem()).Elem()
		if !w.receiving && next.Next() {
			key.SetIterKey(next)
			element.SetIterValue(next)
		}
		w.value(key)
		if w.value(element); w.receiving {
			m.SetMapIndex(key, element)
		}
	}
}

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
