// Package checkpoint stores the best plan and the open nodes of the branch-and-bound trees, so that a later run
// can resume them. checkpoint.go has the file, document.go its JSON, and fingerprint.go the hash of the instance.
//
// A file is one line, "fleetbound-checkpoint VERSION SHA256", and then the gzipped JSON that the
// hash is of. The hash shows damage; it is no defence against forgery, and bounds in a file that
// passes it are believed.
package checkpoint

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"

	"github.com/google/renameio/v2"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	magic = "fleetbound-checkpoint"
	// A file without lists or a log has the plainVersion, so that earlier releases can read it.
	firstVersion, plainVersion, version = 1, 2, 3
	// maxBytes limits a file's contents, packed and unpacked.
	maxBytes = 1 << 30
)

// StepsEnding follows a checkpoint's name in that of the file with the steps of its Log.
const StepsEnding = ".steps"

// Contents is what a checkpoint holds. Plan is nil if none was found, and a tree if it was not begun.
type Contents struct {
	Plan problem.Plan
	// Tree is that of branch-cut-and-price, and Edges that of branch-and-cut. Each alone holds all plans.
	Tree  *bcp.State
	Edges *branchcut.State
	// Log, unless it is nil, records how the trees came to be, for a certificate.
	Log *prooflog.Record
}

// Save replaces the file, whole or not at all. The trees belong to solved, which is p, or p with its big-M costs
// shrunk.
func Save(path string, p, solved *problem.Problem, contents Contents) error {
	var body bytes.Buffer
	packer, err := gzip.NewWriterLevel(&body, gzip.BestSpeed)
	if err != nil {
		return err
	}
	stored, written := encode(p, solved, contents), plainVersion
	if stored.Lists != nil || stored.Log != nil {
		written = version
	}
	text, err := json.Marshal(stored)
	if len(text) > maxBytes {
		return fmt.Errorf("checkpoint %s would be too large to read again; a lower memory limit keeps fewer nodes open", path)
	}
	_, unwritten := packer.Write(text)
	if err := errors.Join(err, unwritten, packer.Close()); err != nil {
		return fmt.Errorf("checkpoint %s: %w", path, err)
	}
	file := fmt.Appendf(nil, "%s %d %x\n%s", magic, written, sha256.Sum256(body.Bytes()), body.Bytes())
	if err := renameio.WriteFile(path, file, 0o644); err != nil {
		if errno, ok := errors.AsType[syscall.Errno](err); ok {
			err = errno // without the name of the temporary file
		}
		return fmt.Errorf("checkpoint %s cannot be written: %w", path, err)
	}
	return nil
}

// Load reads a checkpoint of p. It leaves the trees out unless they belong to solved. The error wraps fs.ErrNotExist
// if there is no file.
func Load(path string, p, solved *problem.Problem) (Contents, error) {
	file, err := os.Open(path)
	if err != nil {
		return Contents{}, fmt.Errorf("checkpoint: %w", err)
	}
	defer func() { _ = file.Close() }()
	contents, err := read(file, p, solved)
	if err != nil {
		return Contents{}, fmt.Errorf("checkpoint %s: %w", path, err)
	}
	return contents, nil
}

func read(r io.Reader, p, solved *problem.Problem) (Contents, error) {
	buffered := bufio.NewReader(io.LimitReader(r, maxBytes))
	line, _ := buffered.ReadSlice('\n')
	var written int
	var sum []byte
	if _, err := fmt.Sscanf(string(line), magic+" %d %x\n", &written, &sum); err != nil {
		return Contents{}, errors.New("the file is not a checkpoint, or its first line is damaged")
	}
	if written < firstVersion || written > version {
		return Contents{}, fmt.Errorf("the file has format version %d, and this release reads versions %d to %d", written, firstVersion, version)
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
	contents, err := stored.decode(solved)
	if err != nil {
		return Contents{}, fmt.Errorf("the file is damaged: %w", err)
	}
	if written == firstVersion {
		contents.migrate(p)
	}
	if cmp.Or(stored.Costs, stored.Instance) != fingerprint(solved) {
		contents.Tree, contents.Edges, contents.Log = nil, nil, nil
	}
	return contents, nil
}

// migrate adds the cutoff to a tree of format version 1, which always had the coarsest tolerance. The releases that
// wrote it let an integer solver close a node, which could be wrong where some routes cost far more than the plan.
// Such a tree is dropped.
func (c *Contents) migrate(p *problem.Problem) {
	cost := p.Cost(c.Plan)
	longest := 0.0
	for _, distance := range p.Matrix() {
		longest = max(longest, distance)
	}
	if c.Plan == nil || slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Max > 0 && t.Fixed+t.Rate*longest > cost }) {
		c.Tree = nil
	} else if c.Tree != nil {
		c.Tree.Cutoff = cost * (1 - bounds.CoarsestTolerance)
	}
}
