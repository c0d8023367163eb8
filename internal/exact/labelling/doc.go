// Package labelling solves the pricing problem of branch-cut-and-price: given the master's duals, find the routes of
// negative reduced cost.
//
// For each vehicle type that is an elementary shortest path problem with resource constraints (ESPPRC). The package
// relaxes it to ng-routes (Baldacci, Mingozzi and Roberti 2011) and solves it by bidirectional labelling (Righini and
// Salani 2006), with limited-memory rank-1 cuts (Pecin, Pessoa, Poggi and Uchoa 2017). The same labels serve
// reduced-cost arc fixing and route enumeration. Package pricing has a plain form of the algorithm, which is the one
// to read first.
//
// A label is a path between the depot and a vertex; a vertex, or place, is the depot (0) or a customer. A label's
// cost is its reduced cost, and its use is what it has consumed of the main resource. One exact pricing of a type
//
//   - spreads the duals over the arcs,
//   - extends labels from both ends of a route to the midpoint of the main resource, one bucket of use at a time,
//   - drops each label that another at its vertex dominates, and
//   - concatenates forward and backward labels into routes, skipping those that a completion bound rules out.
//
// Read the files in this order:
//
//	routeset.go, duals.go, dualbound.go      what goes in and what comes out
//	nggraph.go, ng.go                        the entry points, and the ng-route relaxation
//	address.go                               several orders at one address
//	resources.go, move.go, graph.go          each type's resources and arcs
//	loads.go                                 kinds of load, and pickups
//	windows.go, waiting.go                   time windows, a day's duration under them, and paid waiting
//	arccosts.go, rank1.go                    the duals of robust rows, and of rank-1 cuts
//	label.go, labeller.go                    the labels, and the state of one run
//	extend.go, dominance.go                  extension and dominance
//	completion.go, concatenate.go            completion bounds and concatenation
//	heuristic.go                             heuristic pricing
//	arcfixing.go                             arc fixing by reduced cost
//	relaxed.go, coarse.go                    leaving resources out, for a while or for a first run
//	enumerate.go, elementary.go              route enumeration
//	enumerated.go, routetable.go             pricing by inspection
//
// The rest can wait: workers.go, staircase.go, resourcemask.go and internal/simd only add speed, and certificate.go
// serves the proof log.
package labelling
