package workers

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

// script is the same for every job, so no user's text is ever read by a shell. By exec, Slurm's signals reach the worker.
const script = "#!/bin/sh\nexec \"$@\"\n"

type slurm struct {
	program string
	folder  spread.Folder
	request spread.Request
	// name is that of all the folder's jobs, by which a later coordinator finds an earlier one's.
	name string
}

// Slurm runs workers as jobs. The folder's path must be absolute.
func Slurm(program string, folder spread.Folder, request spread.Request) Launcher {
	return &slurm{program, folder, request, fmt.Sprintf("fleetbound-worker-%.6x", sha256.Sum256([]byte(folder)))}
}

func (s *slurm) poll() time.Duration { return 2 * time.Second }

func (s *slurm) count(ctx context.Context) (int, error) {
	jobs, err := ask(ctx, "", "squeue", "--noheader", "--all", "--name="+s.name, "--states=PENDING,RUNNING,CONFIGURING,SUSPENDED", "--format=%i")
	return len(strings.Fields(jobs)), err
}

// start asks for no requeueing, since Keep replaces a job sooner than Slurm would.
func (s *slurm) start(ctx context.Context) error {
	options := []string{
		"--parsable", "--no-requeue", "--job-name=" + s.name, "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(s.request.Threads),
		"--open-mode=append", "--output=" + strings.ReplaceAll(s.folder.Path(logFile), "%", "%%"),
	}
	if os.Getenv("SBATCH_MEM_PER_NODE")+os.Getenv("SBATCH_MEM_PER_CPU") == "" {
		options = append(options, "--mem="+strconv.FormatInt(s.request.MemoryLimit>>20+1, 10))
	}
	_, err := ask(ctx, script, "sbatch", append(options, "/dev/stdin", s.program, Command, string(s.folder))...)
	return err
}

func (s *slurm) stopAll() {
	_, _ = ask(context.Background(), "", "scancel", "--name="+s.name) // a job that is missed finds no work, and ends
}

// ask limits a command's time, since sbatch waits and tries again when the queue is full.
func ask(ctx context.Context, input, program string, arguments ...string) (string, error) {
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, program, arguments...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %.300q", program, err, strings.TrimSpace(complaint.String()))
	}
	return string(output), nil
}
