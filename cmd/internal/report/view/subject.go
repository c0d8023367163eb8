// Package view works out what the HTML report and the figures show: the words, where each place
// lies, the routes with their styles, and the curves. It draws nothing itself.
package view

import (
	"cmp"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// Subject is all that is shown of one call. Its texts are plain, with control characters escaped.
type Subject struct {
	Name, About string
	report.Answer
	// Status sets the tone of the answer.
	Status fleetbound.Status
	Facts  []Fact
	// Overview sets several plans, methods or instances side by side.
	Overview *Table
	Remarks  []string
	// Warnings, Notes and Columns say how the instance was read.
	Warnings, Notes []string
	Columns         []formats.Column

	// Instance and Layout are nil for a study, which has Parts instead. The instance is without
	// its matrices, which a study could not keep for all.
	Instance *vrp.Instance
	Layout   *Layout
	Parts    []*Subject

	// Plans has at least one, which has no routes if there is no plan. Lead is the best of them.
	Plans []*Plan
	Lead  *Plan
	Chart *Chart
	// Prices has the customers' dual prices in their order. PricesStated says that they come from a file.
	Prices       []float64
	PricesStated bool
}

// Fact is a figure under the answer.
type Fact struct{ Name, Value, Note string }

// Table has its figures in the columns from FirstFigure to before EndOfFigures.
type Table struct {
	Title                     string
	Head                      []string
	Rows                      []Row
	FirstFigure, EndOfFigures int
}

// Row is a row of a table, and the plan or part that it is about, if any.
type Row struct {
	Cells []string
	Plan  *Plan
	Part  *Subject
}

// OfResult shows a call of solve or bound. The result's time is on the history's clock.
func OfResult(in *vrp.Instance, result *fleetbound.Result, history []fleetbound.Progress) *Subject {
	var plans []*Plan
	if result.Cost != nil {
		plans = append(plans, newPlan(in, result.Plan))
	}
	s := newSubject(in, plans...)
	s.Answer, s.Status = report.AnswerOf(result), result.Status
	if advice := report.PartialAdvice(in); result.Cost == nil && advice != "" {
		s.Detail += " Hint: " + advice + "."
	}
	s.addFigures("Cost", result.Cost, result.LowerBound)
	if result.Estimate != nil {
		s.Facts = append(s.Facts, Fact{"Estimate", report.Amount(*result.Estimate), "not a bound"})
	}
	if result.Fault != "" {
		s.Detail += " Something went wrong on the way, but the figures hold: " + report.Escape(result.Fault) + "."
	}
	s.addTime(result.Seconds, "method "+report.Escape(result.Method))
	s.addProof(result, history)
	return s
}

// newSubject takes the first plan for the lead.
func newSubject(in *vrp.Instance, plans ...*Plan) *Subject {
	if len(plans) == 0 {
		plans = append(plans, noPlan(in))
	}
	light := *in
	light.Distances, light.Durations, light.Profiles = nil, nil, nil
	s := &Subject{
		Name: report.Escape(in.Name), About: report.About(in),
		Instance: &light, Layout: LayOut(in), Plans: plans, Lead: plans[0],
	}
	s.assignStyles()
	return s
}

// AddReading adds what the user should know of how the instance was read.
func (s *Subject) AddReading(read *formats.Reading) {
	s.Detail = report.Qualified(s.Detail, read)
	for _, warning := range read.Warnings {
		s.Warnings = append(s.Warnings, report.Escape(warning))
	}
	for _, note := range read.Notes {
		s.Notes = append(s.Notes, report.Escape(note))
	}
	for _, c := range read.Columns {
		heading := strings.Join(strings.Fields(c.Heading), " ")
		s.Columns = append(s.Columns, formats.Column{
			Table: report.Escape(c.Table), Place: c.Place, Heading: report.Escape(heading), Field: report.Escape(c.Field), Unit: report.Escape(c.Unit),
		})
	}
}

// ID returns the id of a place as it is shown.
func (s *Subject) ID(place int) string { return PlaceName(s.Instance, place) }

// PlaceName returns the id of a customer or a depot as it is shown. The only depot may have none.
func PlaceName(in *vrp.Instance, place int) string {
	if place > 0 {
		return report.Escape(in.Customers[place-1].ID)
	}
	return report.Escape(cmp.Or(in.DepotAt(place).ID, "depot"))
}

func (s *Subject) addFigures(costName string, cost, bound *float64) {
	if cost != nil {
		s.Facts = append(s.Facts, Fact{Name: costName, Value: report.Amount(*cost), Note: report.Escape(s.Instance.Units.Money)})
		s.addChoices(s.Lead)
	}
	if bound != nil {
		text, note := report.BoundOn(cost, *bound)
		s.Facts = append(s.Facts, Fact{"Lower bound", text, note})
	}
	if cost != nil && bound != nil && *cost > 0 {
		s.Facts = append(s.Facts, Fact{"Gap", report.Gap((*cost - max(*bound, 0)) / *cost), "of the cost, at most"})
	}
}

func (s *Subject) addTime(seconds float64, note string) {
	s.Facts = append(s.Facts, Fact{"Time", report.Seconds(seconds), note})
}

// addProof adds the curves and the prices of one run.
func (s *Subject) addProof(result *fleetbound.Result, history []fleetbound.Progress) {
	s.Chart = newChart(costSeries("Best plan", methodStyle(0), history, result), boundSeries("Lower bound", history, result))
	s.setPrices(result.DualPrices)
}

// setPrices takes prices only if every customer has one.
func (s *Subject) setPrices(byID map[string]float64) {
	var prices []float64
	for _, customer := range s.Instance.Customers {
		price, priced := byID[customer.ID]
		if !priced {
			return
		}
		prices = append(prices, price)
	}
	s.Prices = prices
}
