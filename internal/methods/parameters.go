package methods

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// parameter is a setting of one method. Its first fields are those of fleetbound.Parameter.
type parameter struct {
	Name, Default, Values, Summary string
	accepts                        func(value string) bool
}

func numberParameter(name, byDefault string, least, most float64, summary string) parameter {
	return parameter{name, byDefault, fmt.Sprintf("%v to %v", least, most), summary, func(value string) bool {
		number, err := strconv.ParseFloat(value, 64)
		return err == nil && number >= least && number <= most
	}}
}

func countParameter(name, byDefault string, least, most int, summary string) parameter {
	return parameter{name, byDefault, fmt.Sprintf("%d to %d, whole", least, most), summary, func(value string) bool {
		count, err := strconv.Atoi(value)
		return err == nil && count >= least && count <= most
	}}
}

// choiceParameter has its first choice as its default.
func choiceParameter(name string, choices []string, summary string) parameter {
	return parameter{name, choices[0], listed(choices, "or"), summary, func(value string) bool {
		return slices.Contains(choices, value)
	}}
}

// CheckParameters refuses a value that the method would not use.
func (m *Method) CheckParameters(values map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		at := slices.IndexFunc(m.Parameters, func(p parameter) bool { return p.Name == name })
		if at < 0 {
			return fmt.Errorf("the method %s has no parameter %q; it has %s", m.Name, name, m.parameterNames())
		}
		if p := m.Parameters[at]; !p.accepts(values[name]) {
			return fmt.Errorf("the parameter %s cannot be %q; give %s", name, values[name], p.Values)
		}
	}
	return nil
}

func (m *Method) parameterNames() string {
	if len(m.Parameters) == 0 {
		return "none"
	}
	var names []string
	for _, p := range m.Parameters {
		names = append(names, p.Name)
	}
	return listed(names, "and")
}

// choice is the value that the user gave a parameter, or else its default.
func (r *run) choice(p parameter) string {
	if value, given := r.Parameters[p.Name]; given {
		return value
	}
	return p.Default
}

// given reports whether the user set a parameter. One whose default is in words has no number otherwise.
func (r *run) given(p parameter) bool {
	_, given := r.Parameters[p.Name]
	return given
}

// number is 0 for a default in words.
func (r *run) number(p parameter) float64 {
	number, _ := strconv.ParseFloat(r.choice(p), 64)
	return number
}

func (r *run) count(p parameter) int { return int(r.number(p)) }

// listed joins words as a sentence would: "a, b and c".
func listed(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
