package convert

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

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
	in, _, err := formats.ReadFiles(paths[""], formats.Companions{Fleet: paths[Fleet], Distances: paths[Distances]})
	if fault, ok := errors.AsType[*formats.Error](err); ok {
		fault.File = filepath.Base(fault.File)
	}
	return in, err
}
