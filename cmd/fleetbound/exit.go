package main

import (
	"errors"
	"fmt"
)

// The exit codes are public: scripts rely on them.
const (
	exitDelivered  = 0
	exitFault      = 1
	exitBadInput   = 2
	exitInfeasible = 3
	exitUnknown    = 4
)

// exitError ends the program with a code. Its cause is nil if there is no message to print.
type exitError struct {
	code  int
	cause error
}

func (e *exitError) Error() string { return fmt.Sprintf("exit %d: %v", e.code, e.cause) }

// badInput gives an error, if there is one, the exit code of a wrong call or a bad file.
func badInput(err error) error { return exitWith(exitBadInput, err) }

// fault gives an error, if there is one, the exit code of a failure of the program or the machine.
func fault(err error) error { return exitWith(exitFault, err) }

func exitWith(code int, err error) error {
	if err == nil {
		return nil
	}
	return &exitError{code, err}
}

// severalErrors are each printed on a line of its own.
type severalErrors []error

func (l severalErrors) Error() string { return errors.Join(l...).Error() }

// causes lists the errors within these, without exit codes and without nil.
func causes(errs ...error) (list severalErrors) {
	for _, err := range errs {
		if exit, ok := errors.AsType[*exitError](err); ok {
			err = exit.cause
		}
		if several, ok := errors.AsType[severalErrors](err); ok {
			list = append(list, several...)
		} else if err != nil {
			list = append(list, err)
		}
	}
	return list
}

// faults is fault for several errors, so that one output's failure does not hide another's.
func faults(errs ...error) error {
	if list := causes(errs...); list != nil {
		return fault(list)
	}
	return nil
}
