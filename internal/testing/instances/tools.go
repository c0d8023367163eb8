package instances

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of the first of these programs that is installed. Without any, the test
// is skipped, or fails if FLEETBOUND_REQUIRE_TOOLS is 1.
func Tool(tb testing.TB, names ...string) string {
	tb.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("FLEETBOUND_REQUIRE_TOOLS") == "1" {
		tb.Fatalf("needs %s", names[0])
	}
	tb.Skipf("needs %s", names[0])
	return ""
}

// TextOfPDF returns what Poppler reads in a PDF file.
func TextOfPDF(tb testing.TB, pdf []byte) string {
	tb.Helper()
	read := exec.CommandContext(tb.Context(), Tool(tb, "pdftotext"), "-layout", "-", "-")
	read.Stdin = bytes.NewReader(pdf)
	text, err := read.Output()
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}
