package report

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats"
)

// Qualified keeps a text from saying that a plan obeys every rule, where a column that was not read may hold one.
func Qualified(text string, read *formats.Reading) string {
	if !slices.ContainsFunc(read.Columns, func(c formats.Column) bool { return c.Field == "" }) &&
		!slices.ContainsFunc(read.Warnings, func(warning string) bool {
			return strings.Contains(warning, "ignored") || strings.Contains(warning, "not read")
		}) {
		return text
	}
	return strings.NewReplacer("lan obeys every rule;", "lan obeys the rules that were read;", "It obeys every rule", "It obeys the rules that were read",
		"against every rule", "against the rules that were read").Replace(text)
}

// Explained adds to a summary how its files were read. It leaves out the columns that have a field's own name and no unit.
func Explained(summary string, read *formats.Reading) string {
	var lines []string
	for at := 0; at < len(read.Columns); {
		table := read.Columns[at].Table
		var fields, unread []string
		for ; at < len(read.Columns) && read.Columns[at].Table == table; at++ {
			switch c := read.Columns[at]; {
			case c.Field == "":
				unread = append(unread, oneLine(c.Heading, c.Place))
			case c.Heading == "":
				fields = append(fields, c.Field+inBrackets(c.Unit))
			case c.Heading != c.Field || c.Unit != "":
				fields = append(fields, oneLine(c.Heading, "")+" → "+Escape(c.Field)+inBrackets(c.Unit))
			}
		}
		if fields != nil {
			lines = append(lines, wrapWords("  ", append([]string{Escape(table) + ":"}, followed(fields, ";")...)))
		}
		if unread != nil {
			lines = append(lines, wrapWords("  ", append([]string{"Not read in " + Escape(table) + ":"}, followed(unread, ";")...)))
		}
	}
	for _, note := range read.Notes {
		lines = append(lines, wrapWords("  ", strings.Fields(Escape(note))))
	}
	if lines == nil {
		return summary
	}
	return Qualified(summary, read) + "\nHow it was read\n" + strings.Join(lines, "")
}

func oneLine(heading, column string) string {
	if heading == "" {
		return "column " + column
	}
	return Escape(strings.Join(strings.Fields(heading), " "))
}

func inBrackets(unit string) string {
	if unit == "" {
		return ""
	}
	return " [" + Escape(unit) + "]"
}
