package tables

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// typeNames finds the vehicle types that a name means: a type's own, or what the fleet's other columns call it.
type typeNames struct {
	*labels
	types [][]int
}

func (r *reader) newTypeNames() typeNames {
	var names []string
	byName := map[string][]int{}
	add := func(name string, k int) {
		if byName[name] == nil {
			names = append(names, name)
		}
		byName[name] = append(byName[name], k)
	}
	for k, v := range r.in.VehicleTypes {
		add(v.Name, k)
	}
	own := len(names)
	for _, h := range r.fleet.candidates("name") {
		for k, row := range r.typeRows {
			if name := row.At(h.Column).Text; h.content == textContent && !slices.Contains(names[:own], name) {
				add(name, k)
			}
		}
	}
	found := typeNames{labels: newLabels(len(names), func(at int) string { return names[at] })}
	for _, name := range names {
		found.types = append(found.types, byName[name])
	}
	return found
}

// equipment is something that some customers need and some types have, such as a tail lift.
type equipment struct{ needs, has *heading }

// matchEquipment pairs the columns of yes and no that the customers and the fleet both have.
func (r *reader) matchEquipment() {
	const shortestWord = 4
	isOpen := func(h *heading) bool {
		return h.content == flagContent && h.readAs == "" && !h.ignored && !h.has("not")
	}
	for _, needs := range r.customers.headings {
		for _, has := range r.fleet.headings {
			if isOpen(needs) && isOpen(has) && slices.ContainsFunc(needs.unknown, func(word string) bool {
				return len(word) >= shortestWord && slices.ContainsFunc(has.unknown, func(other string) bool {
					return len(other) >= shortestWord && (strings.HasPrefix(word, other) || strings.HasPrefix(other, word))
				})
			}) {
				needs.readAs, has.readAs = "allowed_types", "allowed_types"
				r.equipment = append(r.equipment, equipment{needs, has})
				r.notef("A customer with yes for %q gets a vehicle with yes for %q.", needs.Text, has.Text)
			}
		}
	}
}

func (t *table) isYes(row sheet.Row, h *heading) bool {
	cell := row.At(h.Column)
	yes, ok := parseYesNo(cell.Text)
	if !ok && !sheet.IsBlank(cell) {
		t.FailAt(row, h.Column, h.Text, "expected yes or no, found %s", source.Quote(cell.Text))
	}
	return yes
}

// findAccessRules looks among the columns that are not read for those that name vehicle types.
func (t *table) findAccessRules(types typeNames) {
	namesTypes := func(cell sheet.Cell) bool {
		names, _ := listedTypes(cell.Text, types)
		return len(names) > 0 && !slices.ContainsFunc(names, types.lacks)
	}
	for _, h := range t.candidates("") {
		switch {
		case h.ignored || h.readAs != "":
		case !types.lacks(h.Text):
			t.FailAt(t.Header, h.Column, "", `the column is named after the vehicle type %s; list the types that may serve a customer in one column "allowed_types", or %s`,
				source.Quote(h.Text), orIgnore(h.Text))
		case h.content != textContent || !t.anyCell(h.Column, namesTypes):
		case !h.has("allowed") && (!h.has("vehicle|vehicles") || t.isFull(h)):
			if h.has("vehicle|vehicles") {
				t.refuse(h, `this could be "allowed_types", or the vehicles of an earlier plan`)
			}
		case t.Columns["allowed_types"] == nil:
			t.Offer(t.Fields.ByHeading["allowedtypes"], h.Cell)
			if h.field, h.readAs, h.guessed = "allowed_types", "allowed_types", true; !h.has("allowed") {
				t.warnOfGuess(h)
			}
		default:
			t.refuse(h, "this column names vehicle types too")
		}
	}
}

// isFull reports whether a column has a value in each row with a load.
func (t *table) isFull(h *heading) bool {
	return !slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
		return t.hasLoad(row) && sheet.IsBlank(row.At(h.Column)) && !slices.ContainsFunc(row.Cells, hasTotalsWord)
	})
}

var (
	// listSeparators are tried in order, so that a name may hold the later ones.
	listSeparators = []string{";", "\n", "|", ",", "/", "+", "&", " or ", " and ", " oder ", " ou ", " o ", " of ", " "}
	allTypes       = []string{"all", "any", "*", "alle", "egal", "tous", "todos", "cualquiera", "qualquer", "tutti", "qualsiasi"}

	onlyWord = regexp.MustCompile(`(?i)^(only|nur|seulement|uniquement|s[oó]lo|s[oó]|apenas|alleen) | (only|seulement|uniquement)$`)
	noWord   = regexp.MustCompile(`(?i)^(no|not|keine?n?|nicht|pas de|sin|sem|n[aã]o|non|geen) `)
)

// listedTypes splits a list of names, and reports whether it is of the types that may not come.
func listedTypes(text string, types typeNames) (names []string, barred bool) {
	if types.lacks(text) {
		barred = noWord.MatchString(text)
		text = onlyWord.ReplaceAllString(noWord.ReplaceAllString(text, ""), "")
	}
	names = splitList(text, types.labels, listSeparators)
	for at, name := range names {
		if singular := strings.TrimSuffix(name, "s"); types.lacks(name) && !types.lacks(singular) {
			names[at] = singular
		}
	}
	return names, barred
}

// readAllowedTypes returns nil for all types.
func (r *reader) readAllowedTypes(row sheet.Row, types typeNames) []string {
	allowed := r.readTypeList(row, types)
	for _, e := range r.equipment {
		if !r.customers.isYes(row, e.needs) {
			continue
		}
		if allowed == nil {
			allowed = r.allTypes()
		}
		allowed = slices.DeleteFunc(allowed, func(k int) bool { return !r.fleet.isYes(r.typeRows[k], e.has) })
	}
	if allowed == nil {
		return nil
	}
	names := []string{}
	for _, k := range allowed {
		names = append(names, r.in.VehicleTypes[k].Name)
	}
	return names
}

func (r *reader) allTypes() (all []int) {
	for k := range r.in.VehicleTypes {
		all = append(all, k)
	}
	return all
}

func (r *reader) readTypeList(row sheet.Row, types typeNames) []int {
	t := r.customers
	cell := t.Cell(row, "allowed_types")
	text := t.TextOf(row, cell, "allowed_types")
	if types.lacks(text) {
		switch word := strings.ToLower(text); {
		case word == "none":
			t.FailAt(row, cell.Column, "allowed_types", `%s could mean no type or no restriction; leave the cell empty to allow all`, source.Quote(text))
		case sheet.IsBlank(cell) || slices.Contains(allTypes, word):
			return nil
		}
	}
	listed := []int{}
	names, barred := listedTypes(text, types)
	for _, name := range names {
		at, ok := types.find(name)
		if !ok {
			t.FailAt(row, cell.Column, "allowed_types", "there is no vehicle type %s; the nearest is %s; if the column is no rule, %s",
				source.Quote(name), source.Quote(source.Nearest(name, types.names)), orIgnore(t.Columns["allowed_types"].Heading.Text))
			break
		}
		for _, k := range types.types[at] {
			if !slices.Contains(listed, k) {
				listed = append(listed, k)
			}
		}
	}
	if len(listed) == 0 && text != "[]" {
		t.FailAt(row, cell.Column, "allowed_types", "%s names no vehicle type; leave the cell empty to allow all", source.Quote(text))
	}
	if barred {
		return slices.DeleteFunc(r.allTypes(), func(k int) bool { return slices.Contains(listed, k) })
	}
	return listed
}

// splitList splits no further than to known names. It also takes a list as Python prints it.
func splitList(text string, known *labels, separators []string) []string {
	for _, name := range []string{text, strings.TrimSpace(text), strings.Trim(text, " []{}()"), strings.Trim(text, ` []{}()'"`)} {
		if _, ok := known.find(name); ok {
			return []string{name}
		}
	}
	if bare := strings.Trim(text, ` []{}()'"`); bare == "" {
		return nil
	} else if len(separators) == 0 {
		return []string{bare}
	}
	var names []string
	for part := range strings.SplitSeq(text, separators[0]) {
		names = append(names, splitList(part, known, separators[1:])...)
	}
	if separators[0] == " " && slices.ContainsFunc(names, known.lacks) {
		return []string{strings.TrimSpace(text)} // one unknown name of several words
	}
	return names
}
