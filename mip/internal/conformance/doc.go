// Package conformance holds the tests that CLP, CBC and lp_solve must all pass.
package conformance
