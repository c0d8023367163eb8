// Package html writes the HTML report: one file that fetches nothing and can be read without scripts.
package html

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

const (
	formatVersion = 1
	// maxStops is what all of a page's maps may hold together. Far beyond it, browsers crawl.
	maxStops = 100_000
	// maxThumbnailCustomers is the most customers of which a small map shows anything.
	maxThumbnailCustomers = 1_500
	// Up to maxUnfolded plans are all unfolded; of more, only the best is.
	maxUnfolded = 3
	// maxRemarks keeps a plan for another instance from filling the page with its violations.
	maxRemarks = 30
)

var (
	//go:embed *.html
	templateFiles embed.FS
	//go:embed page.css
	css string
	//go:embed page.js
	script string

	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{
			"class": class, "percent": percent, "fromTop": fromTop, "capped": capped, "strokes": strokes,
		}).ParseFS(templateFiles, "*.html"))
	})
)

// document is what the templates are given.
type document struct {
	*section
	FormatVersion       int
	Version, ScriptHash string
	CSS                 template.CSS
	Script              template.JS
	Trace               template.HTML
}

// section is a subject, ready to be written.
type section struct {
	*view.Subject
	Anchor   string
	Overview *tableView
	Plans    []*planView
	Sketched bool
	Chart    *chartView
	Prices   *pricesView
	Parts    []*section
}

// Write writes the page. The trace, which may be empty, becomes its last section.
func Write(w io.Writer, subject *view.Subject, trace template.HTML) error {
	hash := sha256.Sum256([]byte(script))
	b := &builder{room: maxStops, timedRoom: maxTimedStops, drawn: map[any]bool{}, anchors: map[any]string{}}
	b.chooseMaps(subject)
	return templates().ExecuteTemplate(w, "page.html", document{
		section: b.section(subject), FormatVersion: formatVersion, Version: fleetbound.Version,
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
		CSS:        template.CSS(css + styleRules()), Script: template.JS(script), Trace: trace,
	})
}

// builder holds what the sections of a page share.
type builder struct {
	room, timedRoom int
	drawn           map[any]bool
	anchors         map[any]string
}

// chooseMaps chooses the maps that there is room for: each instance's best plan first, then the prices,
// and then the other plans. The stops of time lines are chosen in the same order.
func (b *builder) chooseMaps(subject *view.Subject) {
	take := func(thing any, stops int) {
		if !b.drawn[thing] && stops <= b.room {
			b.drawn[thing], b.room = true, b.room-stops
			if plan, ok := thing.(*view.Plan); ok && plan.Timeline != nil && stops <= b.timedRoom {
				b.drawn[plan.Timeline], b.timedRoom = true, b.timedRoom-stops
			}
		}
	}
	subjects := subject.Parts
	if subject.Instance != nil {
		subjects = []*view.Subject{subject}
	}
	for _, s := range subjects {
		take(s.Lead, stopsOf(s.Lead))
	}
	for _, s := range subjects {
		take(s, len(s.Prices))
	}
	for _, s := range subjects {
		for _, plan := range s.Plans {
			take(plan, stopsOf(plan))
		}
	}
}

func stopsOf(plan *view.Plan) int {
	stops := len(plan.Unserved) + len(plan.LeftOut)
	for _, route := range plan.Routes {
		stops += len(route.Stops)
	}
	return stops
}

// anchor numbers what can be linked to, so that no user's text gets into an id.
func (b *builder) anchor(kind string, thing any) string {
	if b.anchors[thing] == "" {
		b.anchors[thing] = fmt.Sprintf("%s-%d", kind, len(b.anchors)+1)
	}
	return b.anchors[thing]
}

func (b *builder) section(s *view.Subject) *section {
	c := &section{Subject: s, Anchor: b.anchor("instance", s), Overview: b.table(s.Overview), Chart: newChartView(s.Chart)}
	for _, plan := range s.Plans {
		view := newPlanView(s, plan, b.drawn[plan], b.drawn[plan.Timeline])
		view.Anchor, view.Open = b.anchor("plan", plan), plan == s.Lead || len(s.Plans) <= maxUnfolded
		c.Plans = append(c.Plans, view)
	}
	c.Sketched = len(s.Plans) > 1 && len(s.Instance.Customers) <= maxThumbnailCustomers
	if len(s.Prices) > 0 && b.drawn[s] {
		c.Prices = newPricesView(s)
	}
	for _, part := range s.Parts {
		c.Parts = append(c.Parts, b.section(part))
	}
	return c
}

type tableView struct {
	Title string
	Head  []cell
	Rows  [][]cell
}

type cell struct {
	Text, Link string
	Figure     bool
}

func (b *builder) table(table *view.Table) *tableView {
	if table == nil {
		return nil
	}
	cells := func(texts []string) (row []cell) {
		for at, text := range texts {
			row = append(row, cell{Text: text, Figure: at >= table.FirstFigure && at < table.EndOfFigures})
		}
		return row
	}
	view := &tableView{Title: table.Title, Head: cells(table.Head)}
	for _, row := range table.Rows {
		linked := cells(row.Cells)
		if row.Plan != nil {
			linked[0].Link = b.anchor("plan", row.Plan)
		} else if row.Part != nil {
			linked[0].Link = b.anchor("instance", row.Part)
		}
		view.Rows = append(view.Rows, linked)
	}
	return view
}

func capped(remarks []string) []string {
	if len(remarks) <= maxRemarks+1 {
		return remarks
	}
	return append(slices.Clip(remarks[:maxRemarks]), "and "+report.Quantity(float64(len(remarks)-maxRemarks))+" more, which fleetbound check prints")
}
