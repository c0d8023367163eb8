package report

import (
	"fmt"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

const comparisonFormatVersion = 1

// Comparison is several methods' answers to one instance. Its JSON form is the command line's.
type Comparison struct {
	FormatVersion int `json:"format_version"`
	// Status, Reason, BestCost and LowerBound are what all the runs show together.
	Status      fleetbound.Status `json:"status"`
	Reason      string            `json:"reason,omitempty"`
	BestCost    *float64          `json:"best_cost"`
	BestMethod  string            `json:"best_method,omitempty"`
	LowerBound  *float64          `json:"lower_bound"`
	BoundMethod string            `json:"bound_method,omitempty"`
	Seconds     float64           `json:"seconds"`
	Methods     []Entry           `json:"methods"`
	// Warnings are those about the input.
	Warnings []string `json:"warnings,omitempty"`
}

// Outcome says what became of a method's run.
type Outcome string

// A run that ends at its time limit is Finished. Only that and Interrupted have a result.
const (
	Finished    Outcome = "finished"
	Interrupted Outcome = "interrupted"
	Refused     Outcome = "refused"
	Failed      Outcome = "failed"
	Skipped     Outcome = "skipped"
)

// Entry is one method's part of a comparison.
type Entry struct {
	Method string `json:"method"`
	// Parameters has those that the user set.
	Parameters map[string]string `json:"parameters,omitempty"`
	Outcome    Outcome           `json:"outcome"`
	// Reason says why there is no result.
	Reason string `json:"reason,omitempty"`
	// Gap is to the comparison's lower bound, where the result's own gap is to the method's.
	Gap    *float64           `json:"gap"`
	Result *fleetbound.Result `json:"result"`
}

// Compare takes the cheapest plan and the highest bound of the entries, the first of equals, and
// fills in each gap. It also returns an error if the results contradict each other.
func Compare(entries []Entry) (*Comparison, error) {
	c := &Comparison{FormatVersion: comparisonFormatVersion, Status: fleetbound.Unknown, Methods: entries}
	for _, entry := range entries {
		if entry.Result != nil {
			c.take(entry.Method, entry.Result)
		}
	}
	if c.BestCost == nil {
		return c, nil
	}
	impossible := c.Status == fleetbound.Infeasible
	c.Status, c.Reason = fleetbound.Feasible, ""
	if impossible || c.LowerBound != nil && *c.LowerBound > *c.BestCost*(1+closedGap) {
		err := fmt.Errorf("fault: the plan of %s, which costs %v, contradicts the proof of %s", c.BestMethod, *c.BestCost, c.BoundMethod)
		c.LowerBound, c.BoundMethod = nil, ""
		return c, err
	}
	if c.LowerBound == nil {
		return c, nil
	}
	c.LowerBound = new(min(*c.LowerBound, *c.BestCost))
	if c.gapOf(*c.BestCost) <= closedGap {
		c.Status = fleetbound.Optimal
	}
	for at, entry := range entries {
		if entry.Result != nil && entry.Result.Cost != nil {
			entries[at].Gap = new(c.gapOf(*entry.Result.Cost))
		}
	}
	return c, nil
}

func (c *Comparison) take(method string, result *fleetbound.Result) {
	if result.Cost != nil && (c.BestCost == nil || *result.Cost < *c.BestCost) {
		c.BestCost, c.BestMethod = result.Cost, method
	}
	switch {
	case c.Status == fleetbound.Infeasible:
	case result.Status == fleetbound.Infeasible:
		c.Status, c.Reason, c.LowerBound, c.BoundMethod = result.Status, result.Reason, nil, method
	case result.LowerBound != nil && (c.LowerBound == nil || *result.LowerBound > *c.LowerBound):
		c.LowerBound, c.BoundMethod = result.LowerBound, method
	}
}

func (c *Comparison) gapOf(cost float64) float64 {
	if cost == 0 {
		return 0
	}
	return (cost - *c.LowerBound) / cost
}

// Text gives the comparison as lines of text. The instance is nil if it was never read.
func (c *Comparison) Text(in *vrp.Instance) string {
	var text strings.Builder
	field := startFields(&text, in)
	field("Status", describeStatus(&fleetbound.Result{Status: c.Status, Reason: c.Reason, Cost: c.BestCost, LowerBound: c.LowerBound}))
	if c.BestCost != nil {
		field("Best cost", amount(*c.BestCost)+", by "+c.BestMethod)
	}
	if c.LowerBound != nil {
		field("Lower bound", boundOn(c.BestCost, *c.LowerBound)+", by "+c.BoundMethod)
	}
	field("Time", Seconds(c.Seconds))

	rows := [][]string{{"METHOD", "COST", "GAP", "TIME", "FLEET"}}
	for _, entry := range c.Methods {
		rows = append(rows, entry.cells(in, amount, gap))
	}
	return text.String() + "\n" + alignedTable(rows)
}

// cells returns the entry's row. Without a plan, the last cell gives the reason in place of the fleet.
func (e *Entry) cells(in *vrp.Instance, printCost, printGap func(float64) string) []string {
	if e.Result == nil {
		return []string{Escape(e.Method), "-", "-", "-", string(e.Outcome) + ": " + Escape(e.Reason)}
	}
	fleetText := "no plan: " + string(e.Result.Status)
	if e.Result.Cost != nil {
		fleetText = describeFleet(in, e.Result.Fleet)
	}
	if e.Outcome == Interrupted {
		fleetText += " (interrupted)"
	}
	return []string{e.Method, OrDash(e.Result.Cost, printCost), OrDash(e.Gap, printGap), Seconds(e.Result.Seconds), fleetText}
}
