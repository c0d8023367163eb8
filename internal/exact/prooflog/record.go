package prooflog

import (
	"cmp"
	"errors"
	"slices"
)

// Record is the outline of a log, which a checkpoint stores. The steps themselves are in a file, of which it knows the first
// Size bytes. Nodes are numbered from 1.
type Record struct {
	Size     int64        `json:"size"`
	Checksum uint32       `json:"checksum"`
	Nodes    []nodeRecord `json:"nodes"`
	sources
}

// sources are the proofs that a certificate is chosen from. A tree is a list of its roots, one for each case.
type sources struct {
	MainTree       []int `json:"tree,omitempty"`
	EdgeTree       []int `json:"edges,omitempty"`
	SingleTripTree []int `json:"trips,omitempty"`
	// WholeFleet says that the single-trip relaxation uses every vehicle.
	WholeFleet bool `json:"whole_fleet,omitempty"`
	// Weighing is the best proof of the Lagrangian ascent, and Weighed its bound.
	Weighing []packed `json:"lagrangian,omitempty"`
	Weighed  float64  `json:"lagrangian_bound,omitempty"`
}

// Keep makes a new log keep its steps in a file that outlasts the run. If earlier is not nil, it goes on from there.
func (l *Log) Keep(path string, earlier *Record) error {
	if earlier == nil {
		return l.store.open(path, 0, 0)
	}
	for _, record := range earlier.Nodes {
		l.newNode().nodeRecord = record
	}
	l.sources = earlier.sources
	return l.store.open(path, earlier.Size, earlier.Checksum)
}

// Record returns all that was logged so far, once that is safely on the disk.
func (l *Log) Record() (*Record, error) {
	if l == nil {
		return nil, nil
	}
	l.mu.Lock()
	l.flush(0)
	l.packLagrangian()
	record, err := &Record{Size: l.store.size, Checksum: l.store.checksum, sources: l.sources}, l.store.err
	for _, n := range l.nodes {
		copied := n.nodeRecord
		copied.Steps = slices.Clone(n.Steps)
		record.Nodes = append(record.Nodes, copied)
	}
	l.mu.Unlock()
	return record, cmp.Or(err, l.store.file.Sync())
}

// Has reports whether a node has that number. It is false for a nil Record.
func (r *Record) Has(number int) bool { return r != nil && 1 <= number && number <= len(r.Nodes) }

// Check makes sure that the nodes form trees.
func (r *Record) Check() error {
	ok := r.Size > 0 && !slices.ContainsFunc(slices.Concat(r.MainTree, r.EdgeTree, r.SingleTripTree), func(root int) bool { return !r.Has(root) })
	for at, n := range r.Nodes {
		ok = ok && (n.Down == 0 || n.Down > at+1 && r.Has(n.Down+1)) && (n.Other == 0 || r.Has(n.Other))
	}
	if !ok {
		return errors.New("its log makes no sense")
	}
	return nil
}

// Reopen drops what a node did after a checkpoint noted it as open: its children, and its enumeration unless that was noted too.
func (r *Record) Reopen(number int, enumerated bool) {
	n := &r.Nodes[number-1]
	n.Down, n.Row = 0, nil
	if at := slices.IndexFunc(n.Steps, step.isList); at >= 0 && !enumerated {
		n.Steps, n.Finest = n.Steps[:at], anyScale
	}
}
