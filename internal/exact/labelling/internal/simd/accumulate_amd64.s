#include "textflag.h"

// ADD adds the amount in Z8 to eight sums, under the n-th byte of the word at AX.
#define ADD(n, sums) \
	KMOVB  n(AX), K1 \
	VADDPD Z8, sums, K1, sums

// func accumulateAVX512(sums []float64, terms []Term)
// Sixty-four sums stay in Z0 to Z7 while all terms pass; R8 is their word's offset in a Where.
TEXT ·accumulateAVX512(SB), NOSPLIT, $0-48
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), DX
	XORQ R8, R8

word:
	VMOVUPD (DI), Z0
	VMOVUPD 64(DI), Z1
	VMOVUPD 128(DI), Z2
	VMOVUPD 192(DI), Z3
	VMOVUPD 256(DI), Z4
	VMOVUPD 320(DI), Z5
	VMOVUPD 384(DI), Z6
	VMOVUPD 448(DI), Z7
	MOVQ    terms_base+24(FP), SI
	MOVQ    terms_len+32(FP), CX

term:
	MOVQ         (SI), AX
	ADDQ         R8, AX
	VBROADCASTSD 24(SI), Z8
	ADD(0, Z0)
	ADD(1, Z1)
	ADD(2, Z2)
	ADD(3, Z3)
	ADD(4, Z4)
	ADD(5, Z5)
	ADD(6, Z6)
	ADD(7, Z7)
	ADDQ         $32, SI
	DECQ         CX
	JNZ          term

	VMOVUPD Z0, (DI)
	VMOVUPD Z1, 64(DI)
	VMOVUPD Z2, 128(DI)
	VMOVUPD Z3, 192(DI)
	VMOVUPD Z4, 256(DI)
	VMOVUPD Z5, 320(DI)
	VMOVUPD Z6, 384(DI)
	VMOVUPD Z7, 448(DI)
	ADDQ    $512, DI
	ADDQ    $8, R8
	SUBQ    $64, DX
	JNZ     word
	VZEROUPPER
	RET
