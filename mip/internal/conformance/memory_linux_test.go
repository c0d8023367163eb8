package conformance

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"testing"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
)

// withRoom runs work while the address space can grow by only so many bytes.
func withRoom(t *testing.T, bytes int, work func()) {
	t.Helper()
	var usual syscall.Rlimit
	var pages int
	sizes, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(sizes), &pages); err != nil || syscall.Getrlimit(syscall.RLIMIT_AS, &usual) != nil {
		t.Fatal("the address space cannot be measured: ", err)
	}
	limit := func(to syscall.Rlimit) {
		if err := syscall.Setrlimit(syscall.RLIMIT_AS, &to); err != nil {
			t.Fatal(err)
		}
	}
	limit(syscall.Rlimit{Cur: uint64(pages*os.Getpagesize() + bytes), Max: usual.Max})
	defer limit(usual)
	work()
}

func TestLackOfMemoryInAnEditIsAnErrorOfTheNextSolve(t *testing.T) {
	// With one arena, malloc has no address space in reserve.
	const oneArena = "glibc.malloc.arena_max=1:glibc.malloc.mmap_threshold=1000000"
	if os.Getenv("GLIBC_TUNABLES") != oneArena {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "GLIBC_TUNABLES="+oneArena)
		if output, err := child.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, output)
		}
		return
	}
	// The matrix takes 48 MB, and the room left is for Go's threads.
	const size, room = 2000, 24 << 20
	full := mip.Sparse{Value: slices.Repeat([]float64{1}, size)}
	for row := range int32(size) {
		full.Index = append(full.Index, row)
	}
	lp := clp.New(&mip.Model{Rows: make([]mip.Row, size), Columns: slices.Repeat([]mip.Column{{Upper: 1, Entries: full}}, size)})
	var clone mip.LP
	withRoom(t, room, func() {
		clone = lp.Clone()
		lp.AddColumns([]mip.Column{{Upper: 1, Entries: full}})
	})
	for name, broken := range map[string]mip.LP{"cloned": clone, "grown": lp} {
		broken.SetCost(0, 1)
		broken.DeleteRows([]int{0})
		broken.SetBasis(broken.Basis())
		_, err := broken.Solve(t.Context(), mip.LPOptions{})
		if rows, columns := broken.Size(); err == nil || len(broken.Duals()) != rows || len(broken.Values()) != columns || broken.(interface{ Ray() []float64 }).Ray() != nil {
			t.Errorf("%s: error %v, %d duals and %d values", name, err, len(broken.Duals()), len(broken.Values()))
		}
		broken.Close()
	}
	exercise(t, 1)
}
