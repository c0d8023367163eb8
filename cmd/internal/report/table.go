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
	var text strings.Builder
	if markdown {
		text.WriteString("### " + title + "\n\n")
		writePipes(&text, escaped, textColumns)
	} else {
		text.WriteString(title + "\n\n")
		writeTable(&text, escaped)
	}
	return text.String()
}

// Paragraph wraps plain words for a terminal, or gives them as Markdown.
func Paragraph(words string, markdown bool) string {
	if markdown {
		return escapeMarkdown(words) + "\n"
	}
	var text strings.Builder
	writeWrapped(&text, "", Escape(words))
	return text.String()
}

// writePipes writes a Markdown table whose first columns are set left, and the others right.
func writePipes(text *strings.Builder, table [][]string, textColumns int) {
	alignment := slices.Concat(slices.Repeat([]string{"---"}, textColumns), slices.Repeat([]string{"---:"}, len(table[0])-textColumns))
	for _, row := range slices.Insert(table, 1, alignment) {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
}

// writeTable lines up the columns of rows, whose cells hold no tab.
func writeTable(text *strings.Builder, rows [][]string) {
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // a Builder takes every write
}

// writeWrapped writes a sentence on indented lines of at most lineWidth.
func writeWrapped(text *strings.Builder, indent, sentence string) {
	writeWords(text, indent, strings.Fields(sentence))
}

// writeWords breaks lines only between words, which may themselves hold spaces.
func writeWords(text *strings.Builder, indent string, words []string) {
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
	text.WriteString(line + "\n")
}
