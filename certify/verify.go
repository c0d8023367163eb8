// Package certify checks a certificate: it proves a lower bound again, from the instance alone.
// It shares no code with the solver, needs no LP library, and trusts nothing in the file.
//
// The proof is by contradiction. Suppose that some plan costs less than the claim. A node holds
// what is known of that plan; each step of the certificate learns more, splits the node into
// cases that cover it, or shows that the plan cannot be there. When no node is left, there is no
// such plan. docs/certificates.md has the format and the argument for each step.
//
// Read verify.go, parallel.go and node.go for that loop, then arithmetic.go, model.go, loads.go and roads.go. branch.go has the branching decisions,
// and duals.go the rows. graph.go, label.go, labeller.go and enumerate.go solve the pricing problem again, by
// bidirectional labelling of ng-routes in integers, with the times of windows.go. edges.go and multistar.go check the edge model.
// combinatorial.go, lagrangian.go, qroute.go and shrink.go check
// the steps that need no tree.
package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	defaultMemoryLimit = 4e9
	// optimalGap is the largest gap that counts as optimal.
	optimalGap = 1e-6
	// sameCost allows for the order in which a plan's cost is summed.
	sameCost = 1e-9
)

// Options limit what Verify takes of the machine. The zero value is the default of each.
type Options struct {
	// MemoryLimit is about the most bytes that a step may take; one that needs more is rejected.
	// Steps that run side by side share it. The default is 4 GB.
	MemoryLimit int64
	// Threads is the number of cores to use, by default all. Whether a certificate is verified does not depend on it.
	Threads int
	// Progress, unless it is nil, is told how many steps have passed, on the goroutine that called Verify.
	Progress interface{ Checked(steps, all int) }
}

// Verdict is what a certificate proves. Its JSON form is the command line's.
type Verdict struct {
	// Verified is false if the certificate was rejected. Reason then says why, and nothing else is set.
	Verified bool `json:"verified"`
	// LowerBound is nil where the instance is Infeasible.
	LowerBound *float64 `json:"lower_bound"`
	// Cost is that of the certificate's plan, which obeys every rule, or nil if it has none.
	Cost *float64 `json:"cost"`
	// Optimal says that cost − lower bound ≤ 10⁻⁶ × cost.
	Optimal    bool   `json:"optimal"`
	Infeasible bool   `json:"infeasible"`
	Reason     string `json:"reason"`
}

// Verify checks a certificate against an instance. A certificate that is wrong or damaged gives a
// Verdict; the error is for an instance that is not valid, a reader that fails, or a context that ends.
func Verify(ctx context.Context, instance *vrp.Instance, file io.Reader, options Options) (Verdict, error) {
	if instance == nil {
		return Verdict{}, errors.New("the instance is nil")
	}
	if err := instance.Validate(); err != nil {
		return Verdict{}, err
	}
	packed, err := io.ReadAll(io.LimitReader(file, certificate.MaxPackedBytes+1))
	if err != nil {
		return Verdict{}, err
	}
	options.MemoryLimit = cmp.Or(max(options.MemoryLimit, 0), defaultMemoryLimit)
	options.Threads = min(cmp.Or(max(options.Threads, 0), runtime.GOMAXPROCS(0)), maxAhead)
	verdict, err := verify(ctx, instance, packed, options)
	switch {
	case err == nil:
		return verdict, nil
	case errors.Is(err, errPanic):
		panic(err)
	case ctx.Err() != nil:
		return Verdict{}, ctx.Err()
	}
	return Verdict{Reason: err.Error()}, nil
}

func verify(ctx context.Context, in *vrp.Instance, packed []byte, o Options) (verdict Verdict, err error) {
	for _, rule := range in.Rules() {
		if !slices.Contains(knownRules, rule) && !slices.Contains(rulesOnOrder, rule) {
			return verdict, fmt.Errorf("the verifier cannot handle %s", rule.Phrase())
		}
	}
	steps, claim, err := certificate.Open(packed)
	if err != nil {
		return verdict, err
	}
	if claim.Customers != len(in.Customers) || claim.Types != len(in.VehicleTypes) {
		return verdict, fmt.Errorf("it is for %d customers and %d vehicle types, and the instance has %d and %d",
			claim.Customers, claim.Types, len(in.Customers), len(in.VehicleTypes))
	}
	if verdict.Cost, err = checkPlan(in, claim); err != nil {
		return verdict, err
	}
	var open []child
	if claim.Infeasible || claim.LowerBound > 0 { // no cost is negative
		m, err := newModel(in, claim)
		if err != nil {
			return verdict, err
		}
		m.cores = &cores{used: make(chan struct{}, o.Threads)}
		open = []child{{parent: &task{done: true, children: []node{newNode(m, 0, o.MemoryLimit)}}}}
	}
	if err := follow(ctx, steps, open, o); err != nil {
		return verdict, err
	}
	if verdict.Verified, verdict.Infeasible = true, claim.Infeasible; !claim.Infeasible {
		verdict.LowerBound = &claim.LowerBound
		verdict.Optimal = verdict.Cost != nil && *verdict.Cost-claim.LowerBound <= optimalGap**verdict.Cost
	}
	return verdict, nil
}

// checkPlan returns the cost of the certificate's plan, if it has one.
func checkPlan(in *vrp.Instance, claim *certificate.Header) (*float64, error) {
	if claim.Cost == nil {
		return nil, nil
	}
	var plan vrp.Plan
	for _, trip := range claim.Plan {
		plan.Routes = append(plan.Routes, vrp.Route(trip))
	}
	switch checked := in.Check(plan); {
	case !checked.Feasible():
		return nil, fmt.Errorf("its plan breaks a rule: %s", checked.Violations[0].Message)
	case math.Abs(checked.Cost-*claim.Cost) > sameCost*checked.Cost:
		return nil, fmt.Errorf("its plan costs %v, not %v: it is for another instance, or for this one with other options", checked.Cost, *claim.Cost)
	case claim.Infeasible || claim.LowerBound > checked.Cost:
		return nil, fmt.Errorf("its own plan, which costs %v, contradicts its claim", checked.Cost)
	default:
		return &checked.Cost, nil
	}
}

// task is a line of the proof, or its end.
type task struct {
	line   int
	offset int64
	step   *certificate.Step
	// on is the step's node, until the step is started.
	on                   child
	hasStep, isEnd, done bool
	// Only once the task is done may these be read. kept is the memory that the children take beyond their parent's.
	children []node
	kept     int64
	err      error
}

// child names a node, which is not known until its parent's step has passed.
type child struct {
	parent *task
	index  int
}

func (t *task) isReady() bool {
	return t.on.parent != nil && t.on.parent.done && t.on.parent.err == nil
}

// childCount lets the tree be laid out before its steps are checked. The other steps have no children.
var childCount = map[string]int{
	certificate.Narrow: 1, certificate.List: 1, certificate.Ceiling: 1, certificate.Shrink: 1, certificate.Split: 1,
	certificate.Order: 1, certificate.Trips: 1, certificate.Branch: 2, certificate.Cases: 2, certificate.Count: 2,
}

// readTask gives the next step the last of the open nodes, and opens its children instead.
func readTask(steps *certificate.Reader, open *[]child) *task {
	step, err := steps.Next()
	t, last := &task{line: steps.Line, offset: steps.Offset, done: true}, len(*open)-1
	switch {
	case errors.Is(err, io.EOF) && last < 0:
		t.isEnd = true
	case errors.Is(err, io.EOF):
		t.err = errors.New("the proof ends while a branch is still open")
	case err != nil:
		t.err = err
	case last < 0:
		t.err = errors.New("the proof goes on after its last branch is closed")
	default:
		t.step, t.on, t.hasStep, t.done, *open = step, (*open)[last], true, false, (*open)[:last]
		for index := childCount[step.Kind] - 1; index >= 0; index-- { // the first is taken next
			*open = append(*open, child{t, index})
		}
	}
	return t
}

// check fails if the step has a child that readTask did not open, since no line would close that.
func (t *task) check(ctx context.Context, n node) (err error) {
	if t.children, err = n.apply(ctx, t.step); err != nil {
		return err
	} else if len(t.children) > 0 {
		t.kept = n.memory - t.children[0].memory
	}
	return within("children", childCount[t.step.Kind], childCount[t.step.Kind], len(t.children))
}
