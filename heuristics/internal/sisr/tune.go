package sisr

// The settings of the timed kernel.
const (
	tWarp, tLoad, tUnit  = 1.0, 1.0, 1.0
	tWait, tLate, tShake = 0.2, 1.0, 0.25
	tRem                 = 10.0
	tCross, tFew, tNear  = 16, 30, 20
)
