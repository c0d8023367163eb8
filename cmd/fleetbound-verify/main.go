// Command fleetbound-verify is `fleetbound verify --json` with none of the solver in it. It builds
// with CGO_ENABLED=0.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"

	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
)

const exitFault, exitBadInput, exitRejected = 1, 2, 3

func main() {
	var overrides instanceflags.Set
	overrides.Attach(flag.CommandLine)
	var options certify.Options
	flag.Func("threads", "use `N` cores (default all)", func(text string) (err error) {
		options.Threads, err = instanceflags.ParseCount(text)
		return err
	})
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: fleetbound-verify [FLAGS] INSTANCE CERTIFICATE")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() != 2 {
		flag.Usage()
		os.Exit(exitBadInput)
	}
	verdict, err := verify(flag.Arg(0), flag.Arg(1), &overrides, options)
	if err != nil {
		fail(exitBadInput, err)
	}
	if err := json.NewEncoder(os.Stdout).Encode(verdict); err != nil {
		fail(exitFault, err)
	}
	if !verdict.Verified {
		os.Exit(exitRejected)
	}
}

// fail quotes the message, which may hold a file's own text.
func fail(code int, err error) {
	fmt.Fprintf(os.Stderr, "fleetbound-verify: %q\n", err)
	os.Exit(code)
}

func verify(instancePath, certificatePath string, overrides *instanceflags.Set, options certify.Options) (certify.Verdict, error) {
	read, err := overrides.Read(instancePath)
	if err != nil {
		return certify.Verdict{}, err
	}
	for _, warning := range read.Warnings {
		fmt.Fprintf(os.Stderr, "warning: %q\n", warning)
	}
	file, err := os.Open(certificatePath)
	if err != nil {
		return certify.Verdict{}, err
	}
	defer func() { _ = file.Close() }()
	return certify.Verify(context.Background(), read.Instance, file, options)
}
