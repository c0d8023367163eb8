package spread

import (
	"cmp"
	"crypto/rand"
	"errors"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
)

// progress is the bound in a task's checkpoint when that was last read.
type progress struct {
	file  watched
	bound float64
}

// tasks lists those in the folder.
func (f Folder) tasks() (names []string) {
	entries, _ := os.ReadDir(string(f)) // what is missed is seen the next time
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), taskPrefix) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// lent lists the tasks that the checkpoint names.
func (c *Coordinator) lent() (tasks []string) {
	for _, n := range c.Tree.Nodes {
		if n.Task != "" && !slices.Contains(tasks, n.Task) {
			tasks = append(tasks, n.Task)
		}
	}
	return tasks
}

// nodesOf returns a task's nodes as they were lent, and the numbers of their logs.
func (c *Coordinator) nodesOf(task string) (nodes []bcp.OpenNode, logs []int) {
	for _, n := range c.Tree.Nodes {
		if n.Task == task {
			nodes, logs = append(nodes, n), append(logs, n.Log)
		}
	}
	return nodes, logs
}

// deal shares the free nodes among new tasks, one for each idle worker. Dealt by rising bound, each gets both hard and easy ones.
func (c *Coordinator) deal() (tasks []string) {
	var free []*bcp.OpenNode
	for at := range c.Tree.Nodes {
		if c.Tree.Nodes[at].Task == "" {
			free = append(free, &c.Tree.Nodes[at])
		}
	}
	slices.SortStableFunc(free, func(a, b *bcp.OpenNode) int { return cmp.Compare(a.Bound, b.Bound) })
	for range min(len(free), c.Workers-len(c.lent())) {
		tasks = append(tasks, taskPrefix+rand.Text())
	}
	for at := 0; tasks != nil && at < len(free); at++ {
		free[at].Task = tasks[at%len(tasks)]
	}
	return tasks
}

// lend writes a task under another name, so that no worker sees half of it.
func (c *Coordinator) lend(task string) error {
	const draft = "draft"
	if err := cmp.Or(os.RemoveAll(c.folder.Path(draft)), os.Mkdir(c.folder.Path(draft), folderMode), c.folder.touch(draft, lockFile)); err != nil {
		return err
	}
	nodes, logs := c.nodesOf(task)
	path := c.folder.Path(draft, treeFile)
	record, err := c.Log.Lend(logs, path+checkpoint.StepsEnding)
	if err != nil {
		return err
	}
	for at := 0; record != nil && at < len(nodes); at++ {
		nodes[at].Log = at + 1
	}
	plan, found := c.Best.Plan()
	if !found {
		plan = nil
	}
	if err := checkpoint.Save(path, c.Problem, c.Problem, checkpoint.Contents{Plan: plan, Tree: &bcp.State{Cutoff: c.Tree.Cutoff, Nodes: nodes}, Log: record}); err != nil {
		return err
	}
	c.Logf("lending %d open nodes of %d", len(nodes), len(c.Tree.Nodes))
	return os.Rename(c.folder.Path(draft), c.folder.Path(task))
}

func (c *Coordinator) load(task string) (checkpoint.Contents, error) {
	contents, err := checkpoint.Load(c.folder.Path(task, treeFile), c.Problem, c.Problem)
	if err == nil && (contents.Tree == nil || c.Log != nil && contents.Log == nil) {
		err = errors.New("its checkpoint lacks the proof")
	}
	if err == nil && contents.Plan != nil {
		c.Best.Offer(contents.Plan) // on which its cutoff relies
	}
	return contents, err
}

func (c *Coordinator) boundOf(task string) float64 {
	if c.progress[task] == nil {
		c.progress[task] = &progress{bound: math.Inf(-1)}
	}
	known := c.progress[task]
	if known.file.changed(c.folder.Path(task, treeFile)) {
		if contents, err := c.load(task); err == nil {
			known.bound = contents.Tree.Bound()
		}
	}
	return known.bound
}

// takeBack replaces a task's nodes by those that its checkpoint leaves open. If that cannot be read, they stay as they were lent.
func (c *Coordinator) takeBack(task string) {
	nodes, logs := c.nodesOf(task)
	contents, err := c.load(task)
	renumber := func(int) int { return 0 }
	if err == nil && c.Log != nil {
		renumber, err = c.Log.Graft(logs, contents.Log, c.folder.Path(task, treeFile)+checkpoint.StepsEnding)
	}
	if err != nil {
		c.Logf("a task is lost, and its nodes are open again: %v", err)
	} else {
		nodes, c.Tree.Cutoff = contents.Tree.Nodes, min(c.Tree.Cutoff, contents.Tree.Cutoff)
		for at := range nodes {
			nodes[at].Log = renumber(nodes[at].Log)
		}
		c.Logf("%d nodes were lent, and %d come back open", len(logs), len(nodes))
	}
	c.Tree.Nodes = slices.DeleteFunc(c.Tree.Nodes, func(n bcp.OpenNode) bool { return n.Task == task })
	for _, n := range nodes {
		n.Task = ""
		c.Tree.Nodes = append(c.Tree.Nodes, n)
	}
	delete(c.progress, task)
}

// removeOtherTasks first renames each, since a worker may still be writing there.
func (c *Coordinator) removeOtherTasks() {
	lent := c.lent()
	for _, task := range c.folder.tasks() {
		if old := c.folder.Path("old-" + task); !slices.Contains(lent, task) && os.Rename(c.folder.Path(task), old) == nil {
			_ = os.RemoveAll(old) // or else it goes with the folder
		}
	}
}
