// The path lies outside fleetbound's, so that Go itself keeps the labs from its internal packages.
module example.com/course

go 1.26.0

require github.com/fleetbound/fleetbound v0.0.0

require (
	github.com/agnivade/levenshtein v1.2.2 // indirect
	github.com/google/renameio/v2 v2.0.2 // indirect
	github.com/kballard/go-shellquote v0.0.0-20180428030007-95032a82bc51 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/fleetbound/fleetbound => ../
