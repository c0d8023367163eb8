package main

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestManualHasEveryCommandWithItsFlags(t *testing.T) {
	root := newRootCommand()
	sections := strings.Split(strings.ReplaceAll(manual(root, time.Unix(0, 0)), `\-`, "-"), ".SS\n")[1:]
	commands := slices.DeleteFunc(slices.Clone(root.Commands()), func(cmd *cobra.Command) bool { return cmd.Hidden })
	if len(sections) != len(commands) {
		t.Fatalf("%d sections for %d commands", len(sections), len(commands))
	}
	for i, cmd := range commands {
		if !strings.HasPrefix(sections[i], cmd.CommandPath()) {
			t.Errorf("the section of %s is\n%s", cmd.Name(), sections[i])
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if term, _ := flagHelp(flag); !flag.Hidden && !strings.Contains(sections[i], ".B\n"+term+"\n") {
				t.Errorf("%s lacks --%s", cmd.Name(), flag.Name)
			}
		})
	}
}

func TestManualKeepsHelpAsText(t *testing.T) {
	cmd := &cobra.Command{Use: "cut FILE", Long: "Cut γ.\n\n.lp or 'a\\b'", Example: "  cut -n 2"}
	cmd.Flags().IntP("parts", "n", 3, "make `N` parts")
	cmd.Flags().Bool("secret", false, "")
	cmd.Flag("secret").Hidden = true
	var page roff
	page.command(cmd)
	const want = `.SS
cut FILE [flags]
Cut \[u03B3].
.PP
\&.lp or \(aqa\eb\(aq
.PP
For example:
.PP
.nf
  cut \-n 2
.fi
.TP
.B
\-n, \-\-parts N
make N parts (default 3)
`
	if page.String() != want {
		t.Errorf("got\n%swant\n%s", page.String(), want)
	}
}
