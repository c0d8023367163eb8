package report

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
)

const (
	legend = "Best % and Mean %: how far the best and the mean valid plan lie above the optimum; at most that far where marked."
	// folderColumn is left out where there is only one folder of plans.
	folderColumn = 1
)

// cells lays out the table for reading: a head, the rows, and the means. escape is for the text
// in it, and atMost marks a percentage that is only a bound.
func (s *Study) cells(escape func(string) string, atMost string) (table [][]string, textColumns int) {
	percent := func(fraction *float64, isExact bool) string {
		if isExact {
			return OrDash(fraction, percentNearest)
		}
		return OrDash(fraction, func(fraction float64) string { return atMost + percentUp(fraction) })
	}
	table = [][]string{{
		"Instance", "Folder", "Customers", "Valid", "Lower bound", "Best known", "Best", "Mean", escape("Best %"), escape("Mean %"),
	}}
	for _, row := range s.Rows {
		bound := OrDash(row.LowerBound, lowerBound)
		if row.Exact {
			bound = "proved"
		}
		table = append(table, []string{
			escape(row.Instance), escape(row.Folder), OrDash(row.Customers, strconv.Itoa), OutOf(row.Valid, row.Plans),
			bound, OrDash(row.BestKnown, amount), OrDash(row.BestCost, amount), OrDash(row.MeanCost, amount),
			percent(row.BestAbove, row.Exact), percent(row.MeanAbove, row.Exact),
		})
	}
	for _, mean := range s.Means {
		table = append(table, []string{
			mean.label(), escape(mean.Folder), "", OutOf(mean.Valid, mean.Plans), "", "", "", "",
			percent(mean.BestAbove, mean.Exact), percent(mean.MeanAbove, mean.Exact),
		})
	}
	if len(s.Means) > 1 {
		return table, folderColumn + 1
	}
	for at := range table {
		table[at] = slices.Delete(table[at], folderColumn, folderColumn+1)
	}
	return table, folderColumn
}

func (m *StudyMean) label() string { return "Mean of " + strconv.Itoa(m.Instances) }

// Text gives the table and the remarks for a terminal.
func (s *Study) Text() string {
	var text strings.Builder
	table, _ := s.cells(Escape, "≤ ")
	text.WriteString(alignedTable(table) + "\n" + wrap("", legend))
	for _, remark := range s.Remarks() {
		text.WriteString(Escape(remark) + "\n")
	}
	return text.String()
}

var markdownSyntax = regexp.MustCompile("[\\\\`*_{}\\[\\]<>#|~&$!@]")

func escapeMarkdown(text string) string { return markdownSyntax.ReplaceAllString(Escape(text), `\$0`) }

// Markdown gives the table with pipes, and the remarks as a list.
func (s *Study) Markdown() string {
	var text strings.Builder
	text.WriteString(pipeTable(s.cells(escapeMarkdown, "≤ ")) + "\n" + legend + "\n")
	for at, remark := range s.Remarks() {
		if at == 0 {
			text.WriteString("\n")
		}
		text.WriteString("- " + escapeMarkdown(remark) + "\n")
	}
	return text.String()
}

// latexSyntax also guards what the end of the row before would take for its own argument, and ligatures.
var latexSyntax = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `_`, `\_`, `%`, `\%`,
	`^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `*`, `{*}`, "`", "{`}", `--`, `-{}-{}`,
)

// LaTeX gives a tabular that needs no package, and the remarks as comments.
func (s *Study) LaTeX() string {
	var text strings.Builder
	table, textColumns := s.cells(func(text string) string { return latexSyntax.Replace(Escape(text)) }, `$\le$ `)
	text.WriteString(`\begin{tabular}{` + strings.Repeat("l", textColumns) + strings.Repeat("r", len(table[0])-textColumns) + "}\n")
	for at, row := range table {
		if at <= 1 || at == 1+len(s.Rows) {
			text.WriteString("\\hline\n")
		}
		text.WriteString(strings.Join(row, " & ") + " \\\\\n")
	}
	text.WriteString("\\hline\n\\end{tabular}\n")
	for _, remark := range append([]string{legend}, s.Remarks()...) {
		text.WriteString("% " + Escape(remark) + "\n")
	}
	return text.String()
}

// escapeCSV keeps a spreadsheet from running a user's text as a formula.
func escapeCSV(text string) string {
	if text = Escape(text); strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}

// CSV gives the table with its numbers in full, and without the remarks.
func (s *Study) CSV() string {
	excess := func(e Excess) []string {
		return []string{orEmpty(e.BestAbove), orEmpty(e.MeanAbove), strconv.FormatBool(e.Exact)}
	}
	table := [][]string{{
		"instance", "folder", "customers", "plans", "valid", "lower_bound", "best_known", "best_cost", "mean_cost", "best_above", "mean_above", "exact",
	}}
	for _, row := range s.Rows {
		table = append(table, append([]string{
			escapeCSV(row.Instance), escapeCSV(row.Folder), orEmpty(row.Customers), strconv.Itoa(row.Plans), strconv.Itoa(row.Valid),
			orEmpty(row.LowerBound), orEmpty(row.BestKnown), orEmpty(row.BestCost), orEmpty(row.MeanCost),
		}, excess(row.Excess)...))
	}
	for _, mean := range s.Means {
		table = append(table, append([]string{
			mean.label(), escapeCSV(mean.Folder), "", strconv.Itoa(mean.Plans), strconv.Itoa(mean.Valid), "", "", "", "",
		}, excess(mean.Excess)...))
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(table) // a Builder takes every write
	return text.String()
}

func orEmpty[T any](value *T) string { return spreadsheet.Spell(spreadsheet.Optional(value)) }
