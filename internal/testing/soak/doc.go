// Package soak holds every claim of the product to an exhaustive search, on random instances with
// numbers of very different sizes. It has only tests: a slice of them runs with the others, and
// "make soak" runs many.
package soak
