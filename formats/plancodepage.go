package formats

import (
	"os"
	"reflect"

	"github.com/fleetbound/fleetbound/vrp"
)

// planCodePages are those in which spreadsheets save CSV, apart from Windows-1252.
var planCodePages = []string{
	"windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255", "windows-1256", "windows-1257", "windows-1258",
	"windows-874", "shift_jis", "gbk", "big5", "euc-kr", "macintosh", "ibm850", "ibm437",
}

// readInOtherCodePage needs no guess, since the instance has the names: it takes the code pages in
// which all of a plan's names are known, if they agree on the plan.
func readInOtherCodePage(path string, in *vrp.Instance) (plan PlanFile, found bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return PlanFile{}, false
	}
	for _, name := range planCodePages {
		src, err := openDocument(path, codePageNamed(name))
		if err != nil {
			continue
		}
		switch file, err := readPlan(src, in); {
		case err != nil || len(file.Violations) > 0:
		case found && !reflect.DeepEqual(file, plan):
			return PlanFile{}, false
		default:
			plan, found = file, true
		}
	}
	return plan, found
}
