package formats

// The largest input that is read; see also vrp.MaxCustomers and vrp.MaxVehicleTypes.
const (
	// MaxFileBytes leaves room for the largest matrix with entries of four digits.
	MaxFileBytes = 512 << 20
	// MaxMatrixCustomers keeps a distance matrix to 800 MB.
	MaxMatrixCustomers = 10_000
	// MaxNesting is how deep JSON arrays and objects may nest. The formats need four levels.
	MaxNesting = 32
)

const (
	// maxCount bounds whole numbers, so that they fit an int everywhere.
	maxCount = 1<<31 - 1
	// maxListed bounds the vehicles that a file lists, and the routes and visits of a plan.
	maxListed = 1_000_000
)

const (
	// maxSheetCells keeps a table to about half a gigabyte, and holds a matrix of 4,000 customers.
	maxSheetCells = 1 << 24
	// maxSheetRows and maxSheetColumns are the size of a sheet in Excel.
	maxSheetRows, maxSheetColumns = 1 << 20, 1 << 14
	maxWorkbookSheets             = 1_000
	// maxHeadings is how many cells of a row are looked at to tell whether it is the header.
	maxHeadings = 500
	// A part of a workbook that is larger than harmlessPartBytes may unpack to maxPackingRatio
	// times its size. Real sheets stay below 50, as each cell has its own name.
	harmlessPartBytes, maxPackingRatio = 8 << 20, 100
)
