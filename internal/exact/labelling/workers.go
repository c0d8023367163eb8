package labelling

import "sync/atomic"

// minParallelWork is the least work for which waking another core pays.
const minParallelWork = 100_000

// forEachVertex calls job with each vertex as the head, and stops at the first failure. If the expected work is
// large, it runs in parallel: each worker is a labeller that shares l's graph and labels, and has its own
// workerState. The job must therefore write only to its own vertex and its own labeller.
func (l *labeller) forEachVertex(expected Work, job func(l *labeller) bool) bool {
	places, team := len(l.sides[forward].vertices), []*labeller{l}
	l.shared = expected > minParallelWork && l.pool.Spare() > 0
	if l.shared {
		team = append(team, l.prepareWorkers(l.pool.Spare())...)
	}
	work, labelsLeft := l.work, l.labelsLeft
	var next atomic.Int32
	var failed atomic.Bool
	l.pool.Each(len(team), func(h int) {
		for head := int(next.Add(1)) - 1; head < places && !failed.Load(); head = int(next.Add(1)) - 1 {
			team[h].setHead(head)
			if !job(team[h]) {
				failed.Store(true)
			}
		}
	})
	for _, worker := range team[1:] {
		l.work, l.labelsLeft = l.work+worker.work-work, l.labelsLeft+worker.labelsLeft-labelsLeft
	}
	return !failed.Load()
}

// prepareWorkers returns up to count copies of the labeller.
func (l *labeller) prepareWorkers(count int) []*labeller {
	const maxWorkers = 3 // a bucket has too little work for more
	count = max(0, min(count, maxWorkers))
	for len(l.workers) < count {
		l.workers = append(l.workers, &labeller{})
	}
	for _, worker := range l.workers[:count] {
		own := worker.workerState
		*worker = *l
		worker.workerState, worker.workers = own, nil
		worker.clearScratch()
	}
	return l.workers[:count]
}
