package spreadsheet

import (
	"slices"
	"strings"
	"testing"
)

func TestTextIsGuardedAndQuoted(t *testing.T) {
	for text, want := range map[string]string{
		"007": "007", "a-b": "a-b", "it's": "it's", "=1": "'=1", "+1": "'+1", "-1": "'-1", "@a": "'@a", "'=1": "''=1",
		"a; =1": `"a; '=1"`, "\t=1": "\"'\t=1\"", "a;b": `"a;b"`, "a;=1": `"a;'=1"`, "a\n=1": "\"a\n'=1\"", "a,-1": `"a,-1"`, `5"`: `"5"""`,
	} {
		var got strings.Builder
		err := WriteText(&got, Table{Headings: []string{"id", "x", "y"}, Rows: slices.Values([]Row{{text, -1.5, nil}})}, ',')
		if want = "id,x,y\n" + want + ",-1.5,\n"; err != nil || got.String() != want {
			t.Errorf("%q gave %q, %v; want %q", text, got.String(), err, want)
		}
	}
}

func TestTextThatAWorkbookWouldCutIsFound(t *testing.T) {
	const longest = 32767
	for length, fits := range map[int]bool{longest: true, longest + 1: false} {
		table := Table{Headings: []string{"id"}, Rows: slices.Values([]Row{{strings.Repeat("a", length)}})}
		if table.FitsCells() != fits {
			t.Errorf("%d characters fit: %v", length, !fits)
		}
	}
}
