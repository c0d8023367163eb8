package certify

import "testing"

// SetFirstLabels changes the first limit on labels for the length of a test.
func SetFirstLabels(tb testing.TB, most int) {
	tb.Helper()
	before := firstLabels
	firstLabels = most
	tb.Cleanup(func() { firstLabels = before })
}
