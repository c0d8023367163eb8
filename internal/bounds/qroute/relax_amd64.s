#include "textflag.h"

// DI is a chunk's rows, SI its sources, DX the target and Y15 the rate. Y4 to Y7 are best, second,
// from and other of the target's first eight lanes, and Y8 to Y11 those of the rest.

// CHEAPEST lowers Y12 and Y13 to the costs of the best walk of source s.
#define CHEAPEST(s) \
	VBROADCASTSS (s*16)(SI), Y0; \
	VMULPS (s*64)(DI), Y15, Y1; \
	VMULPS (s*64+32)(DI), Y15, Y2; \
	VADDPS Y0, Y1, Y1; \
	VADDPS Y0, Y2, Y2; \
	VMINPS Y1, Y12, Y12; \
	VMINPS Y2, Y13, Y13

// OFFER extends source s into eight lanes, which lie at the offset half.
#define OFFER(s, half, best, second, from, other) \
	VPBROADCASTD (s*16+8)(SI), Y0; \
	VPCMPEQD (256+half)(DX), Y0, Y0; \
	VBROADCASTSS (s*16)(SI), Y1; \
	VBROADCASTSS (s*16+4)(SI), Y2; \
	VBLENDVPS Y0, Y2, Y1, Y1; \
	VMULPS (s*64+half)(DI), Y15, Y2; \
	VADDPS Y2, Y1, Y1; \
	VPBROADCASTD (s*16+12)(SI), Y0; \
	VCMPPS $1, second, Y1, Y2; \
	VCMPPS $1, best, Y1, Y3; \
	VBLENDVPS Y2, Y0, other, other; \
	VBLENDVPS Y3, from, other, other; \
	VBLENDVPS Y3, Y0, from, from; \
	VMAXPS Y1, best, Y2; \
	VMINPS Y2, second, second; \
	VMINPS Y1, best, best

#define OFFERALL(half, best, second, from, other) \
	OFFER(0, half, best, second, from, other); \
	OFFER(1, half, best, second, from, other); \
	OFFER(2, half, best, second, from, other); \
	OFFER(3, half, best, second, from, other); \
	OFFER(4, half, best, second, from, other); \
	OFFER(5, half, best, second, from, other); \
	OFFER(6, half, best, second, from, other); \
	OFFER(7, half, best, second, from, other)

// func relaxAVX2(rows []row, sources []source, rate float32, t *target) (worstSecond float32)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-68
	MOVQ         rows_base+0(FP), DI
	MOVQ         sources_base+24(FP), SI
	MOVQ         sources_len+32(FP), CX
	VBROADCASTSS rate+48(FP), Y15
	MOVQ         t+56(FP), DX
	VMOVUPS      0(DX), Y4
	VMOVUPS      32(DX), Y8
	VMOVUPS      64(DX), Y5
	VMOVUPS      96(DX), Y9
	VMOVUPS      128(DX), Y6
	VMOVUPS      160(DX), Y10
	VMOVUPS      192(DX), Y7
	VMOVUPS      224(DX), Y11

next:
	SUBQ $8, CX
	JLT  done

	// Most chunks beat no second label, which is quicker to see than to do.
	VMOVAPS Y5, Y12
	VMOVAPS Y9, Y13
	CHEAPEST(0)
	CHEAPEST(1)
	CHEAPEST(2)
	CHEAPEST(3)
	CHEAPEST(4)
	CHEAPEST(5)
	CHEAPEST(6)
	CHEAPEST(7)
	VCMPPS  $1, Y5, Y12, Y12
	VCMPPS  $1, Y9, Y13, Y13
	VTESTPS Y12, Y12
	JEQ     rest
	OFFERALL(0, Y4, Y5, Y6, Y7)

rest:
	VTESTPS Y13, Y13
	JEQ     advance
	OFFERALL(32, Y8, Y9, Y10, Y11)

advance:
	ADDQ $128, SI
	ADDQ $512, DI
	JMP  next

done:
	VMOVUPS      Y4, 0(DX)
	VMOVUPS      Y8, 32(DX)
	VMOVUPS      Y5, 64(DX)
	VMOVUPS      Y9, 96(DX)
	VMOVUPS      Y6, 128(DX)
	VMOVUPS      Y10, 160(DX)
	VMOVUPS      Y7, 192(DX)
	VMOVUPS      Y11, 224(DX)
	VMAXPS       Y5, Y9, Y0
	VEXTRACTF128 $1, Y0, X1
	VMAXPS       X1, X0, X0
	VPERMILPS    $0x4e, X0, X1
	VMAXPS       X1, X0, X0
	VPERMILPS    $0xb1, X0, X1
	VMAXPS       X1, X0, X0
	VMOVSS       X0, worstSecond+64(FP)
	VZEROUPPER
	RET
