package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestTheManualsTerminals runs a page's console blocks in order, beside a copy of the examples. What a
// block shows must be in the output, with … for any lines.
func TestTheManualsTerminals(t *testing.T) {
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		t.Run(page, func(t *testing.T) {
			text, err := os.ReadFile("../../" + page)
			if err != nil {
				t.Fatal(err)
			}
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			blocks := regexp.MustCompile("(?s)```console\n\\$ (?:bin/)?fleetbound ([^\n]*)\n(.*?)```").FindAllStringSubmatch(string(text), -1)
			if len(blocks) == 0 || len(blocks) != strings.Count(string(text), "\n$ ") {
				t.Fatalf("%d blocks; each command needs one of its own", len(blocks))
			}
			for _, block := range blocks {
				command := exec.CommandContext(t.Context(), "fleetbound", strings.Fields(block[1])...)
				command.Dir = folder
				output, err := command.CombinedOutput()
				shown := regexp.MustCompile(`^` + strings.ReplaceAll(regexp.QuoteMeta(block[2]), "…\n", `(.*\n)*`))
				if err != nil || !shown.Match(output) {
					t.Errorf("fleetbound %s: %v\n%s\nThe page shows:\n%s", block[1], err, output, block[2])
				}
			}
		})
	}
}
