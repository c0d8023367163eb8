// Package convert writes an instance in any format that can hold its rules.
//
// Each format lists the rules that it holds, and a refusal names any other. What is written
// is also read again and compared, so that no oversight in those lists changes a problem.
package convert

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// Copy is an instance in some format.
type Copy struct {
	// Files starts with the main one.
	Files []File
	// Warnings say what the copy lacks, or has in another form, that affects no plan.
	Warnings []string
}

// File is one file of a copy. Its role is empty, Fleet, or one of OptionalTables.
type File struct {
	Role    string
	Content []byte
}

// RefusalError says that a format cannot hold an instance.
type RefusalError struct {
	Format string
	// Rules names what it cannot hold.
	Rules []string
	// Able names the formats that can.
	Able []string
	// Waivers are the flags that would drop all those rules, if there are such.
	Waivers []string
}

func (r *RefusalError) Error() string {
	message := fmt.Sprintf("the %s format cannot hold %s, and to leave that out would change the problem", r.Format, strings.Join(r.Rules, ", "))
	if len(r.Able) > 0 {
		message += "; formats that can: " + strings.Join(r.Able, ", ")
	}
	if len(r.Waivers) > 0 {
		message += "; to change it on purpose, add " + strings.Join(r.Waivers, " ")
	}
	return message
}

// Write fails with a *RefusalError unless the files, read again, are the same problem. The instance
// must be valid.
func (f Format) Write(in *vrp.Instance) (*Copy, error) {
	refusal := f.precheck(in)
	if refusal == nil {
		copied, err := f.writeWithAnyLabels(in)
		if refusal, _ = errors.AsType[*RefusalError](err); refusal == nil {
			return copied, err
		}
	}
	for _, other := range Formats {
		if other.Name != f.Name && other.precheck(in) == nil {
			refusal.Able = append(refusal.Able, other.Name)
		}
	}
	return nil, refusal
}

func (f Format) refuse(what string) *RefusalError {
	return &RefusalError{Format: f.Name, Rules: []string{what}}
}

// precheck gives the refusal that can be told without writing, or nil.
func (f Format) precheck(in *vrp.Instance) *RefusalError {
	refusal := &RefusalError{Format: f.Name}
	for _, lacked := range f.lacks(in) {
		if lacked.binds(in) {
			refusal.Rules, refusal.Waivers = append(refusal.Rules, lacked.name), append(refusal.Waivers, lacked.waiver)
		}
	}
	if slices.Contains(refusal.Waivers, "") {
		refusal.Waivers = nil
	}
	if refusal.Rules != nil {
		return refusal
	}
	if _, err := f.layOut(in); err != nil {
		return f.refuse(err.Error())
	}
	return nil
}

func (f Format) writeWithAnyLabels(in *vrp.Instance) (*Copy, error) {
	const leftOut = " is left out: the format has no place for it, and here it affects no plan"
	var unfaithful string
	for _, relabel := range relabellings {
		copied, err := f.render(relabel(in))
		if err != nil {
			return nil, err
		}
		read, err := copied.read(f.Ending)
		if _, unreadable := errors.AsType[*formats.Error](err); unreadable {
			unfaithful = fmt.Sprintf("this instance so that it can be read again (%v)", err)
		} else if err != nil {
			return nil, err
		} else if unfaithful = difference(in, read); unfaithful == "" {
			for _, lacked := range f.lacks(in) {
				copied.Warnings = append(copied.Warnings, lacked.name+leftOut)
			}
			copied.Warnings = append(copied.Warnings, lostLabels(in, read)...)
			return copied, nil
		}
	}
	return nil, f.refuse(unfaithful)
}

func (f Format) render(in *vrp.Instance) (*Copy, error) {
	l, err := f.layOut(in)
	if err != nil {
		return nil, f.refuse(err.Error())
	}
	copied := &Copy{Warnings: l.notes}
	for _, p := range l.parts {
		var content limitedBuffer
		if err := p.write(&content); errors.Is(err, errTooLarge) {
			return nil, f.refuse(err.Error())
		} else if err != nil {
			return nil, err
		}
		copied.Files = append(copied.Files, File{p.role, content.buffer.Bytes()})
	}
	return copied, nil
}

var errTooLarge = fmt.Errorf("this instance within %d MiB, the most that is read", formats.MaxFileBytes>>20)

// limitedBuffer takes no more than the readers do.
type limitedBuffer struct{ buffer bytes.Buffer }

func (r *limitedBuffer) Write(p []byte) (int, error) {
	if r.buffer.Len()+len(p) > formats.MaxFileBytes {
		return 0, errTooLarge
	}
	return r.buffer.Write(p)
}

// fitsMatrix names what needs a matrix, if there are too many customers for one.
func fitsMatrix(in *vrp.Instance, mostCustomers int) error {
	what := "rounding " + in.Rounding.String()
	switch {
	case len(in.Customers)+in.DepotCount()-1 <= mostCustomers:
		return nil
	case matrix.stated(in):
		return fmt.Errorf("%s for more than %d customers", matrix.name, mostCustomers)
	case in.Durations != nil:
		return fmt.Errorf("%s for more than %d customers", durations.name, mostCustomers)
	case greatCircles.stated(in) && !isRounded(in):
		what = greatCircles.name
	}
	return fmt.Errorf("%s, except as a matrix, which is for at most %d customers", what, mostCustomers)
}

const privateFile = 0o600

// read reads the files as the command line would.
func (c *Copy) read(ending string) (*vrp.Instance, error) {
	if len(c.Files) == 1 {
		in, _, err := formats.Read(bytes.NewReader(c.Files[0].Content), "copy"+ending)
		return in, err
	}
	folder, err := os.MkdirTemp("", "fleetbound-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	paths := map[string]string{}
	for _, file := range c.Files {
		paths[file.Role] = filepath.Join(folder, cmp.Or(file.Role, "customers")+ending)
		if err := os.WriteFile(paths[file.Role], file.Content, privateFile); err != nil {
			return nil, err
		}
	}
	in, _, err := formats.ReadFiles(paths[""], formats.Companions{Fleet: paths[Fleet], Depots: paths[depotsRole], Distances: paths[distancesRole], Durations: paths[durationsRole]})
	if fault, ok := errors.AsType[*formats.Error](err); ok {
		fault.File = filepath.Base(fault.File)
	}
	return in, err
}
