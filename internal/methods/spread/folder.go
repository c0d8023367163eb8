// Package spread shares the tree of one proof among processes, through a folder that they all see.
//
// The coordinator's checkpoint always lists all open nodes. It lends some of them as a task, which is a checkpoint too. A worker
// locks a task and resumes it as any run would, so whoever dies, each file stays a true account of what is left of its nodes.
// The coordinator later replaces the nodes that it lent by the task's, in one write. docs/cluster.md tells the rest.
package spread

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"

	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/problem"
)

// Folder is the shared folder's path.
type Folder string

// FolderOf names the folder beside a checkpoint.
func FolderOf(checkpoint string) Folder { return Folder(checkpoint + ".work") }

// The files of the folder. All but the job, the plan and the fault are empty.
const (
	// jobFile is there while workers are wanted, and coordinatorFile is locked while they have a coordinator.
	jobFile, coordinatorFile = "job.json", "coordinator"
	planFile, faultFile      = "plan", "fault"
	// wantedFile asks for nodes to share. The worker that removes it returns its task.
	wantedFile = "wanted"
	// startedFile shows that workers are able to start.
	startedFile = "started"

	// A task is a folder with these files.
	taskPrefix                       = "task-"
	treeFile, lockFile, returnedFile = "checkpoint", "lock", "returned"

	fileMode, folderMode = 0o666, 0o777
)

// Path returns the path of a file in the folder.
func (f Folder) Path(names ...string) string {
	return filepath.Join(string(f), filepath.Join(names...))
}

func (f Folder) has(names ...string) bool {
	_, err := os.Stat(f.Path(names...))
	return err == nil
}

func (f Folder) touch(names ...string) error { return os.WriteFile(f.Path(names...), nil, fileMode) }

// WantsWorkers reports whether there is work to share.
func (f Folder) WantsWorkers() bool { return f.has(jobFile) }

// HasStarted reports whether a worker has started since the last call.
func (f Folder) HasStarted() bool { return os.Remove(f.Path(startedFile)) == nil }

// lock returns nil and no error if another process has the lock. The system releases it however its holder ends.
func lock(path string, how int) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	if err = syscall.Flock(int(file.Fd()), how|syscall.LOCK_NB); err == nil {
		return file, nil
	}
	if _ = file.Close(); errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, nil
	}
	return nil, &os.PathError{Op: "lock", Path: path, Err: err}
}

func (f Folder) isLocked(names ...string) bool {
	held, err := lock(f.Path(names...), syscall.LOCK_SH)
	if held != nil {
		_ = held.Close()
	}
	return held == nil && err == nil
}

// watched tells when a file was replaced.
type watched struct{ last os.FileInfo }

func (w *watched) changed(path string) bool {
	now, err := os.Stat(path)
	if err != nil || w.last != nil && os.SameFile(w.last, now) && w.last.ModTime().Equal(now.ModTime()) {
		return false
	}
	w.last = now
	return true
}

// planSharer keeps a process's best plan and the folder's alike. Two may write at once, and the one with the better plan then writes again.
type planSharer struct {
	path    string
	problem *problem.Problem
	best    *problem.Incumbent
	file    watched
	// shared is the cost of the folder's plan, or +Inf.
	shared float64
}

func (s *planSharer) share() {
	if s.file.changed(s.path) {
		if theirs, err := checkpoint.Load(s.path, s.problem, s.problem); err == nil && theirs.Plan != nil {
			s.best.Offer(theirs.Plan)
			s.shared = s.problem.Cost(theirs.Plan)
		}
	}
	const noise = 1e-9
	if plan, found := s.best.Plan(); found && s.best.Cost() < s.shared*(1-noise) {
		_ = checkpoint.Save(s.path, s.problem, s.problem, checkpoint.Contents{Plan: plan}) // the task's own checkpoint has it too
	}
}
