package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/google/renameio/v2"
)

const (
	// The umask narrows these.
	fileMode, folderMode = 0o666, 0o777
	lockPoll             = 100 * time.Millisecond
)

// Folder holds the records of one campaign or of several. Each record is a file of its own, since
// a network file system does not append atomically.
type Folder struct {
	path string
	// self is the running program, and Build its hash.
	self, Build string
	// Log gets a line for each step. Several goroutines call it.
	Log func(line string)
}

// Open touches nothing on the disk.
func Open(path string) (f *Folder, err error) {
	f = &Folder{Log: func(string) {}}
	if f.path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	if f.self, err = os.Executable(); err != nil {
		return nil, err
	}
	f.Build, err = hashFiles(f.self)
	return f, err
}

func (f *Folder) recordPath(id string) string { return filepath.Join(f.path, "runs", id+".json") }
func (f *Folder) workPath(id string) string   { return filepath.Join(f.path, "work", id) }

// program is a copy of the running one. A campaign thus survives a rebuild, and a cluster's nodes
// need see nothing but the folder and the instances.
func (f *Folder) program() string {
	return filepath.Join(f.path, "programs", f.Build[:idLength], "fleetbound")
}

// Record returns nil if the run has none.
func (f *Folder) Record(id string) (*Record, error) {
	path, record := f.recordPath(id), &Record{}
	switch err := readJSON(path, record); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case record.FormatVersion > recordFormatVersion:
		return nil, fmt.Errorf("%s: format_version is %d; only %d can be read", path, record.FormatVersion, recordFormatVersion)
	case err != nil:
		return nil, err
	case record.FormatVersion != recordFormatVersion || record.ID != id || (record.Outcome == Finished) != (record.Result != nil):
		return nil, fmt.Errorf("%s: it is not the record of this run; delete it to run again", path)
	case !record.isPlausible():
		return nil, fmt.Errorf("%s: no run has such a time, cost or bound; delete it to run again", path)
	}
	return record, nil
}

// Prepare returns the tasks that are still to be done, each once, and readies the folder for them.
func (f *Folder) Prepare(tasks []Task) (pending []Task, err error) {
	seen := map[string]bool{}
	for _, task := range tasks {
		record, err := f.Record(task.ID)
		if err != nil {
			return nil, err
		}
		if record != nil && (record.Outcome == Error || record.Outcome == Refused) {
			task.Supersedes, record = record.Ended, nil
		}
		if record == nil && !seen[task.ID] {
			pending, seen[task.ID] = append(pending, task), true
		}
	}
	if _, err := os.Stat(f.program()); err == nil || pending == nil {
		return pending, nil
	}
	return pending, writeWhole(f.program(), folderMode, func(w io.Writer) error { return copyFile(w, f.self) })
}

func (f *Folder) isDone(task *Task) (bool, error) {
	record, err := f.Record(task.ID)
	return record != nil && record.Ended != task.Supersedes, err
}

func readJSON(path string, value any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, value); err != nil {
		return fmt.Errorf("%s: the file is damaged: %w", path, err)
	}
	return nil
}

func writeJSON(path string, value any) error {
	return writeWhole(path, fileMode, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

func writeWhole(path string, mode fs.FileMode, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), folderMode); err != nil {
		return err
	}
	file, err := renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(mode))
	if err != nil {
		return err
	}
	defer func() { _ = file.Cleanup() }()
	if err := write(file); err != nil {
		return err
	}
	return file.CloseAtomicallyReplace()
}

// lock returns a file that holds a folder's lock until it is closed, or its process dies. The
// file is nil if another process has the lock and the caller does not wait, or ctx ends.
func lock(ctx context.Context, folder string, wait bool) (*os.File, error) {
	if err := os.MkdirAll(folder, folderMode); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(filepath.Join(folder, "lock"), os.O_CREATE|os.O_RDWR, fileMode)
	if err != nil {
		return nil, err
	}
	for {
		switch err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); {
		case err == nil:
			return file, nil
		case !errors.Is(err, syscall.EWOULDBLOCK):
			return nil, errors.Join(fmt.Errorf("cannot lock %s: %w; a campaign needs a file system with flock", file.Name(), err), file.Close())
		case !wait || !pause(ctx, lockPoll):
			return nil, file.Close()
		}
	}
}

// pause reports whether the time passed before ctx ended.
func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}
