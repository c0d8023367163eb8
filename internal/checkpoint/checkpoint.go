// Package checkpoint stores a proof in progress, so that a later run can go on with it.
//
// A file is one line, "fleetbound-checkpoint VERSION SHA256", and then the gzipped JSON that the
// hash is of. The hash shows damage; it is no defence against forgery, and bounds in a file that
// passes it are believed.
package checkpoint

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/google/renameio/v2"

	"github.com/fleetbound/fleetbound/internal/colgen/tree"
	"github.com/fleetbound/fleetbound/internal/problem"
)

const (
	magic   = "fleetbound-checkpoint"
	version = 1
	// maxBytes limits a file's contents, packed and unpacked.
	maxBytes = 1 << 30
)

// Contents is what a checkpoint holds. Plan is nil if none was found, and Proof if none was begun.
type Contents struct {
	Plan  problem.Plan
	Proof *tree.State
}

// Save replaces the file, whole or not at all.
func Save(path string, p *problem.Problem, contents Contents) error {
	var body bytes.Buffer
	packer, err := gzip.NewWriterLevel(&body, gzip.BestSpeed)
	if err != nil {
		return err
	}
	if err := errors.Join(json.NewEncoder(packer).Encode(encode(p, contents)), packer.Close()); err != nil {
		return fmt.Errorf("checkpoint %s: %w", path, err)
	}
	file := fmt.Appendf(nil, "%s %d %x\n%s", magic, version, sha256.Sum256(body.Bytes()), body.Bytes())
	if err := renameio.WriteFile(path, file, 0o644); err != nil {
		return fmt.Errorf("checkpoint %s cannot be written: %w", path, err)
	}
	return nil
}

// Load reads a checkpoint of the problem. The error wraps fs.ErrNotExist if there is no file.
func Load(path string, p *problem.Problem) (Contents, error) {
	file, err := os.Open(path)
	if err != nil {
		return Contents{}, fmt.Errorf("checkpoint: %w", err)
	}
	defer func() { _ = file.Close() }()
	contents, err := read(file, p)
	if err != nil {
		return Contents{}, fmt.Errorf("checkpoint %s: %w", path, err)
	}
	return contents, nil
}

func read(r io.Reader, p *problem.Problem) (Contents, error) {
	buffered := bufio.NewReader(io.LimitReader(r, maxBytes))
	line, _ := buffered.ReadSlice('\n')
	var written int
	var sum []byte
	if _, err := fmt.Sscanf(string(line), magic+" %d %x\n", &written, &sum); err != nil {
		return Contents{}, errors.New("the file is not a checkpoint, or its first line is damaged")
	}
	if written != version {
		return Contents{}, fmt.Errorf("the file has format version %d, and this release reads version %d", written, version)
	}
	body, err := io.ReadAll(buffered)
	if err != nil {
		return Contents{}, err
	}
	if actual := sha256.Sum256(body); !bytes.Equal(sum, actual[:]) {
		return Contents{}, errors.New("the file is damaged: its contents do not match their checksum")
	}
	var stored document
	unpacker, err := gzip.NewReader(bytes.NewReader(body))
	if err == nil {
		err = json.NewDecoder(io.LimitReader(unpacker, maxBytes)).Decode(&stored)
	}
	if err != nil {
		return Contents{}, fmt.Errorf("the file is damaged: %w", err)
	}
	if stored.Instance != fingerprint(p) {
		return Contents{}, errors.New("the file belongs to another instance, or to this one with other options")
	}
	contents, err := stored.decode(p)
	if err != nil {
		return Contents{}, fmt.Errorf("the file is damaged: %w", err)
	}
	return contents, nil
}
