package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// The endings of files that lie beside instances or plans, and are none.
var (
	notInstances = []string{".sol", ".tour", ".md", ".tex"}
	notPlans     = []string{".vrp", ".vrpspd", ".tsp", ".atsp", ".md", ".tex"}
)

// pairing says which plans are to be checked against which instance.
type pairing struct {
	// isStudy says that the instances came as a folder.
	isStudy bool
	checks  []*report.Check
	// folders are those of a study's plans. Otherwise all plans count as of the folder "".
	folders                                    []string
	instancesWithoutPlan, plansWithoutInstance []string
}

// matchPlans matches plans to instances. The instance's own tables are not taken for plans.
func matchPlans(instancePath string, tables, planPaths []string) (*pairing, error) {
	if isFolder(instancePath) {
		return pairFolders(instancePath, planPaths)
	}
	check := report.NewCheck(instancePath)
	for _, path := range planPaths {
		files := []string{path}
		if isFolder(path) {
			var err error
			if files, err = planFiles(path, append([]string{instancePath}, tables...)); err != nil {
				return nil, err
			}
		}
		for _, file := range files {
			check.Add(file, "")
		}
	}
	return &pairing{checks: []*report.Check{check}, folders: []string{""}}, nil
}

func pairFolders(instanceFolder string, planFolders []string) (*pairing, error) {
	instances, err := listFiles(instanceFolder, notInstances, false)
	if err != nil || len(instances) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%s: the folder has no instances", instanceFolder))
	}
	p, named := &pairing{isStudy: true}, map[string][]*report.Check{}
	for _, path := range instances {
		check, name := report.NewCheck(path), strings.ToLower(report.Stem(path))
		p.checks, named[name] = append(p.checks, check), append(named[name], check)
	}
	for _, folder := range planFolders {
		if folder = filepath.Clean(folder); !slices.Contains(p.folders, folder) {
			if err := p.addFolder(folder, instances, named); err != nil {
				return nil, err
			}
		}
	}
	p.checks = slices.DeleteFunc(p.checks, func(check *report.Check) bool {
		if len(check.Plans) == 0 {
			p.instancesWithoutPlan = append(p.instancesWithoutPlan, check.Instance.File)
		}
		return len(check.Plans) == 0
	})
	if len(p.checks) == 0 {
		return nil, fmt.Errorf("no plan is named after an instance in %s; for %s, name it such as %s.sol or %[3]s-seed1.sol",
			instanceFolder, instances[0], report.Stem(instances[0]))
	}
	return p, nil
}

func (p *pairing) addFolder(folder string, instances []string, named map[string][]*report.Check) error {
	if _, err := os.Stat(folder); err == nil && !isFolder(folder) {
		return fmt.Errorf("%s: with a folder of instances, the plans must come as folders too", folder)
	}
	plans, err := planFiles(folder, instances)
	if err != nil {
		return err
	}
	p.folders = append(p.folders, folder)
	for _, plan := range plans {
		within, err := filepath.Rel(folder, plan)
		if err != nil {
			return err
		}
		switch owners := instancesFor(within, named); len(owners) {
		case 0:
			p.plansWithoutInstance = append(p.plansWithoutInstance, plan)
		case 1:
			owners[0].Add(plan, folder)
		default:
			return fmt.Errorf("%s: it could be a plan for %s or for %s; rename one of those", plan, owners[0].Instance.File, owners[1].Instance.File)
		}
	}
	return nil
}

// instancesFor looks for the name of an instance in a plan's path: as a subfolder, or else as the
// longest start of the file's name that no letter or digit follows.
func instancesFor(path string, named map[string][]*report.Check) []*report.Check {
	folders, file := filepath.Split(strings.ToLower(path))
	for folder := range strings.SplitSeq(folders, string(filepath.Separator)) {
		if owners := named[folder]; owners != nil {
			return owners
		}
	}
	for end := len(file); end > 0; end-- {
		next, _ := utf8.DecodeRuneInString(file[end:])
		if owners := named[file[:end]]; owners != nil && !unicode.IsLetter(next) && !unicode.IsDigit(next) {
			return owners
		}
	}
	return nil
}

// files lists all that must not be written over.
func (p *pairing) files() []string {
	files := slices.Clone(p.instancesWithoutPlan)
	for _, check := range p.checks {
		files = append(files, check.Instance.File)
		for _, plan := range check.Plans {
			files = append(files, plan.File)
		}
	}
	return files
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// planFiles passes over the instances, which may lie in the same folder.
func planFiles(folder string, instances []string) ([]string, error) {
	files, err := listFiles(folder, notPlans, true)
	isInstance := map[string]bool{}
	for _, path := range instances {
		isInstance[absolute(path)] = true
	}
	files = slices.DeleteFunc(files, func(path string) bool { return isInstance[absolute(path)] })
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s: the folder has no plans", folder)
	}
	return files, err
}

// listFiles leaves out hidden files and those with some endings. It follows no link to a subfolder.
func listFiles(folder string, skippedEndings []string, deep bool) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w", folder, cause.Err)
	}
	var files []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."), strings.HasPrefix(entry.Name(), "~$"): // Excel's lock of an open file
		case entry.IsDir() && deep:
			more, err := listFiles(path, skippedEndings, deep)
			if err != nil {
				return nil, err
			}
			files = append(files, more...)
		case !isFolder(path) && !hasEnding(path, skippedEndings...):
			files = append(files, path)
		}
	}
	return files, err
}
