package source

// These limits are published by package formats, which gives their reasons.
const (
	MaxFileBytes       = 512 << 20
	MaxMatrixCustomers = 10_000
	MaxNesting         = 32
)

const (
	// MaxCount bounds whole numbers, so that they fit an int everywhere.
	MaxCount = 1<<31 - 1
	// MaxListed bounds the vehicles that a file lists, and the routes and visits of a plan.
	MaxListed = 1_000_000
)

// FormatVersion is the newest version of the JSON formats and of the solution file.
const FormatVersion = 1
