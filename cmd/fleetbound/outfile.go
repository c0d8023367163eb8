package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/google/renameio/v2"
)

// newFileMode is narrowed by the umask. A file that is replaced keeps its own mode.
const newFileMode = 0o666

// outFile is where --out goes.
type outFile struct {
	// name is as the user gave it, and path is where its links lead.
	name, path string
}

// newOutFile checks that the file can be written, so that a long run is not lost to a typing
// error. It leaves nothing on the disk. The inputs must not be written over: first the instance,
// and then any tables that go with it. Empty ones are passed over.
func newOutFile(name string, inputs ...string) (*outFile, error) {
	out := &outFile{name: name, path: name}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		out.path = target
		if err := checkReplaceable(target, inputs); err != nil {
			return nil, cannotWrite(name, err)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, cannotWrite(name, err)
	}
	probe, err := out.pending()
	if err != nil {
		return nil, cannotWrite(name, err)
	}
	return out, cannotWrite(name, probe.Cleanup())
}

func checkReplaceable(path string, inputs []string) error {
	existing, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !existing.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	for at, path := range inputs {
		switch input, err := os.Stat(path); {
		case err != nil || !os.SameFile(existing, input):
		case at == 0:
			return errors.New("it is the instance file")
		default:
			return errors.New("it is one of the input files")
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// is reports whether a path names the same file, which need not exist yet.
func (o *outFile) is(path string) bool {
	own, _ := os.Stat(o.path)
	other, _ := os.Stat(path)
	return os.SameFile(own, other) || absolute(o.path) == absolute(path)
}

func (o *outFile) pending() (*renameio.PendingFile, error) {
	return renameio.NewPendingFile(o.path, renameio.WithTempDir(filepath.Dir(o.path)),
		renameio.WithPermissions(newFileMode), renameio.WithExistingPermissions())
}

// replace writes the file whole or not at all.
func (o *outFile) replace(write func(io.Writer) error) error {
	return replaceAll([]*outFile{o}, func(_ int, w io.Writer) error { return write(w) })
}

// replaceAll touches none of the files until all are on the disk, and only renaming is left.
func replaceAll(outs []*outFile, write func(at int, w io.Writer) error) error {
	var files []*renameio.PendingFile
	for at, out := range outs {
		file, err := out.pending()
		if err != nil {
			return cannotWrite(out.name, err)
		}
		defer func() { _ = file.Cleanup() }()
		if err = write(at, file); err == nil {
			err = file.Sync()
		}
		if err != nil {
			return cannotWrite(out.name, err)
		}
		files = append(files, file)
	}
	for at, file := range files {
		if err := file.CloseAtomicallyReplace(); err != nil {
			return cannotWrite(outs[at].name, err)
		}
	}
	return nil
}

// streamedFile is replace for contents that come in parts. It keeps its first error for commit.
type streamedFile struct {
	*outFile
	file *renameio.PendingFile
	err  error
}

func (s *streamedFile) Write(part []byte) (int, error) {
	if s.file == nil && s.err == nil {
		s.file, s.err = s.pending()
	}
	if s.err == nil {
		_, s.err = s.file.Write(part)
	}
	return len(part), nil
}

func (s *streamedFile) commit() error {
	if _, _ = s.Write(nil); s.err == nil {
		s.err = s.file.CloseAtomicallyReplace()
	}
	return cannotWrite(s.name, s.err)
}

func (s *streamedFile) discard() {
	if s.file != nil {
		_ = s.file.Cleanup() // it does nothing after commit
	}
}

// cannotWrite words an error, if there is one, without the name of any temporary file.
func cannotWrite(name string, err error) error {
	if err == nil {
		return nil
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

func hasEnding(name string, endings ...string) bool { return slices.Contains(endings, endingOf(name)) }

func endingOf(name string) string { return strings.ToLower(filepath.Ext(name)) }

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
