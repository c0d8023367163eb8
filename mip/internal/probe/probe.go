// Package probe looks at the C side of the process for tests, which cannot use cgo themselves.
package probe

/*
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#include <malloc.h>
static size_t allocated(void) {
	struct mallinfo2 info = mallinfo2();
	return info.uordblks + info.hblkhd;
}
#else
static size_t allocated(void) { return 0; }
#endif

static uintptr_t interrupt_handler(void) {
	struct sigaction action;
	sigaction(SIGINT, NULL, &action);
	return (uintptr_t)action.sa_handler;
}
*/
import "C"

// AllocatedC counts the bytes that malloc has handed out; it is 0 except with glibc.
func AllocatedC() int { return int(C.allocated()) }

// InterruptHandler is the address of the handler for SIGINT.
func InterruptHandler() uintptr { return uintptr(C.interrupt_handler()) }

// FlushC writes out what C's streams have buffered.
func FlushC() { C.fflush(nil) }
