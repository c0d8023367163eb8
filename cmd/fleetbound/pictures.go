package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/report/figure"
	"github.com/fleetbound/fleetbound/cmd/internal/report/html"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

// pictureFlag is a flag that names a report or a figure to write.
type pictureFlag struct {
	name, usage string
	panels      figure.Panels
}

var (
	reportFlag   = pictureFlag{name: "report", usage: "write a page with the answer and its map to `FILE`.html"}
	driversFlag  = pictureFlag{name: "drivers", usage: "write a printable page for each vehicle to `FILE`.html"}
	pictureFlags = []pictureFlag{
		reportFlag,
		driversFlag,
		{"plot", "draw the map beside cost and bound over time in `FILE`: .svg, .png or .pdf", figure.Both},
		{"plot-map", "draw the map alone in `FILE`", figure.Map},
		{"plot-progress", "draw cost and bound over time alone in `FILE`", figure.Progress},
	}
)

func (f pictureFlag) endings() []string {
	if f == reportFlag || f == driversFlag {
		return []string{".html", ".htm"}
	}
	return figure.Endings
}

// pictures are the report and the figures of one call.
type pictures struct {
	offered []pictureFlag
	asked   []pictureFile
}

type pictureFile struct {
	flag pictureFlag
	*outFile
}

func (p *pictures) attach(cmd *cobra.Command, flags ...pictureFlag) {
	p.offered = flags
	for _, flag := range flags {
		cmd.Flags().String(flag.name, "", flag.usage)
		var endings []string
		for _, ending := range flag.endings() {
			endings = append(endings, ending[1:])
		}
		cobra.CheckErr(cmd.MarkFlagFilename(flag.name, endings...))
	}
}

// prepare refuses, before the run, a file that cannot be written, that is one of the inputs, or
// that another flag names too.
func (p *pictures) prepare(cmd *cobra.Command, inputs []string) error {
	named := []string{"out", "certificate", "checkpoint"}
	for _, flag := range p.offered {
		if !cmd.Flags().Changed(flag.name) {
			continue
		}
		name, endings := cmd.Flag(flag.name).Value.String(), flag.endings()
		if last := len(endings) - 1; !hasEnding(name, endings...) {
			return fmt.Errorf("--%s needs the name of a file that ends in %s or %s", flag.name, strings.Join(endings[:last], ", "), endings[last])
		}
		file, err := newOutFile(name, inputs...)
		if err != nil {
			return err
		}
		for _, other := range named {
			if cmd.Flags().Changed(other) && file.is(cmd.Flag(other).Value.String()) {
				return cannotWrite(name, errors.New("it is also the file of --"+other))
			}
		}
		named, p.asked = append(named, flag.name), append(p.asked, pictureFile{flag, file})
	}
	return nil
}

func (p *pictures) wanted() bool { return len(p.asked) > 0 }

func (p *pictures) hasFigure() bool {
	return slices.ContainsFunc(p.asked, func(file pictureFile) bool { return file.flag != reportFlag })
}

// write tries every file, even if one fails. The subject is nil if the instance was never read.
func (p *pictures) write(subject *view.Subject, trace template.HTML, screen *console) (err error) {
	for _, file := range p.asked {
		if subject == nil {
			screen.warn(cannotWrite(file.name, errors.New("there is nothing to show")).Error())
			continue
		}
		if file.flag == driversFlag && subject.Lead.Parts == nil {
			screen.warn(cannotWrite(file.name, errors.New("there is no valid plan")).Error())
			continue
		}
		err = faults(err, file.replace(func(w io.Writer) error {
			buffered := bufio.NewWriter(w)
			switch file.flag {
			case reportFlag:
				return cmp.Or(html.Write(buffered, subject, trace), buffered.Flush())
			case driversFlag:
				return cmp.Or(html.WriteDrivers(buffered, subject), buffered.Flush())
			}
			return cmp.Or(figure.Write(buffered, subject, file.flag.panels, endingOf(file.name)), buffered.Flush())
		}))
	}
	return err
}
