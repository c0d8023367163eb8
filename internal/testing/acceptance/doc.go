// Package acceptance tests the root package as a user would call it. It has only tests.
package acceptance
