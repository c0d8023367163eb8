#include "textflag.h"

#define ARGUMENTS \
	MOVQ to_base+0(FP), DI    \
	MOVQ to_len+8(FP), CX     \
	MOVQ from_base+24(FP), SI \
	XORQ AX, AX

// STEP updates the cells at an offset from number AX, and adds their squares to sums.
#define STEP(offset, factor, cells, sums) \
	VMULPS  offset(SI)(AX*4), factor, cells \
	VADDPS  offset(DI)(AX*4), cells, cells  \
	VMOVUPS cells, offset(DI)(AX*4)         \
	VMULPS  cells, cells, cells             \
	VADDPS  cells, sums, sums

// FOLD leaves in X1 the total of the sixteen sums in Y1 and Y2.
#define FOLD \
	VADDPS       Y2, Y1, Y1     \
	VEXTRACTF128 $1, Y1, X2     \
	VADDPS       X2, X1, X1     \
	VMOVHLPS     X1, X1, X2     \
	VADDPS       X2, X1, X1     \
	VMOVSHDUP    X1, X2         \
	VADDSS       X2, X1, X1     \
	VZEROUPPER

// func addMultipleAVX512(to, from []float32, factor float32) float32
TEXT ·addMultipleAVX512(SB), NOSPLIT, $0-60
	ARGUMENTS
	VBROADCASTSS factor+48(FP), Z0
	VPXORD       Z1, Z1, Z1

next:
	STEP(0, Z0, Z3, Z1)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  next

	VEXTRACTF32X8 $1, Z1, Y2
	FOLD
	MOVSS X1, ret+56(FP)
	RET

// func addMultipleAVX2(to, from []float32, factor float32) float32
TEXT ·addMultipleAVX2(SB), NOSPLIT, $0-60
	ARGUMENTS
	VBROADCASTSS factor+48(FP), Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2

next:
	STEP(0, Y0, Y3, Y1)
	STEP(32, Y0, Y4, Y2)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  next

	FOLD
	MOVSS X1, ret+56(FP)
	RET
