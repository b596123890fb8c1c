#include "textflag.h"

// The AVX2 form of the loops in kernels.go. AX counts elements up to CX, eight a turn, in two halves of four.
// Y0 to Y5 hold the lanes of up to three sums, Y6 to Y11 are scratch, and Y12 to Y15 hold constants.

#define START \
	MOVQ n+0(FP), CX; \
	XORQ AX, AX

#define NEXT(label) \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JLT  label

#define ZERO(low, high) \
	VXORPD low, low, low; \
	VXORPD high, high, high

// SAVE stores sum number k through BX.
#define SAVE(k, low, high) \
	VMOVUPD low, (64*k)(BX); \
	VMOVUPD high, (64*k+32)(BX)

#define ADD_PRODUCT(u, v, sum) \
	VMULPD u, v, Y11; \
	VADDPD Y11, sum, sum

// MAGNITUDE_MASK sets every bit of r but the signs.
#define MAGNITUDE_MASK(r) \
	VPCMPEQQ r, r, r; \
	VPSRLQ   $1, r, r

// LOAD_EACH replaces the constant in r by four numbers from base, unless base is nil.
#define LOAD_EACH(at, base, r) \
	TESTQ   base, base; \
	JEQ     2(PC); \
	VMOVUPD at(base)(AX*8), r

#define CLAMP(lower, upper, v) \
	VMAXPD v, lower, v; \
	VMINPD v, upper, v

TEXT ·pause(SB), NOSPLIT, $0-0
	PAUSE
	RET

#define DOT(at, sum) \
	VMOVUPD at(SI)(AX*8), Y6; \
	ADD_PRODUCT(at(DX)(AX*8), Y6, sum)

TEXT ·dotVector(SB), NOSPLIT, $0-32
	START
	MOVQ s+8(FP), BX
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DX
	ZERO(Y0, Y1)
	PCALIGN $32

loop:
	DOT(0, Y0)
	DOT(32, Y1)
	NEXT(loop)
	SAVE(0, Y0, Y1)
	VZEROUPPER
	RET

#define DISTANCE(at, to, sum) \
	VMOVUPD at(SI)(AX*8), Y6; \
	VSUBPD  to, Y6, Y6; \
	ADD_PRODUCT(Y6, Y6, sum)

TEXT ·distanceVector(SB), NOSPLIT, $0-40
	START
	MOVQ         s+8(FP), BX
	MOVQ         x+16(FP), SI
	MOVQ         each+24(FP), DX
	VBROADCASTSD all+32(FP), Y12
	ZERO(Y0, Y1)
	TESTQ        DX, DX
	JEQ          constant

vector:
	DISTANCE(0, 0(DX)(AX*8), Y0)
	DISTANCE(32, 32(DX)(AX*8), Y1)
	NEXT(vector)
	JMP done

constant:
	DISTANCE(0, Y12, Y0)
	DISTANCE(32, Y12, Y1)
	NEXT(constant)

done:
	SAVE(0, Y0, Y1)
	VZEROUPPER
	RET

// VMAXPD forgets a NaN, so Y2 collects them as masks of all ones, which are NaN too.
TEXT ·maxAbsVector(SB), NOSPLIT, $0-24
	START
	MOVQ   x+8(FP), SI
	MAGNITUDE_MASK(Y12)
	ZERO(Y0, Y1)
	VXORPD Y2, Y2, Y2

loop:
	VANDPD (SI)(AX*8), Y12, Y6
	VANDPD 32(SI)(AX*8), Y12, Y7
	VMAXPD Y6, Y0, Y0
	VMAXPD Y7, Y1, Y1
	VCMPPD $3, Y6, Y7, Y6
	VORPD  Y6, Y2, Y2
	NEXT(loop)
	VMAXPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VMAXPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VMAXPD       X1, X0, X0
	VEXTRACTF128 $1, Y2, X3
	VORPD        X3, X2, X2
	VPERMILPD    $1, X2, X3
	VORPD        X3, X2, X2
	VORPD        X2, X0, X0
	VMOVSD       X0, ret+16(FP)
	VZEROUPPER
	RET

#define COMBINE(at) \
	VMULPD  at(SI)(AX*8), Y12, Y6; \
	VMULPD  at(DX)(AX*8), Y13, Y7; \
	VADDPD  Y7, Y6, Y6; \
	VMOVUPD Y6, at(DI)(AX*8)

TEXT ·combineVector(SB), NOSPLIT, $0-48
	START
	MOVQ         dst+8(FP), DI
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), DX
	VBROADCASTSD a+32(FP), Y12
	VBROADCASTSD b+40(FP), Y13
	PCALIGN      $32

loop:
	COMBINE(0)
	COMBINE(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define COMBINE_DOT(at, withZ, squared) \
	COMBINE(at); \
	ADD_PRODUCT(at(R8)(AX*8), Y6, withZ); \
	ADD_PRODUCT(Y6, Y6, squared)

TEXT ·combineDotVector(SB), NOSPLIT, $0-64
	START
	MOVQ         s+8(FP), BX
	MOVQ         dst+16(FP), DI
	MOVQ         x+24(FP), SI
	MOVQ         y+32(FP), DX
	MOVQ         z+40(FP), R8
	VBROADCASTSD a+48(FP), Y12
	VBROADCASTSD b+56(FP), Y13
	ZERO(Y0, Y1)
	ZERO(Y2, Y3)

loop:
	COMBINE_DOT(0, Y0, Y2)
	COMBINE_DOT(32, Y1, Y3)
	NEXT(loop)
	SAVE(0, Y0, Y1)
	SAVE(1, Y2, Y3)
	VZEROUPPER
	RET

#define SCALE_DOT(at, sum) \
	VMULPD  at(SI)(AX*8), Y12, Y6; \
	VMOVUPD Y6, at(DI)(AX*8); \
	ADD_PRODUCT(at(R8)(AX*8), Y6, sum)

TEXT ·scaleDotVector(SB), NOSPLIT, $0-48
	START
	MOVQ         s+8(FP), BX
	MOVQ         dst+16(FP), DI
	MOVQ         x+24(FP), SI
	MOVQ         z+32(FP), R8
	VBROADCASTSD a+40(FP), Y12
	ZERO(Y0, Y1)

loop:
	SCALE_DOT(0, Y0)
	SCALE_DOT(32, Y1)
	NEXT(loop)
	SAVE(0, Y0, Y1)
	VZEROUPPER
	RET

#define ACCUMULATE(at) \
	VMOVUPD at(SI)(AX*8), Y6; \
	VMULPD  at(DX)(AX*8), Y6, Y6; \
	VADDPD  at(DI)(AX*8), Y6, Y6; \
	VMOVUPD Y6, at(DI)(AX*8)

TEXT ·addProductVector(SB), NOSPLIT, $0-32
	START
	MOVQ dst+8(FP), DI
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DX

loop:
	ACCUMULATE(0)
	ACCUMULATE(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define STEP(at, change, length, distance) \
	VMOVUPD at(SI)(AX*8), Y6; \
	VMULPD  at(DX)(AX*8), Y12, Y7; \
	VADDPD  Y7, Y6, Y7; \
	VANDPD  Y14, Y7, Y8; \
	VCMPPD  $0x11, Y13, Y8, Y8; \
	VANDNPD Y7, Y8, Y7; \
	VMOVUPD Y7, at(DI)(AX*8); \
	VSUBPD  Y6, Y7, Y6; \
	ADD_PRODUCT(Y6, Y6, change); \
	ADD_PRODUCT(Y7, Y7, length); \
	VSUBPD  Y15, Y7, Y7; \
	ADD_PRODUCT(Y7, Y7, distance)

TEXT ·stepVector(SB), NOSPLIT, $0-64
	START
	MOVQ         s+8(FP), BX
	MOVQ         dst+16(FP), DI
	MOVQ         x+24(FP), SI
	MOVQ         d+32(FP), DX
	VBROADCASTSD alpha+40(FP), Y12
	VBROADCASTSD floor+48(FP), Y13
	VBROADCASTSD centre+56(FP), Y15
	MAGNITUDE_MASK(Y14)
	ZERO(Y0, Y1)
	ZERO(Y2, Y3)
	ZERO(Y4, Y5)

loop:
	STEP(0, Y0, Y2, Y4)
	STEP(32, Y1, Y3, Y5)
	NEXT(loop)
	SAVE(0, Y0, Y1)
	SAVE(1, Y2, Y3)
	SAVE(2, Y4, Y5)
	VZEROUPPER
	RET

#define PROJECT(at) \
	LOAD_EACH(at, R8, Y12); \
	LOAD_EACH(at, R9, Y13); \
	VMOVUPD at(SI)(AX*8), Y6; \
	CLAMP(Y12, Y13, Y6); \
	VMOVUPD Y6, at(DI)(AX*8)

TEXT ·clampVector(SB), NOSPLIT, $0-56
	START
	MOVQ         dst+8(FP), DI
	MOVQ         x+16(FP), SI
	MOVQ         lower+24(FP), R8
	MOVQ         upper+32(FP), R9
	VBROADCASTSD lo+40(FP), Y12
	VBROADCASTSD hi+48(FP), Y13

loop:
	PROJECT(0)
	PROJECT(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define BOX_DIRECTION(at, slope, stationarity, gradient) \
	VMOVUPD at(SI)(AX*8), Y6; \
	VMOVUPD at(DX)(AX*8), Y7; \
	VMULPD  Y7, Y14, Y8; \
	VSUBPD  Y8, Y6, Y8; \
	CLAMP(Y12, Y13, Y8); \
	VSUBPD  Y6, Y8, Y8; \
	VMOVUPD Y8, at(DI)(AX*8); \
	ADD_PRODUCT(Y7, Y8, slope); \
	ADD_PRODUCT(Y7, Y7, gradient); \
	VSUBPD  Y13, Y6, Y9; \
	VSUBPD  Y12, Y6, Y10; \
	CLAMP(Y9, Y10, Y7); \
	ADD_PRODUCT(Y7, Y7, stationarity)

TEXT ·boxDirectionVector(SB), NOSPLIT, $0-80
	START
	MOVQ         s+8(FP), BX
	MOVQ         d+16(FP), DI
	MOVQ         x+24(FP), SI
	MOVQ         grad+32(FP), DX
	MOVQ         lower+40(FP), R8
	MOVQ         upper+48(FP), R9
	VBROADCASTSD lo+56(FP), Y12
	VBROADCASTSD hi+64(FP), Y13
	VBROADCASTSD gamma+72(FP), Y14
	ZERO(Y0, Y1)
	ZERO(Y2, Y3)
	ZERO(Y4, Y5)
	MOVQ         R8, R10
	ORQ          R9, R10
	JEQ          cube

box:
	LOAD_EACH(0, R8, Y12)
	LOAD_EACH(0, R9, Y13)
	BOX_DIRECTION(0, Y0, Y2, Y4)
	LOAD_EACH(32, R8, Y12)
	LOAD_EACH(32, R9, Y13)
	BOX_DIRECTION(32, Y1, Y3, Y5)
	NEXT(box)
	JMP done

cube:
	BOX_DIRECTION(0, Y0, Y2, Y4)
	BOX_DIRECTION(32, Y1, Y3, Y5)
	NEXT(cube)

done:
	SAVE(0, Y0, Y1)
	SAVE(1, Y2, Y3)
	SAVE(2, Y4, Y5)
	VZEROUPPER
	RET

#define SECANT(at, sy, yy, sg) \
	VMOVUPD at(R8)(AX*8), Y6; \
	VSUBPD  at(R9)(AX*8), Y6, Y6; \
	VMOVUPD at(R10)(AX*8), Y8; \
	VSUBPD  at(R11)(AX*8), Y8, Y7; \
	VMOVUPD Y6, at(SI)(AX*8); \
	VMOVUPD Y7, at(DI)(AX*8); \
	ADD_PRODUCT(Y6, Y7, sy); \
	ADD_PRODUCT(Y7, Y7, yy); \
	ADD_PRODUCT(Y6, Y8, sg)

TEXT ·secantVector(SB), NOSPLIT, $0-64
	START
	MOVQ sum+8(FP), BX
	MOVQ s+16(FP), SI
	MOVQ y+24(FP), DI
	MOVQ x1+32(FP), R8
	MOVQ x0+40(FP), R9
	MOVQ g1+48(FP), R10
	MOVQ g0+56(FP), R11
	ZERO(Y0, Y1)
	ZERO(Y2, Y3)
	ZERO(Y4, Y5)

loop:
	SECANT(0, Y0, Y2, Y4)
	SECANT(32, Y1, Y3, Y5)
	NEXT(loop)
	SAVE(0, Y0, Y1)
	SAVE(1, Y2, Y3)
	SAVE(2, Y4, Y5)
	VZEROUPPER
	RET
