package main

import (
	"cmp"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fleetbound/fleetbound"
)

const manualDescription = `fleetbound solves vehicle routing problems with a mixed fleet. Every answer has a lower
bound that no plan can beat; given time, the bound rises until the plan is proved optimal.

Results go to standard output, and progress and warnings to standard error.`

const manualOfVerifier = `fleetbound-verify [FLAGS] INSTANCE CERTIFICATE does what 'fleetbound verify --json' does,
in a program that holds none of the solver. Its flags, which -h lists, come before the files.`

const manualSeeAlso = `The full manual and the examples are in share/doc/fleetbound, under the folder where the
tarball or the Debian package was installed, and in the source.`

var exitMeanings = [...]string{
	exitDelivered:  "The answer was delivered, also after a time limit or Ctrl-C.",
	exitFault:      "A fault of the program or the machine.",
	exitBadInput:   "A wrong call or bad input; the message names the file, the place and the cause.",
	exitInfeasible: "The instance is infeasible, a plan is invalid, or a certificate is rejected.",
	exitUnknown:    "No plan was found and none ruled out, a plan is undecided, or verify was stopped.",
}

// newManualCommand is hidden, because only the packaging runs it.
func newManualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual",
		Short:  "Print the man page",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			date := time.Now()
			if epoch := os.Getenv("SOURCE_DATE_EPOCH"); epoch != "" {
				seconds, err := strconv.ParseInt(epoch, 10, 64)
				if err != nil {
					return badInput(fmt.Errorf("SOURCE_DATE_EPOCH is %q, not a whole number of seconds", epoch))
				}
				date = time.Unix(seconds, 0)
			}
			return printOut(cmd, manual(cmd.Root(), date))
		},
	}
}

// manual sets the help of every command as one man page. cobra/doc would write a page a command,
// read the help as Markdown, and leave out the names of the flags' values.
func manual(root *cobra.Command, date time.Time) string {
	var page roff
	fmt.Fprintf(&page, ".TH FLEETBOUND 1 %s \"fleetbound %s\" \"User Commands\"\n", date.UTC().Format(time.DateOnly), fleetbound.Version)
	page.WriteString(".nh\n.ad l\n") // a flag must not be hyphenated
	page.under(".SH NAME", root.Name()+", fleetbound-verify - "+root.Short)
	page.under(".SH SYNOPSIS", root.Name()+" COMMAND [ARGUMENTS] [flags]")
	page.under(".SH DESCRIPTION", manualDescription)
	page.WriteString(".SH COMMANDS\n")
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			page.command(cmd)
		}
	}
	page.under(".SH THE VERIFIER ALONE", manualOfVerifier)
	page.WriteString(".SH EXIT STATUS\n")
	for code, meaning := range exitMeanings {
		page.item(strconv.Itoa(code), meaning)
	}
	page.under(".SH SEE ALSO", manualSeeAlso)
	return page.String()
}

// roff is a man page being written.
type roff struct{ strings.Builder }

// roffEscapes keeps characters as they are typed, so that a command can be copied from the page.
// It also lets a long list break at its commas.
var roffEscapes = strings.NewReplacer(", ", ", ", ",", `,\:`,
	`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, `"`, `\(dq`, "~", `\(ti`, "^", `\(ha`)

// text writes lines that roff cannot take for requests, in ASCII whatever the reader's locale.
func (r *roff) text(text string) {
	for line := range strings.SplitSeq(roffEscapes.Replace(text), "\n") {
		if strings.HasPrefix(line, ".") {
			r.WriteString(`\&`)
		}
		for _, letter := range line {
			if letter > '~' {
				fmt.Fprintf(r, `\[u%04X]`, letter)
			} else {
				r.WriteRune(letter)
			}
		}
		r.WriteString("\n")
	}
}

// under writes a request and then paragraphs. One with an indented line keeps its layout.
func (r *roff) under(request, paragraphs string) {
	for paragraph := range strings.SplitSeq(paragraphs, "\n\n") {
		r.WriteString(request + "\n")
		request = ".PP"
		if strings.Contains("\n"+paragraph, "\n ") {
			r.WriteString(".nf\n")
			r.text(paragraph)
			r.WriteString(".fi\n")
		} else {
			r.text(paragraph)
		}
	}
}

func (r *roff) item(term, meaning string) {
	r.WriteString(".TP\n.B\n")
	r.text(term)
	r.text(meaning)
}

func (r *roff) command(cmd *cobra.Command) {
	r.WriteString(".SS\n")
	r.text(cmd.UseLine())
	first, rest, more := strings.Cut(cmp.Or(cmd.Long, cmd.Short+"."), "\n\n")
	r.text(first)
	if more {
		r.under(".PP", rest)
	}
	if cmd.Example != "" {
		r.under(".PP", "For example:\n\n"+cmd.Example)
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			r.item(flagHelp(flag))
		}
	})
}

// flagHelp returns the two columns of a flag's line in --help.
func flagHelp(flag *pflag.Flag) (term, meaning string) {
	alone := pflag.NewFlagSet("", pflag.ContinueOnError)
	alone.AddFlag(flag)
	term, meaning, _ = strings.Cut(strings.TrimSpace(alone.FlagUsages()), "  ")
	return term, strings.Join(strings.Fields(meaning), " ")
}
