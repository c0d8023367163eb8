package report

import (
	"fmt"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

const checkFormatVersion = 1

// Check is the verdicts on the plans for one instance. Its JSON form is the command line's.
type Check struct {
	FormatVersion int             `json:"format_version"`
	Instance      CheckedInstance `json:"instance"`
	// Error says why the plans were not judged.
	Error string `json:"error,omitempty"`
	// Fault is that of the run that bounded the instance.
	Fault string `json:"fault,omitempty"`
	// Status, LowerBound, BestCost and BestRoutes are of the best plan known, which may be the bound's own.
	Status     fleetbound.Status  `json:"status"`
	LowerBound *float64           `json:"lower_bound"`
	BestCost   *float64           `json:"best_cost"`
	Method     string             `json:"method,omitempty"`
	Seconds    float64            `json:"seconds"`
	Plans      []CheckedPlan      `json:"plans"`
	BestRoutes []fleetbound.Route `json:"best_routes"`
	// Warnings are those about the instance's files.
	Warnings []string `json:"warnings,omitempty"`
}

// CheckedInstance is an instance as it was understood. One that was not read has only its File.
type CheckedInstance struct {
	File         string `json:"file"`
	Name         string `json:"name,omitempty"`
	Customers    int    `json:"customers"`
	VehicleTypes int    `json:"vehicle_types"`
	OpenRoutes   bool   `json:"open_routes"`
	Distances    string `json:"distances,omitempty"`
}

// CheckedPlan is the verdict on one file.
type CheckedPlan struct {
	File string `json:"file"`
	// Folder is the argument under which a study found the file.
	Folder string `json:"folder,omitempty"`
	// Error says why the file could not be read.
	Error string `json:"error,omitempty"`
	// Summary is the verdict in words.
	Summary string `json:"summary"`
	fleetbound.Verdict
}

// NewCheck starts a check in which no plan is judged yet.
func NewCheck(instanceFile string) *Check {
	return &Check{
		FormatVersion: checkFormatVersion, Instance: CheckedInstance{File: instanceFile},
		Status: fleetbound.Unknown, BestRoutes: []fleetbound.Route{},
	}
}

// Add lists a plan as not checked.
func (c *Check) Add(file, folder string) {
	c.Plans = append(c.Plans, CheckedPlan{File: file, Folder: folder, Summary: "not checked", Verdict: fleetbound.Verdict{
		Status: fleetbound.Unknown, Violations: []string{}, ClaimCauses: []string{}, Notes: []string{},
		Fleet: map[string]int{}, Routes: []fleetbound.Route{},
	}})
}

// Unreadable records why a plan cannot be judged.
func (p *CheckedPlan) Unreadable(err error) { p.Error, p.Summary = err.Error(), "unreadable" }

// Record takes in the outcome of fleetbound.Check for the plans that are not unreadable.
func (c *Check) Record(in *vrp.Instance, verdicts []fleetbound.Verdict, best *fleetbound.Result) {
	c.Instance = CheckedInstance{c.Instance.File, in.Name, len(in.Customers), len(in.VehicleTypes), in.OpenRoutes, describeDistances(in)}
	c.Status, c.LowerBound, c.BestCost, c.Method, c.BestRoutes = best.Status, best.LowerBound, best.Cost, best.Method, best.Routes
	c.Fault = best.Fault
	for at := range c.Plans {
		if plan := &c.Plans[at]; plan.Error == "" {
			plan.Verdict, verdicts = verdicts[0], verdicts[1:]
			plan.Summary = c.summarise(&plan.Verdict)
		}
	}
}

func (c *Check) summarise(v *fleetbound.Verdict) string {
	switch {
	case v.Status == fleetbound.Optimal && isClosed(v.Cost, c.LowerBound):
		return "optimal"
	case v.Status == fleetbound.Optimal:
		return "optimal " + nearlyOptimal(*v.Cost, *c.LowerBound)
	case v.Status == fleetbound.Infeasible:
		return "invalid: " + count(len(v.Violations), "violation")
	case v.Status == fleetbound.Unknown:
		return "undecided"
	case c.Status == fleetbound.Optimal && v.AboveAtLeast == nil:
		return "above the optimum, which is 0"
	case c.Status == fleetbound.Optimal && *v.AboveAtLeast <= closedGap/2: // too little for a percentage
		return "at least " + lowerBound(*v.Cost-*c.BestCost) + " above the optimum"
	case c.Status == fleetbound.Optimal:
		return "exactly " + percentNearest(*v.AboveAtLeast) + "% above the optimum"
	}
	summary, link := "valid", "; at least %s%% above the optimum"
	if v.AboveAtMost != nil {
		summary, link = "at most "+percentUp(*v.AboveAtMost)+"% above the optimum", ", and at least %s%%"
	}
	if v.AboveAtLeast != nil && *v.AboveAtLeast >= 1.0/percentSteps {
		summary += fmt.Sprintf(link, percentDown(*v.AboveAtLeast))
	}
	return summary
}

// Text gives the check of an instance that was read as lines of text.
func (c *Check) Text(in *vrp.Instance) string {
	var text strings.Builder
	field := startFields(&text, in)
	if c.BestCost != nil {
		field("Best cost", amount(*c.BestCost)+c.describeBest())
	}
	if c.LowerBound != nil {
		field("Lower bound", boundOn(c.BestCost, *c.LowerBound))
	}
	field("Time", Seconds(c.Seconds))

	rows := [][]string{{"PLAN", "COST", "VERDICT"}}
	for _, plan := range c.Plans {
		rows = append(rows, []string{Escape(plan.File), OrDash(plan.Cost, amount), plan.Summary})
	}
	text.WriteString("\n" + alignedTable(rows))
	for _, plan := range c.Plans {
		remarks := plan.Remarks(in)
		if len(plan.Unserved) > 0 {
			remarks = append(remarks, describeUnserved(plan.Unserved, *plan.CostParts))
		}
		if len(remarks) > 0 {
			text.WriteString("\n" + Escape(plan.File) + "\n")
		}
		for _, remark := range remarks {
			text.WriteString("  " + remark + "\n")
		}
	}
	return text.String()
}

func (c *Check) describeBest() (text string) {
	if isClosed(c.BestCost, c.LowerBound) {
		text = ", the optimum"
	}
	for _, plan := range c.Plans {
		if plan.Valid && isClosed(plan.Cost, c.BestCost) {
			return text
		}
	}
	return text + ", found while bounding"
}

// remarks has all that is wrong with the plan or in doubt.
func (p *CheckedPlan) remarks() (remarks []string) {
	if p.Error != "" {
		remarks = append(remarks, p.Error)
	}
	remarks = append(remarks, p.Violations...)
	if p.ClaimDiffers {
		remarks = append(remarks, p.describeClaim())
	}
	return append(remarks, p.Notes...)
}

func (p *CheckedPlan) describeClaim() string {
	cost := amount(*p.Cost)
	if cost == amount(*p.ClaimedCost) {
		cost = exact(*p.Cost)
	}
	text := fmt.Sprintf("it claims %s, but costs %s; ", exact(*p.ClaimedCost), cost)
	switch {
	case len(p.ClaimCauses) > 0:
		return text + "likely cause: " + strings.Join(p.ClaimCauses, ", and ")
	case p.VehiclesChosen:
		return text + "the claim may be for other vehicles than were chosen here"
	}
	return text + "no likely cause was found"
}
