package report

// Profile is a method's performance profile, after Dolan and Moré: for each ratio, the share of
// instances on which it is within that ratio of the best method.
type Profile struct {
	Label string `json:"label"`
	Steps []Step `json:"steps"`
}

// Step says that from this ratio on, the share is so high.
type Step struct {
	Ratio float64 `json:"ratio"`
	Share float64 `json:"share"`
}

// ShareAt returns the share of instances within a ratio of the best method.
func (p *Profile) ShareAt(ratio float64) (share float64) {
	for _, step := range p.Steps {
		if step.Ratio <= ratio {
			share = step.Share
		}
	}
	return share
}
