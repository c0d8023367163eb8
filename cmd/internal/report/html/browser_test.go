package html_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/html"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

var hostileIDs = []string{
	`<script>document.title="x"</script>`, `"><img src=x.png>`, `</title></svg><iframe>`, `</style><!--`, `' onclick='1`,
	`{{.Name}} &amp;`, "\u202eright\x00", "שלום", "東京 🚚", strings.Repeat("W", 300),
}

func hostileTown() *vrp.Instance {
	in := instances.Town(1, len(hostileIDs))
	in.Name, in.VehicleTypes[0].Name, in.VehicleTypes[1].Name = hostileIDs[2]+hostileIDs[9], hostileIDs[1], hostileIDs[9]
	for at, id := range hostileIDs {
		in.Customers[at].ID = id
	}
	return in
}

// timedTown has two depots, a shift and windows, in which one customer of inOrder's plans is late.
func timedTown() *vrp.Instance {
	in := hostileTown()
	in.TimeUnit, in.Depots = time.Minute, []vrp.Depot{{ID: hostileIDs[1], Point: in.Depot}, {ID: hostileIDs[9]}}
	in.Depot, in.VehicleTypes[0].End, in.VehicleTypes[0].Earliest = vrp.Point{}, hostileIDs[9], 60
	in.Customers[0].Latest, in.Customers[1].Earliest = new(30.0), 600
	return in
}

// loadedTown has pickups, a second kind of load and paid time, and a plan that leaves its last customer out.
func loadedTown(t *testing.T) string {
	in, kind := hostileTown(), hostileIDs[0]
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Pickup, c.Demands, c.Penalty = 1, vrp.Amounts{kind: 1}, new(1e6)
	}
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].Capacities, in.VehicleTypes[k].CostPerDuration = &vrp.Amounts{kind: 3}, 0.5
	}
	var plan vrp.Plan
	for place := 1; place < len(in.Customers); place++ {
		plan.Routes = append(plan.Routes, vrp.Route{Type: 1, Customers: []int{place}})
	}
	_, result, err := fleetbound.Check(t.Context(), in, []formats.PlanFile{{Plan: plan}}, fleetbound.Options{Method: "none"})
	if err != nil || result.Cost == nil {
		t.Fatal(result, err)
	}
	return render(t, view.OfResult(in, result, nil), "")
}

func showsLoadsAndWhoIsLeftOut(t *tab) {
	last := hostileIDs[len(hostileIDs)-1]
	t.expect(".left-out td", last, "1,000,000.00")
	t.expect(".loads details:first-child th bdi", "load", hostileIDs[0])
	at := evaluate[[2]float64](t, `(() => {
		const ring = document.querySelector(".map .ring");
		ring.closest(".map").scrollIntoView({block: "center"});
		const {x, y} = ring.getBoundingClientRect();
		return [x, y];
	})()`)
	t.do(chromedp.MouseClickXY(at[0], at[1]))
	t.expect(".tip", last+"\nleft out, penalty 1,000,000.00")
}

// driversPages has three vehicles, and text that would be markup.
func driversPages(t *testing.T) string {
	in := instances.Town(1, 6)
	in.Customers[0].Details = vrp.Details{Name: hostileIDs[0], Address: hostileIDs[1], Note: strings.Repeat("w", 200)}
	var text strings.Builder
	result := inOrder(in, 2)
	if err := html.WriteDrivers(&text, view.OfResult(in, result, nil)); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func givesEachDriverASheet(t *tab) {
	t.expect("#vehicle-0 tbody tr:nth-child(2) .place :is(b, div:not(.note))", hostileIDs[0], hostileIDs[1])
	if sheets := strings.Count(instances.TextOfPDF(t, get(t, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4)))), "\f"); sheets != 3 {
		t.Errorf("%d sheets are printed", sheets)
	}
}

func solved(t *testing.T, in *vrp.Instance) string {
	recorder, err := trace.New(in)
	if err != nil {
		t.Fatal(err)
	}
	result, err := fleetbound.Solve(trace.With(t.Context(), recorder), in, fleetbound.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	subject := view.OfResult(in, result, nil)
	steps, err := recorder.HTML(subject.Layout.At, report.Escape)
	if err != nil {
		t.Fatal(err)
	}
	return render(t, subject, steps)
}

// checked has a valid plan, and one that overloads a vehicle and leaves a customer out.
func checked(t *testing.T, in *vrp.Instance) string {
	files := []formats.PlanFile{{Plan: inOrder(in, 2).Plan}, {Plan: vrp.Plan{Routes: inOrder(in, len(in.Customers)-1).Plan.Routes[:1]}}}
	verdicts, best, err := fleetbound.Check(t.Context(), in, files, fleetbound.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	check := report.NewCheck(in.Name)
	check.Add(hostileIDs[0], "")
	check.Add(hostileIDs[9], "")
	check.Record(in, verdicts, best)
	return render(t, view.OfCheck(in, check, files, best, nil), "")
}

func compared(t *testing.T, in *vrp.Instance) string {
	var entries []report.Entry
	for stops := 1; stops <= 4; stops++ {
		entries = append(entries, report.Entry{Method: fmt.Sprint("stops-", stops), Outcome: report.Finished, Result: inOrder(in, stops)})
		entries[stops-1].Result.LowerBound = nil
	}
	comparison, err := report.Compare(entries)
	if err != nil {
		t.Fatal(err)
	}
	return render(t, view.OfComparison(in, comparison, entries, nil), "")
}

func TestInChromium(t *testing.T) {
	browser := startChromium(t)
	heavy, trips, large := hostileTown(), instances.Town(2, 6), instances.Town(1, 10_000)
	heavy.Customers[1].Demand = 1000
	trips.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 30, FixedCost: 1e4, MaxTrips: 6}}
	for name, c := range map[string]struct {
		html  string
		tests []func(*tab)
	}{
		"solve":      {solved(t, hostileTown()), []func(*tab){namesStayText, printsAll}},
		"check":      {checked(t, hostileTown()), []func(*tab){namesStayText, marksFaults}},
		"compare":    {compared(t, instances.Town(1, 12)), []func(*tab){printsAll, linksUnfold}},
		"matrix":     {solved(t, instances.AsMatrix(instances.Town(3, 12))), []func(*tab){tiesMapToTable, zooms}},
		"trips":      {solved(t, trips), []func(*tab){lightsAllTrips}},
		"clocks":     {checked(t, timedTown()), []func(*tab){namesStayText, showsDays}},
		"loads":      {loadedTown(t), []func(*tab){showsLoadsAndWhoIsLeftOut}},
		"drivers":    {driversPages(t), []func(*tab){givesEachDriverASheet}},
		"infeasible": {solved(t, heavy), nil},
		"large":      {render(t, view.OfResult(large, inOrder(large, 40), nil), ""), nil},
	} {
		t.Run(name, func(t *testing.T) {
			shown := open(browser, t, c.html)
			for _, test := range append(c.tests, fitsAPhone) {
				test(shown)
			}
			if noise := shown.heard(); len(noise) > 0 {
				t.Errorf("the page is not silent: %q", noise)
			}
		})
	}
	t.Run("noise is heard", func(t *testing.T) { hearsNoise(browser, t) })
}

func hearsNoise(browser context.Context, t *testing.T) {
	noise := strings.Join(open(browser, t, `<img src="missing.png"><script>missing()</script>`).heard(), "\n")
	if !strings.Contains(noise, "request for file://") || !strings.Contains(noise, "exception") {
		t.Errorf("heard %q", noise)
	}
}

func namesStayText(t *tab) {
	stops := t.texts(".stops bdi")
	for _, id := range hostileIDs {
		if !slices.Contains(stops, report.Escape(id)) {
			t.Errorf("%q is not among the stops %q", id, stops)
		}
	}
	for place := range hostileIDs { // so that each is shown in a tip
		t.clickStop(0, place)
	}
	if made := t.texts("img, iframe, [onclick], main script"); len(made) > 0 || !strings.HasPrefix(get(t, chromedp.Title()), hostileIDs[2]) {
		t.Errorf("names became %d elements, and the title is %q", len(made), get(t, chromedp.Title()))
	}
}

// clickStop clicks where a map draws the nth of all its stops.
func (t *tab) clickStop(nthMap, nth int) {
	t.Helper()
	at := evaluate[[2]float64](t, fmt.Sprintf(`(() => {
		const lines = document.querySelectorAll(".map .lines")[%d];
		lines.closest(".map").scrollIntoView({block: "center"});
		const stops = [...lines.querySelectorAll(".all .dots")].flatMap(path => path.getAttribute("d").split("M").slice(1));
		const {x, y} = new DOMPoint(...stops[%d].split(" ").map(parseFloat)).matrixTransform(lines.getScreenCTM());
		return [x, y];
	})()`, nthMap, nth))
	t.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (t *tab) expect(selector string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, t.texts(selector)); diff != "" {
		t.Errorf("%s:\n%s", selector, diff)
	}
}

func tiesMapToTable(t *tab) {
	stops, numbers := t.texts(".stops bdi"), t.texts(".routes .number")
	last := len(stops) - 1
	t.clickStop(0, last)
	t.expect(".routes .lit.chosen .number", numbers[len(numbers)-1])
	if tip := t.texts(".tip")[0]; !strings.HasPrefix(tip, stops[last]+" (stop ") {
		t.Errorf("the tip of %s is %q", stops[last], tip)
	}

	t.clickStop(1, 0)
	t.expect(".prices .lit .name", t.texts(".prices .name")[0])

	t.do(chromedp.Click(chromedp.CSS(".routes .row")))
	t.expect(".badge.lit text", "1")
	t.do(chromedp.KeyEvent(kb.ArrowDown))
	t.expect(".badge.lit text", "2")
	if !evaluate[bool](t, `document.querySelector(".lifted .main").innerHTML === document.querySelectorAll(".all .item")[1].innerHTML`) {
		t.Error("the second row lifts another route")
	}

	t.do(chromedp.Click(chromedp.CSS(".legend [data-type]")))
	firstType := evaluate[string](t, `document.querySelector(".legend [data-type]").dataset.type`)
	t.expect(".badge.lit text", t.texts(`.row[data-type="`+firstType+`"] .number`)...)
}

func zooms(t *tab) {
	const width = `document.querySelector(".all").getBoundingClientRect().width`
	before := evaluate[float64](t, width)
	t.do(chromedp.Click(chromedp.CSS(`[title="Zoom in"]`)))
	if grown := evaluate[float64](t, width) / before; grown < 1.9 || grown > 2.1 {
		t.Errorf("the map grew by %v", grown)
	}
}

func lightsAllTrips(t *tab) {
	t.clickStop(0, 0)
	if lit := t.texts(".routes .lit .name"); len(lit) < 2 || lit[1] != fmt.Sprint("van #1, trip 2 of ", len(lit)) {
		t.Errorf("lit are %q", lit)
	}
}

func marksFaults(t *tab) {
	t.expect(".invalid .faulty .number", "1")
	if missed := t.texts(".map .missed"); len(missed) != 1 {
		t.Errorf("%d maps show a customer as not served", len(missed))
	}
}

func showsDays(t *tab) {
	t.expect(".map .depot title", hostileIDs[1], hostileIDs[9], hostileIDs[1], hostileIDs[9])
	t.expect(".call.behind bdi", hostileIDs[0], hostileIDs[0])
	// The wait at the second customer ends where its window opens.
	if apart := evaluate[float64](t, `(() => {
		const call = document.querySelector(".call:has(.waiting)"), box = name => call.querySelector(name).getBBox();
		return box(".waiting").x + box(".waiting").width - box(".window").x;
	})()`); math.Abs(apart) > 0.1 {
		t.Errorf("the wait ends %v from the window", apart)
	}
}

func linksUnfold(t *tab) {
	best := t.texts(".fold[open] > summary b")
	t.do(chromedp.Click(chromedp.CSS(".overview a")))
	t.expect(".fold[open] > summary b", append([]string{"stops-1"}, best...)...)
}

// printsAll wants the plans and rounds that are folded too, and the rows that are scrolled away.
func printsAll(t *tab) {
	text := instances.TextOfPDF(t, get(t, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	text = strings.Join(strings.Fields(text), " ")
	for words, selector := range map[string]string{"Total": ".routes tfoot", "Master solution": ".round"} {
		if got, want := strings.Count(text, words), len(t.texts(selector)); got != want {
			t.Errorf("%q is printed %d times, want %d", words, got, want)
		}
	}
	for _, words := range append(t.texts("h1, h2"), t.texts(".price")...) {
		if !strings.Contains(text, words) {
			t.Errorf("%q is not printed", words)
		}
	}
}

func fitsAPhone(t *tab) {
	t.do(chromedp.EmulateViewport(360, 740, chromedp.EmulateMobile))
	wide := evaluate[[]string](t, `
		for (const fold of document.querySelectorAll("details")) fold.open = true;
		[...document.querySelectorAll("html, .list, .wide, .steps")].filter(e => e.scrollWidth > Math.min(e.clientWidth, 360))
			.map(e => e.tagName + "." + e.className + ": " + e.scrollWidth + " in " + e.clientWidth)`)
	if len(wide) > 0 {
		t.Errorf("on a phone these scroll sideways: %q", wide)
	}
}
