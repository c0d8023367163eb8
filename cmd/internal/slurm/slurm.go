// Package slurm runs Slurm's commands, for campaigns and for the workers of a proof.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
)

// Script is the same for every job, so no user's text is ever read by a shell. By exec, Slurm's signals reach the
// program that its arguments name.
const Script = "#!/bin/sh\nexec \"$@\"\n"

// RetryNotice is what sbatch says at MaxJobCount. It then tries the same job for two minutes, although a smaller one may fit.
const RetryNotice = "sleeping and retrying"

// retryStopper keeps a command's standard error, and stops the command at RetryNotice.
type retryStopper struct {
	text []byte
	stop func()
}

func (r *retryStopper) Write(more []byte) (int, error) {
	r.text = append(r.text, more...)
	if bytes.Contains(r.text, []byte(RetryNotice)) {
		r.stop()
	}
	return len(more), nil
}

// Run returns a command's output. Its standard input is Script, which sbatch reads if it is given /dev/stdin.
func Run(ctx context.Context, name string, arguments ...string) (string, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	cmd, stderr := exec.CommandContext(ctx, name, arguments...), &retryStopper{stop: stop}
	// A user's defaults for squeue could hide jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "SQUEUE_") })
	// The whole group is killed, since a site's sbatch may be a script around the real one.
	cmd.Stdin, cmd.Stderr, cmd.SysProcAttr = strings.NewReader(Script), stderr, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", name, cmp.Or(strings.Join(strings.Fields(string(stderr.text)), " "), exit.Error()))
	}
	return string(output), err
}
