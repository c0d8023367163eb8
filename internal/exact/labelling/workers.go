package labelling

import "sync/atomic"

// minParallelWork is the least work for which waking another core pays.
const minParallelWork = 100_000

// forEachVertex does a job for every place in focus, until one fails. If expected says that the work
// is worth it, spare cores take some of the places, each with a mate: a labeller that shares l's
// graph and labels and has scratch space of its own. The job must then write only to what
// belongs to its place or its labeller.
func (l *labeller) forEachVertex(expected Work, job func(l *labeller) bool) bool {
	places, team := len(l.sides[forward].vertices), []*labeller{l}
	if l.shared = expected > minParallelWork && l.pool.Spare() > 0; l.shared {
		team = append(team, l.prepareWorkers(l.pool.Spare())...)
	}
	work, labelsLeft := l.work, l.labelsLeft
	var next atomic.Int32
	var failed atomic.Bool
	l.pool.Each(len(team), func(h int) {
		for head := int(next.Add(1)) - 1; head < places && !failed.Load(); head = int(next.Add(1)) - 1 {
			if team[h].setHead(head); !job(team[h]) {
				failed.Store(true)
			}
		}
	})
	for _, worker := range team[1:] {
		l.work, l.labelsLeft = l.work+worker.work-work, l.labelsLeft+worker.labelsLeft-labelsLeft
	}
	return !failed.Load()
}

func (l *labeller) prepareWorkers(count int) []*labeller {
	const maxWorkers = 3 // a slice has too little work for more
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
