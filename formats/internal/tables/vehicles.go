package tables

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// A fleet may be listed with a row for each vehicle. Read as types, each of those could be used any number of times.

var (
	// numberedName is such as "Van 1" or "V02". A number of three digits, or with a unit, names a model.
	numberedName = regexp.MustCompile(`^(\D*?)[ #-]*(\d\d?|[A-Z])$`)
	// numberPlate has capitals and digits, in groups or not.
	numberPlate = regexp.MustCompile(`^[A-Z0-9ÄÖÜ]{1,4}([ -]?[A-Z0-9]{1,4}){1,3}$`)
)

func isNumberPlate(text string) bool {
	const shortest = 6
	return len(text) >= shortest && numberPlate.MatchString(text) && strings.ContainsAny(text, "0123456789") && strings.ToLower(text) != text
}

// tellCountsFromNumbers decides by its cells what a column such as "No." is: 1, 2, 3 number the rows, and 3, 1, 2 count vehicles.
func (t *table) tellCountsFromNumbers() {
	const largestCount, leastRows = 60, 3
	for _, h := range t.candidates("name", "max_count") {
		if h.renamed || h.content != numberContent || !h.has("number") || h.has("plate|id|count|available|max") {
			continue
		}
		var numbers []int
		for _, row := range t.Body {
			if number, err := strconv.Atoi(row.At(h.Column).Text); err == nil && !slices.ContainsFunc(row.Cells, hasTotalsWord) {
				numbers = append(numbers, number)
			}
		}
		ascends := slices.IsSorted(numbers) && len(slices.Compact(slices.Clone(numbers))) == len(numbers)
		isRun := len(numbers) > 0 && ascends && numbers[len(numbers)-1]-numbers[0] == len(numbers)-1
		isAlone := len(t.candidates("max_count")) == 0 || h.field == "max_count"
		switch {
		case len(numbers) == 0:
		case h.field == "max_count" && (isRun && len(numbers) >= leastRows && numbers[0] == 1 && !h.has("vehicles") || h.guessed && slices.Min(numbers) > largestCount):
			h.field, h.guessed, h.rank = "name", true, 2*firstGuess
		case h.field == "name" && isAlone && !h.has("vehicle") && !isRun && slices.Max(numbers) <= largestCount:
			h.field = "max_count"
		}
	}
}

// findVehicleColumn returns the column that names single vehicles, if the table has one and no counts.
func (t *table) findVehicleColumn() *heading {
	counts := t.byField["max_count"]
	if counts != nil && counts.content != flagContent || t.Columns["min_count"] != nil || slices.ContainsFunc(t.headings, isCostSet) {
		return nil
	}
	for _, h := range t.candidates("") {
		if h.content == textContent && !h.ignored && !h.harmless && t.holdsPlates(h) {
			h.field, h.rank = "name", unranked
		}
	}
	candidates := t.candidates("name")
	slices.SortStableFunc(candidates, func(a, b *heading) int { return a.rank - b.rank })
	for _, h := range candidates {
		if t.namesVehicles(h) {
			if h.readAs == "" {
				h.readAs = "one vehicle a row"
			}
			return h
		}
	}
	name := t.byField["name"]
	switch {
	case name == nil || name.Text == "name" || len(t.Body) < 2:
	case t.repeats(name):
		return name
	case t.isPlanners && !name.has("type"): // who has no endless fleet, and calls each van by a name
		t.Warnf(t.Header.Number, "", `no column counts the vehicles, so each row is read as one; to have more, add a column "Count"`)
		return name
	case t.isPlanners || name.has("vehicle") && !name.has("type"):
		t.Warnf(t.Header.Number, "", `no column counts the vehicles, so each row is read as a type of which there are any number; to limit them, add a column "Count"`)
	}
	return nil
}

func (t *table) holdsPlates(h *heading) bool {
	return !t.anyCell(h.Column, func(c sheet.Cell) bool { return !isNumberPlate(c.Text) && !hasTotalsWord(c) })
}

func (t *table) namesVehicles(h *heading) bool {
	switch {
	case h.has("type") || h.content != textContent && h.field != "name":
		return false
	case h.has("plate|driver") || h.has("vehicle|vehicles") && h.has("id|number") || t.holdsPlates(h):
		return true
	}
	stems := map[string]bool{}
	return t.anyCell(h.Column, func(cell sheet.Cell) bool {
		name, _, _ := strings.Cut(strings.Split(cell.Text, " - ")[0], " (")
		parts := numberedName.FindStringSubmatch(name)
		if parts == nil || !sheet.IsDigits(parts[2]) && !strings.HasSuffix(name, " "+parts[2]) {
			return false
		}
		stem, repeated := meaningOf(parts[1]), stems[parts[1]]
		stems[parts[1]] = true
		isVehicle := stem.has("vehicle") || h.has("vehicle") && (parts[1] != "" || h.guessed) || h.Text != "name" && h.Text != "id" && len(parts[1]) > 0
		return isVehicle && !stem.has("type") && (repeated || strings.TrimLeft(parts[2], "0") == "1")
	})
}

func (t *table) repeats(h *heading) bool {
	seen := map[string]bool{}
	return t.anyCell(h.Column, func(cell sheet.Cell) bool {
		repeated := seen[cell.Text]
		seen[cell.Text] = true
		return repeated
	})
}

// countVehicles makes a type of each row, for one vehicle. Rows that are alike and have one name in the column of names share a type.
func (r *reader) countVehicles(ids *heading) {
	t, rows, listed := r.fleet, r.typeRows, r.in.VehicleTypes
	r.notef("Each row of the fleet is one vehicle, as the column %q shows.", ids.Text)
	// A customer may ask for one vehicle of several that are alike.
	shares := r.customers == nil || r.customers.candidates("allowed_types") == nil
	keys, keysOfName := make([]string, len(rows)), map[string]map[string]bool{}
	for at, row := range rows {
		for _, h := range t.headings {
			if h.readAs != "" && (h != ids || h.readAs == "name" || !shares) {
				keys[at] += row.At(h.Column).Text + "\x00"
			}
		}
		if t.Columns["name"] == nil {
			listed[at].Name = row.At(ids.Column).Text
			keys[at] += listed[at].Name
		}
		if keysOfName[listed[at].Name] == nil {
			keysOfName[listed[at].Name] = map[string]bool{}
		}
		keysOfName[listed[at].Name][keys[at]] = true
	}
	r.typeRows, r.in.VehicleTypes = nil, nil
	typeOf, taken := map[string]int{}, map[string]bool{}
	for at, v := range listed {
		if v.MaxCount == nil {
			v.MaxCount = new(1)
		}
		if k, known := typeOf[keys[at]]; known {
			*r.in.VehicleTypes[k].MaxCount += *v.MaxCount
			continue
		}
		// A type's name would stand for only some of its vehicles.
		if id := rows[at].At(ids.Column).Text; len(keysOfName[v.Name]) > 1 && id != "" && id != v.Name {
			v.Name += " " + id
		}
		if taken[v.Name] || v.Name == "" {
			v.Name = strings.TrimSpace(v.Name + " (row " + strconv.Itoa(rows[at].Number) + ")")
		}
		typeOf[keys[at]], taken[v.Name] = len(r.typeRows), true
		r.typeRows, r.in.VehicleTypes = append(r.typeRows, rows[at]), append(r.in.VehicleTypes, v)
	}
}
