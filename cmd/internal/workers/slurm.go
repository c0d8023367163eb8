package workers

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/cmd/internal/slurm"
	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

type jobs struct {
	program string
	folder  spread.Folder
	request spread.Request
	// name is that of all the folder's jobs, by which a later coordinator finds an earlier one's.
	name string
}

// Slurm runs workers as jobs. The folder's path must be absolute.
func Slurm(program string, folder spread.Folder, request spread.Request) Launcher {
	return &jobs{program, folder, request, fmt.Sprintf("fleetbound-worker-%.6x", sha256.Sum256([]byte(folder)))}
}

func (s *jobs) poll() time.Duration { return 2 * time.Second }

func (s *jobs) count(ctx context.Context) (int, error) {
	listed, err := ask(ctx, "squeue", "--noheader", "--all", "--name="+s.name, "--states=PENDING,RUNNING,CONFIGURING,SUSPENDED", "--format=%i")
	return len(strings.Fields(listed)), err
}

// start asks for no requeueing, since Keep replaces a job sooner than Slurm would.
func (s *jobs) start(ctx context.Context) error {
	options := []string{
		"--parsable", "--no-requeue", "--job-name=" + s.name, "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(s.request.Threads),
		"--open-mode=append", "--output=" + strings.ReplaceAll(s.folder.Path(logFile), "%", "%%"),
	}
	if os.Getenv("SBATCH_MEM_PER_NODE")+os.Getenv("SBATCH_MEM_PER_CPU") == "" {
		options = append(options, "--mem="+strconv.FormatInt(s.request.MemoryLimit>>20+1, 10))
	}
	_, err := ask(ctx, "sbatch", append(options, "/dev/stdin", s.program, Command, string(s.folder))...)
	return err
}

func (s *jobs) stopAll() {
	_, _ = ask(context.Background(), "scancel", "--name="+s.name) // a job that is missed finds no work, and ends
}

// ask limits a command's time, so that a controller that is down does not hold up the proof.
func ask(ctx context.Context, program string, arguments ...string) (string, error) {
	const patience = 10 * time.Second
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return slurm.Run(ctx, program, arguments...)
}
