package labelling

import "sync/atomic"

// worthSharing is the least work for which waking another core pays.
const worthSharing = 100_000

// eachHead does a job for every place in focus, until one fails. If expected says that the work
// is worth it, spare cores take some of the places, each with a mate: a labeller that shares l's
// graph and labels and has scratch space of its own. The job must then write only to what
// belongs to its place or its labeller.
func (l *labeller) eachHead(expected Work, job func(l *labeller) bool) bool {
	places, hands := len(l.sides[forward].shelves), []*labeller{l}
	if l.shared = expected > worthSharing && l.crew.Spare() > 0; l.shared {
		hands = append(hands, l.briefMates(l.crew.Spare())...)
	}
	work, labelsLeft := l.work, l.labelsLeft
	var next atomic.Int32
	var failed atomic.Bool
	l.crew.Each(len(hands), func(h int) {
		for head := int(next.Add(1)) - 1; head < places && !failed.Load(); head = int(next.Add(1)) - 1 {
			if hands[h].focus(head); !job(hands[h]) {
				failed.Store(true)
			}
		}
	})
	for _, mate := range hands[1:] {
		l.work, l.labelsLeft = l.work+mate.work-work, l.labelsLeft+mate.labelsLeft-labelsLeft
	}
	return !failed.Load()
}

func (l *labeller) briefMates(count int) []*labeller {
	const mostMates = 3 // a slice has too little work for more
	count = max(0, min(count, mostMates))
	for len(l.mates) < count {
		l.mates = append(l.mates, &labeller{})
	}
	for _, mate := range l.mates[:count] {
		own := mate.scratchpad
		*mate = *l
		mate.scratchpad, mate.mates = own, nil
		mate.clearScratch()
	}
	return l.mates[:count]
}
