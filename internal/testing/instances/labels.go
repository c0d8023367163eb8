package instances

import (
	"math/rand/v2"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// syntax has what some format or spreadsheet takes for its own.
var syntax = []string{
	"", "", "=", "+", "-", "@", "'", `"`, ",", ";", "|", ":", "#", " ", "\t", "\n", "\r", "00", ".", "e", "depot", "total",
	"_x0041_", "\x01", "é", "名", "EOF", "```", `\`, "<a>", "&",
}

// Relabel gives customers and types hostile names. Each has a number of its own inside.
func Relabel(rng *rand.Rand, in *vrp.Instance) {
	piece := func() string { return syntax[rng.IntN(len(syntax))] }
	label := func(at int) string { return piece() + piece() + strconv.Itoa(at+1) + piece() + piece() }
	renamed := map[string]string{}
	for k, t := range in.VehicleTypes {
		renamed[t.Name] = label(k)
		in.VehicleTypes[k].Name = renamed[t.Name]
	}
	for i, c := range in.Customers {
		in.Customers[i].ID = label(i)
		for at, name := range c.AllowedTypes {
			c.AllowedTypes[at] = renamed[name]
		}
	}
}
