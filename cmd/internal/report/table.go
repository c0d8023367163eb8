package report

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// Titled lays out a table of plain cells for a terminal, or as Markdown.
func Titled(title string, table [][]string, textColumns int, markdown bool) string {
	escape := Escape
	if markdown {
		escape = escapeMarkdown
	}
	escaped := make([][]string, len(table))
	for at, row := range table {
		for _, cell := range row {
			escaped[at] = append(escaped[at], escape(cell))
		}
	}
	if markdown {
		return "### " + title + "\n\n" + pipeTable(escaped, textColumns)
	}
	return title + "\n\n" + alignedTable(escaped)
}

// Paragraph wraps plain words for a terminal, or gives them as Markdown.
func Paragraph(words string, markdown bool) string {
	if markdown {
		return escapeMarkdown(words) + "\n"
	}
	return wrap("", Escape(words))
}

// pipeTable gives a Markdown table whose first columns are set left, and the others right.
func pipeTable(table [][]string, textColumns int) string {
	var text strings.Builder
	alignment := slices.Concat(slices.Repeat([]string{"---"}, textColumns), slices.Repeat([]string{"---:"}, len(table[0])-textColumns))
	for _, row := range slices.Insert(table, 1, alignment) {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	return text.String()
}

// alignedTable lines up the columns of rows, whose cells hold no tab.
func alignedTable(rows [][]string) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // a Builder takes every write
	return text.String()
}

// wrap sets a sentence on indented lines of at most lineWidth.
func wrap(indent, sentence string) string { return wrapWords(indent, strings.Fields(sentence)) }

// wrapWords breaks lines only between words, which may themselves hold spaces.
func wrapWords(indent string, words []string) string {
	var text strings.Builder
	line := indent
	for at, word := range words {
		if at > 0 && utf8.RuneCountInString(line+" "+word) > lineWidth {
			text.WriteString(line + "\n")
			line = indent
		} else if at > 0 {
			line += " "
		}
		line += word
	}
	return text.String() + line + "\n"
}
