package report

import (
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/fleetbound/fleetbound"
)

// Study is the checks of many instances, and the table that sums them up. Its JSON form is the
// command line's.
type Study struct {
	FormatVersion int `json:"format_version"`
	// Rows has one for each instance and folder of plans, and Means one for each folder.
	Rows                 []StudyRow  `json:"rows"`
	Means                []StudyMean `json:"means"`
	InstancesWithoutPlan []string    `json:"instances_without_plan"`
	PlansWithoutInstance []string    `json:"plans_without_instance"`
	Instances            []*Check    `json:"instances"`
}

// StudyRow sums up one folder's plans for one instance. The costs are of its valid plans.
type StudyRow struct {
	Instance   string   `json:"instance"`
	Folder     string   `json:"folder"`
	Customers  *int     `json:"customers"`
	Plans      int      `json:"plans"`
	Valid      int      `json:"valid"`
	LowerBound *float64 `json:"lower_bound"`
	BestKnown  *float64 `json:"best_known"`
	BestCost   *float64 `json:"best_cost"`
	MeanCost   *float64 `json:"mean_cost"`
	Excess
}

// StudyMean sums up a folder's rows. Its Excess is the mean over the Instances that have one.
type StudyMean struct {
	Folder    string `json:"folder"`
	Instances int    `json:"instances"`
	Plans     int    `json:"plans"`
	Valid     int    `json:"valid"`
	Excess
}

// Excess is by what fraction the best plan and the mean plan lie above the optimum: exactly where
// that is proved, and otherwise at most.
type Excess struct {
	BestAbove *float64 `json:"best_above"`
	MeanAbove *float64 `json:"mean_above"`
	Exact     bool     `json:"exact"`
}

// NewStudy sums up checks, with the folders of plans in the given order.
func NewStudy(checks []*Check, folders, instancesWithoutPlan, plansWithoutInstance []string) *Study {
	s := &Study{
		FormatVersion: checkFormatVersion, Instances: checks,
		InstancesWithoutPlan: append([]string{}, instancesWithoutPlan...),
		PlansWithoutInstance: append([]string{}, plansWithoutInstance...),
	}
	for _, check := range checks {
		for _, folder := range folders {
			s.Rows = append(s.Rows, check.row(folder))
		}
	}
	for _, folder := range folders {
		s.Means = append(s.Means, s.mean(folder))
	}
	return s
}

// Stem is a file's name without its folder and its ending.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (c *Check) row(folder string) StudyRow {
	row := StudyRow{Instance: Stem(c.Instance.File), Folder: folder, LowerBound: c.LowerBound, BestKnown: c.BestCost}
	if row.Exact = c.Status == fleetbound.Optimal; c.Error == "" {
		row.Customers = &c.Instance.Customers
	}
	var costs, excesses []float64
	for _, plan := range c.Plans {
		if plan.Folder != folder {
			continue
		}
		if row.Plans++; !plan.Valid {
			continue
		}
		above := plan.AboveAtMost
		if costs = append(costs, *plan.Cost); row.Exact {
			above = plan.AboveAtLeast
		}
		if above != nil {
			excesses = append(excesses, *above)
		}
	}
	if row.Valid = len(costs); row.Valid == 0 {
		return row
	}
	if row.BestCost, row.MeanCost = new(slices.Min(costs)), meanOf(costs); len(excesses) == row.Valid {
		row.BestAbove, row.MeanAbove = new(slices.Min(excesses)), meanOf(excesses)
	}
	return row
}

func (s *Study) mean(folder string) StudyMean {
	mean := StudyMean{Folder: folder}
	var bests, means []float64
	allExact := true
	for _, row := range s.Rows {
		if row.Folder != folder {
			continue
		}
		if mean.Plans, mean.Valid = mean.Plans+row.Plans, mean.Valid+row.Valid; row.BestAbove != nil {
			bests, means, allExact = append(bests, *row.BestAbove), append(means, *row.MeanAbove), allExact && row.Exact
		}
	}
	if mean.Instances = len(bests); mean.Instances > 0 {
		mean.Excess = Excess{meanOf(bests), meanOf(means), allExact}
	}
	return mean
}

func meanOf(values []float64) *float64 { return new(stat.Mean(values, nil)) }

// Remarks has what the table leaves out: all that is wrong or in doubt, and what found no match.
func (s *Study) Remarks() (remarks []string) {
	for _, check := range s.Instances {
		if check.Error != "" {
			remarks = append(remarks, "Instance not checked: "+check.Error)
		}
		for _, plan := range check.Plans {
			if plan.Error != "" {
				remarks = append(remarks, "Plan not read: "+plan.Error)
				continue
			}
			for _, remark := range plan.remarks() {
				remarks = append(remarks, "Plan "+plan.File+": "+remark)
			}
		}
	}
	if len(s.InstancesWithoutPlan) > 0 {
		remarks = append(remarks, "No plan for: "+strings.Join(s.InstancesWithoutPlan, ", "))
	}
	if len(s.PlansWithoutInstance) > 0 {
		remarks = append(remarks, "No instance for: "+strings.Join(s.PlansWithoutInstance, ", "))
	}
	return remarks
}
