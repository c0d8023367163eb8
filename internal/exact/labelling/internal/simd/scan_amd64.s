#include "textflag.h"

// Both kernels keep the block's number in CX and its address in SI, the floors in DI and the
// penalties in DX. Vector registers 0 to 3 hold the probe's Cost, Use, Memory and Cuts.

#define LESS_OR_EQUAL $2

#define ARGUMENTS \
	MOVQ blocks_base+0(FP), SI  \
	MOVQ blocks_len+8(FP), CX   \
	MOVQ floors_base+24(FP), DI \
	MOVQ probe+48(FP), BX       \
	MOVQ penalties+56(FP), DX   \
	MOVQ CX, AX                 \
	SHLQ $8, AX                 \
	ADDQ AX, SI                 \
	XORL AX, AX

#define PREVIOUS_BLOCK_OR_DONE \
	DECQ     CX             \
	JS       done           \
	VUCOMISS (DI)(CX*4), X0 \
	JCS      done           \
	SUBQ     $256, SI

// LOOK512 prices the n-th four bits of Z5.
#define LOOK512(n, to) \
	VPSRLD  $(4*n), Z5, to \
	VPERMPS (64*n)(DX), to, to

// func lastAVX512(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32)
TEXT ·lastAVX512(SB), NOSPLIT, $0-76
	ARGUMENTS
	VBROADCASTSS (BX), Z0
	VPBROADCASTD 4(BX), Z1
	VPBROADCASTD 8(BX), Z2
	VPBROADCASTD 12(BX), Z3

next:
	PREVIOUS_BLOCK_OR_DONE
	VMOVUPS   (SI), Z4
	VCMPPS    LESS_OR_EQUAL, Z0, Z4, K1
	VPCMPD    $5, 64(SI), Z1, K1, K1 // not less
	VPTESTNMD 128(SI), Z2, K1, K1
	KORTESTW  K1, K1
	JZ        next

	VPANDD 192(SI), Z3, Z5
	LOOK512(0, Z6)
	LOOK512(1, Z7)
	LOOK512(2, Z8)
	LOOK512(3, Z9)
	LOOK512(4, Z10)
	LOOK512(5, Z11)
	LOOK512(6, Z12)
	LOOK512(7, Z13)
	VADDPS Z7, Z6, Z6
	VADDPS Z9, Z8, Z8
	VADDPS Z11, Z10, Z10
	VADDPS Z13, Z12, Z12
	VADDPS Z8, Z6, Z6
	VADDPS Z12, Z10, Z10
	VADDPS Z10, Z6, Z6
	VADDPS Z6, Z4, Z4
	VCMPPS LESS_OR_EQUAL, Z0, Z4, K1, K1
	KMOVW  K1, AX
	TESTL  AX, AX
	JZ     next

done:
	MOVQ CX, block+64(FP)
	MOVL AX, hits+72(FP)
	VZEROUPPER
	RET

// LOOK256 prices the n-th four bits of Y5: three pick from each half of the table, and the
// fourth, moved to the sign, picks the half.
#define LOOK256(n, to) \
	VPSRLD    $(4*n), Y5, Y12       \
	VPERMPS   (64*n)(DX), Y12, to   \
	VPERMPS   (64*n+32)(DX), Y12, Y13 \
	VPSLLD    $28, Y12, Y12         \
	VBLENDVPS Y12, Y13, to, to

// HALF tests the eight labels at an offset in the block, and leaves their bits in hits.
#define HALF(offset, hits, skip) \
	VMOVUPS   offset(SI), Y4           \
	VCMPPS    LESS_OR_EQUAL, Y0, Y4, Y6 \
	VMOVDQU   (64+offset)(SI), Y7      \
	VPCMPGTD  Y1, Y7, Y7               \
	VPANDN    Y6, Y7, Y6               \
	VPAND     (128+offset)(SI), Y2, Y7 \
	VPCMPEQD  Y14, Y7, Y7              \
	VPAND     Y7, Y6, Y6               \
	VMOVMSKPS Y6, hits                 \
	TESTL     hits, hits               \
	JZ        skip                     \
	VPAND     (192+offset)(SI), Y3, Y5 \
	LOOK256(0, Y7)                     \
	LOOK256(1, Y8)                     \
	VADDPS    Y8, Y7, Y7               \
	LOOK256(2, Y8)                     \
	LOOK256(3, Y9)                     \
	VADDPS    Y9, Y8, Y8               \
	VADDPS    Y8, Y7, Y7               \
	LOOK256(4, Y8)                     \
	LOOK256(5, Y9)                     \
	VADDPS    Y9, Y8, Y8               \
	LOOK256(6, Y9)                     \
	LOOK256(7, Y10)                    \
	VADDPS    Y10, Y9, Y9              \
	VADDPS    Y9, Y8, Y8               \
	VADDPS    Y8, Y7, Y7               \
	VADDPS    Y7, Y4, Y4               \
	VCMPPS    LESS_OR_EQUAL, Y0, Y4, Y4 \
	VPAND     Y4, Y6, Y6               \
	VMOVMSKPS Y6, hits

// func lastAVX2(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32)
TEXT ·lastAVX2(SB), NOSPLIT, $0-76
	ARGUMENTS
	VBROADCASTSS (BX), Y0
	VPBROADCASTD 4(BX), Y1
	VPBROADCASTD 8(BX), Y2
	VPBROADCASTD 12(BX), Y3
	VPXOR        Y14, Y14, Y14

next:
	PREVIOUS_BLOCK_OR_DONE
	HALF(0, AX, upper)

upper:
	HALF(32, BX, both)

both:
	SHLL $8, BX
	ORL  BX, AX
	JZ   next

done:
	MOVQ CX, block+64(FP)
	MOVL AX, hits+72(FP)
	VZEROUPPER
	RET
