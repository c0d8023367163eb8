package bench

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
)

// RunHere performs tasks on this machine, so many at a time. It first passes over those that
// another driver has, and then waits for them: that driver may die.
func (f *Folder) RunHere(ctx context.Context, tasks []Task, jobs int) error {
	left := slices.Repeat([]bool{true}, len(tasks))
	for _, wait := range []bool{false, true} {
		workers, working := errgroup.WithContext(ctx)
		workers.SetLimit(jobs)
		for at := range tasks {
			workers.Go(func() (err error) {
				if left[at] && working.Err() == nil {
					left[at], err = f.perform(working, &tasks[at], wait)
				}
				return err
			})
		}
		if err := workers.Wait(); err != nil {
			return err
		}
	}
	return nil
}
